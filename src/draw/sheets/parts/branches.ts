import { max, sum } from 'd3';
import { NET } from '../../../parts/terminals.js';
import type { Point } from '../../geometry.js';
import { textWidth } from '../../style.js';
import { SYMBOLS } from '../../symbols/parts.js';
import { Tile } from '../tile.js';
import type { Unit, UnplacedUnits } from './units.js';

/** Two-terminal parts in series, listed from the node at which they were found to the net `far`. */
export interface Branch {
  readonly units: readonly Unit[];
  readonly far: string;
  /** In a T network or a ladder: the resistors to ground from behind the first unit, the second, and so on. */
  readonly shunts?: readonly Branch[];
}

const ROW = 28;
/** The room under a row that ends in a ground symbol. */
const GROUND_ROOM = 10;

export function otherEnd({ nets }: Unit, net: string): string {
  const [first, second] = Object.values(nets);
  return first === net ? second : first;
}

function trace(unplaced: UnplacedUnits, first: Unit, node: string, mayFork = true): Branch {
  const far = otherEnd(first, node);
  const pins = unplaced.pinCount(far);
  const others = pins > 3 || first.kind !== 'resistor' ? [] : unplaced.on(far).filter((unit) => unit !== first);
  const isInner =
    others.length === pins - 1 && others.every(({ kind, cell }) => kind === 'resistor' && cell === first.cell);
  // A cell's output may have nothing but resistors of its own on it, yet it must keep its label.
  if (isInner && far !== first.cell && pins === 2) {
    const { units, far: end } = trace(unplaced, others[0], far, false);
    return { units: [first, ...units], far: end };
  }
  if (isInner && mayFork && pins === 3) {
    const arms = others.map((unit) => trace(unplaced, unit, far, otherEnd(unit, far) !== first.cell));
    const [shunt, arm] = arms[0].far === NET.ground ? arms : arms.reverse();
    if (shunt.far === NET.ground)
      return { units: [first, ...arm.units], far: arm.far, shunts: [shunt, ...(arm.shunts ?? [])] };
  }
  return { units: [first], far };
}

/** Takes the branches of one cell that meet at a node, as far as they fit in a height. */
export function takeBranches(
  unplaced: UnplacedUnits,
  { node, cell }: { node: string; cell: string },
  room: number,
  isWanted: (branch: Branch) => boolean = () => true,
): Branch[] {
  const branches: Branch[] = [];
  for (const unit of unplaced.on(node)) {
    if (unit.cell !== cell || !unplaced.has(unit) || !['resistor', 'capacitor', 'diode'].includes(unit.kind)) continue;
    const branch = trace(unplaced, unit, node);
    if (!isWanted(branch)) continue;
    room -= branchHeight(branch);
    if (room < 0) break;
    for (const part of [branch, ...(branch.shunts ?? [])].flatMap(({ units }) => units)) unplaced.take(part);
    branches.push(branch);
  }
  return branches;
}

function slot({ designator, values = [] }: Unit): number {
  return 2 * Math.ceil(Math.max(76, textWidth([designator, ...values].join(' '), 'value') + 18) / 2);
}

export function branchWidth({ units, shunts = [] }: Branch): number {
  return Math.max(sum(units, slot), ...shunts.map((shunt, k) => sum(units.slice(0, k + 1), slot) + branchWidth(shunt)));
}

function branchHeight({ far, shunts = [] }: Branch): number {
  return ROW + (far === NET.ground ? GROUND_ROOM : 0) + sum(shunts, branchHeight);
}

/** Draws a branch level, from its node at `from` to its far end at x = `to`. */
export function drawBranch(tile: Tile, { units, shunts = [] }: Branch, node: string, from: Point, to: number): void {
  const [way, y] = [Math.sign(to - from[0]), from[1]];
  let [x, last, net] = [from[0], from, node];
  units.forEach((unit, k) => {
    const [first, second] = Object.keys(unit.nets);
    const [near, far] = unit.nets[first] === net ? [first, second] : [second, first];
    const ends = tile.place(SYMBOLS[unit.kind], unit, x + (way * slot(unit)) / 2, y, (near === first) !== way > 0);
    tile.wire(net, last, ends[near]);
    [x, last, net] = [x + way * slot(unit), ends[far], unit.nets[far]];
    const shunt = shunts.at(k);
    if (!shunt) return;
    // Each passes under those that follow it.
    const [end, row] = [x + way * branchWidth(shunt), y + ROW + sum(shunts.slice(k + 1), branchHeight)];
    tile.wire(net, [x, y], [x, row]);
    drawBranch(tile, shunt, net, [x, row], end);
    tile.end(shunt.far, [end, row], 'in');
  });
  tile.wire(net, last, [to, y]);
}

/** The branches into a node, with a bare one to carry its label if the node goes beyond the tile. */
export function labelled(unplaced: UnplacedUnits, node: string, branches: readonly Branch[]): Branch[] {
  return unplaced.goesOn(node) ? [...branches, { units: [], far: node }] : [...branches];
}

export function fanHeight(branches: readonly Branch[]): number {
  return sum(branches, branchHeight);
}

/** Stacks branches on the left of a bus that runs down from a point. Returns the y of the next free row. */
export function drawFan(tile: Tile, node: string, branches: readonly Branch[], [x, top]: Point): number {
  const left = x - (max(branches, branchWidth) || 12) - 4;
  let [y, last] = [top, top];
  for (const branch of branches) {
    drawBranch(tile, branch, node, [x, y], left);
    tile.end(branch.far, [left, y], 'in');
    [last, y] = [y, y + branchHeight(branch)];
  }
  tile.wire(node, [x, top], [x, last]);
  return y;
}

/** The inputs of a wide sum for which its own tile had no room. */
export function overflowTiles(unplaced: UnplacedUnits, place: { node: string; cell: string }): Tile[] {
  const tiles: Tile[] = [];
  for (let branches; (branches = takeBranches(unplaced, place, 980)).length > 0;) {
    const tile = new Tile();
    drawFan(tile, place.node, branches, [0, 0]);
    tile.wire(place.node, [0, 0], [20, 0]);
    tile.end(place.node, [20, 0], 'out', false);
    tiles.push(tile);
  }
  return tiles;
}
