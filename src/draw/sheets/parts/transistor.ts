import { NET } from '../../../parts/terminals.js';
import type { Point } from '../../geometry.js';
import { PLUS_UP_OPAMP, SYMBOLS } from '../../symbols/parts.js';
import { Tile } from '../tile.js';
import { drawBranch, drawFan, fanHeight, labelled, otherEnd, takeBranches, type Branch } from './branches.js';
import type { Unit, UnplacedUnits } from './units.js';

const PAIR_PITCH = 140;
const ROOM = 160;

/** A transistor whose collector's lead ends at a point, with what drives its base. Returns its emitter and next free row. */
function drawWithBase(
  tile: Tile,
  unplaced: UnplacedUnits,
  unit: Unit,
  cell: string,
  [x, y]: Point,
): { e: Point; free: number } {
  const { b, e } = tile.place(SYMBOLS.npn, unit, x - 10, y + 30);
  const node = unit.nets.b;
  if (node === unit.nets.c && node !== NET.ground) {
    tile.wire(node, b, [b[0] - 8, y], [x, y]);
    return { e, free: e[1] + 16 };
  }
  // A base that an op-amp drives leaves the resistors there to others.
  const isOwn = unplaced.on(node).every(({ kind }) => kind === 'resistor');
  const branches = isOwn ? takeBranches(unplaced, { node, cell }, ROOM) : [];
  const bus: Point = [b[0] - 8, b[1]];
  tile.wire(node, b, bus);
  if (node === NET.ground) tile.end(node, bus, 'in');
  const free = node === NET.ground ? 0 : drawFan(tile, node, labelled(unplaced, node, branches), bus);
  return { e, free: Math.max(free, e[1] + 16) };
}

/**
 * Hangs a transistor from a point by its collector. If its base is grounded and another of the cell shares its emitter,
 * the two are drawn as a long-tailed pair. Returns the y of the next free row.
 */
export function hangTransistor(tile: Tile, unplaced: UnplacedUnits, unit: Unit, cell: string, top: Point): number {
  const node = unit.nets.e;
  const isPartner = ({ kind, nets, cell: own }: Unit): boolean =>
    kind === 'npn' && own === cell && nets.e === node && nets.c === NET.ground;
  const partner = unit.nets.b === NET.ground ? unplaced.on(node).find(isPartner) : undefined;
  const own = drawWithBase(tile, unplaced, unit, cell, top);
  if (!partner) {
    tile.wire(node, own.e, [own.e[0], own.free]);
    if (node === NET.ground) tile.end(node, [own.e[0], own.free], 'in');
    return drawFan(tile, node, node === NET.ground ? [] : [{ units: [], far: node }], [own.e[0], own.free]);
  }
  const x = top[0] - PAIR_PITCH;
  const other = drawWithBase(tile, unplaced, unplaced.take(partner), cell, [x, top[1]]);
  tile.wire(NET.ground, [x, top[1]], [x, top[1] - 6], [x + 28, top[1] - 6]);
  tile.end(NET.ground, [x + 28, top[1] - 6], 'in');
  const y = own.e[1] + 6;
  tile.wire(node, own.e, [own.e[0], y], [x, y], other.e);
  const tail: Point = [x + PAIR_PITCH / 2, other.free + 6];
  const branches = labelled(unplaced, node, takeBranches(unplaced, { node, cell }, ROOM));
  if (branches.length > 0) tile.wire(node, [tail[0], y], tail);
  return drawFan(tile, node, branches, tail);
}

/** An op-amp that drives a base through a resistor, and takes its feedback from the emitter. */
export function currentSinkTile(unplaced: UnplacedUnits, amp: Unit): Tile | undefined {
  const { plus, minus, out } = amp.nets;
  const transistor = unplaced.on(minus).find(({ kind, nets }) => kind === 'npn' && nets.e === minus);
  if (!transistor || plus === NET.ground || unplaced.pinCount(out) !== 2) return undefined;
  const { b: base, c: collector } = transistor.nets;
  const stopper = unplaced.on(out).find((unit) => unit.kind === 'resistor' && otherEnd(unit, out) === base);
  if (!stopper || unplaced.pinCount(base) !== 2) return undefined;

  const tile = new Tile();
  const pins = tile.place(PLUS_UP_OPAMP, unplaced.take(amp), 74, 0);
  const { b, c, e } = tile.place(SYMBOLS.npn, unplaced.take(transistor), 240, 0);
  drawBranch(tile, { units: [unplaced.take(stopper)], far: base }, out, pins.out, b[0]);
  tile.wire(collector, c, [c[0], c[1] - 8], [c[0] + 30, c[1] - 8]);
  tile.end(collector, [c[0] + 30, c[1] - 8], 'out');
  const fanAt = (node: string): Branch[] =>
    labelled(unplaced, node, takeBranches(unplaced, { node, cell: amp.cell }, ROOM));
  const [above, below] = [fanAt(plus), fanAt(minus)];
  drawFan(tile, plus, above, [0, pins.plus[1] - fanHeight(above.slice(0, -1))]);
  tile.wire(plus, [0, pins.plus[1]], pins.plus);
  const y = 68;
  tile.wire(minus, e, [e[0], y], [0, y]);
  tile.wire(minus, pins.minus, [18, y]);
  drawFan(tile, minus, below, [0, y]);
  return tile;
}

/** A transistor that belongs to no op-amp. */
export function transistorTile(unplaced: UnplacedUnits, unit: Unit): Tile {
  const tile = new Tile();
  hangTransistor(tile, unplaced, unplaced.take(unit), unit.cell, [0, 0]);
  tile.wire(unit.nets.c, [0, 0], [0, -8], [30, -8]);
  tile.end(unit.nets.c, [30, -8], 'out');
  return tile;
}
