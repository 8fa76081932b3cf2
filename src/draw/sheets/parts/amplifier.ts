import { max } from 'd3';
import { NET } from '../../../parts/terminals.js';
import type { Point } from '../../geometry.js';
import { LYING_NPN, SYMBOLS } from '../../symbols/parts.js';
import { Tile } from '../tile.js';
import {
  branchWidth,
  drawBranch,
  drawFan,
  fanHeight,
  labelled,
  otherEnd,
  overflowTiles,
  takeBranches,
  type Branch,
} from './branches.js';
import { currentSinkTile, hangTransistor } from './transistor.js';
import type { Unit, UnplacedUnits } from './units.js';

// The summing bus runs along x = 0, and the inverting input along y = 0.
const AMP: Point = [74, 12];
const LANE = 32;
/** The bus on the far side of an integrator's switches. */
const SWITCHED_BUS = -100;
const ROOM = { inputs: 740, feedback: 112, other: 84 };

/** An op-amp with all that meets at its inputs. Each piece is drawn only if the nodes show it to be there. */
class Stage {
  readonly tile = new Tile();
  private readonly node: string;
  private readonly cell: string;
  /** The y of the last feedback lane, above which the next one goes. */
  private top = 0;
  private output: string;
  /** The x at which feedback comes down to the output. */
  private right = AMP[0] + 56;
  /** Where inputs gather, which may be more than one tile holds. */
  gathering: string;

  constructor(
    private readonly unplaced: UnplacedUnits,
    private readonly amp: Unit,
  ) {
    this.gathering = this.node = amp.nets.minus;
    this.output = amp.nets.out;
    this.cell = amp.cell;
  }

  draw(): void {
    const { tile, unplaced, amp, node } = this;
    const { minus, plus, out } = tile.place(SYMBOLS.opamp, unplaced.take(amp), ...AMP);
    tile.wire(node, minus, [0, 0]);
    if (node === amp.nets.out) {
      tile.wire(node, [0, 0], [0, -LANE], [this.right, AMP[1]]);
      this.leave(out);
      return this.plusInput(plus, 24, []);
    }
    const last = this.rectify(out);
    this.feedback();
    const bus = this.top;
    this.reset();
    tile.wire(node, [0, bus], [0, 0]);
    if (this.top < 0) tile.wire(this.output, [this.right, this.top], [this.right, AMP[1]]);
    this.leave(last);
    const free = this.inputs();
    this.plusInput(plus, Math.max(free + 8, 48), this.branches(amp.nets.plus, ROOM.other));
  }

  private branches(node: string, room: number, isWanted?: (branch: Branch) => boolean): Branch[] {
    return takeBranches(this.unplaced, { node, cell: this.cell }, room, isWanted);
  }

  private find(net: string, test: (unit: Unit) => boolean): Unit | undefined {
    const unit = this.unplaced.on(net).find(test);
    return unit && this.unplaced.take(unit);
  }

  private leave(from: Point): void {
    this.tile.wire(this.output, from, [this.right + 16, AMP[1]]);
    this.tile.end(this.output, [this.right + 16, AMP[1]], 'out');
  }

  private lanes(branches: readonly Branch[], to: number): void {
    for (const branch of branches) {
      this.top -= Math.max(LANE, fanHeight([branch]) + 4);
      drawBranch(this.tile, branch, this.node, [0, this.top], to);
    }
  }

  /** A diode in series with the output, inside the loop. Returns where the output's wire starts. */
  private rectify(out: Point): Point {
    const { tile, unplaced, node, cell } = this;
    const inner = this.output;
    const isClamp = ({ far }: Branch): boolean => far === inner;
    const passes = (unit: Unit): boolean => unit.kind === 'diode' && otherEnd(unit, inner) === cell && cell !== node;
    const diode =
      unplaced.pinCount(inner) === 3 &&
      unplaced.on(inner).some((unit) => unit.kind === 'diode' && otherEnd(unit, inner) === node) &&
      this.find(inner, passes);
    if (!diode) return out;
    const clamps = this.branches(node, ROOM.feedback, isClamp);
    const x = Math.max(this.right, max(clamps, branchWidth) ?? 0);
    this.lanes(clamps, x);
    tile.wire(inner, [x, this.top], [x, AMP[1]]);
    tile.wire(inner, out, [x, AMP[1]]);
    const pass = { units: [diode], far: cell };
    [this.output, this.right] = [cell, x + branchWidth(pass)];
    drawBranch(tile, pass, inner, [x, AMP[1]], this.right);
    const end: Point = [this.right, AMP[1]];
    this.right += 4;
    return end;
  }

  private feedback(): void {
    const { tile, node, output } = this;
    const branches = this.branches(node, ROOM.feedback, ({ far }) => far === output);
    const hasReset = this.unplaced.on(node).some(({ kind }) => kind === 'resetSwitch');
    this.right = Math.max(this.right, (max(branches, branchWidth) ?? 0) + 4, hasReset ? 160 : 0);
    this.lanes(branches, this.right);
    const isJunction = ({ kind, nets }: Unit): boolean =>
      kind === 'npn' && nets.c === node && nets.b === node && nets.e === output;
    const junction = this.find(node, isJunction);
    if (!junction) return;
    const y = this.top - LANE;
    const { b, c, e } = tile.place(LYING_NPN, junction, 46, y - 10);
    tile.wire(node, [0, y], c);
    tile.wire(node, b, [b[0], b[1] - 4], [0, b[1] - 4], [0, y]);
    this.right = Math.max(this.right, e[0]);
    tile.wire(output, e, [this.right, y]);
    this.top = y;
  }

  /** A switch from a net on the left to the summing bus. */
  private drawSwitch(unit: Unit, y: number): void {
    const { a, b } = this.tile.place(SYMBOLS[unit.kind], unit, -40, y);
    this.tile.stub('control');
    this.tile.wire(unit.nets.a, [SWITCHED_BUS, y], a);
    this.tile.wire(unit.nets.b, b, [0, y]);
  }

  /** The network that holds an integrator at its start while the reset line is high. */
  private reset(): void {
    const { tile, node } = this;
    const unit = this.find(node, ({ kind, nets }) => kind === 'resetSwitch' && nets.b === node);
    if (!unit) return;
    tile.holdsState = true;
    const start = unit.nets.a;
    const y = Math.min(this.top, -84);
    this.drawSwitch(unit, y);
    tile.wire(node, [0, y], [0, this.top]);
    const [hold] = this.branches(start, LANE, ({ far, shunts }) => far === this.output && !shunts);
    const sources = labelled(this.unplaced, start, this.branches(start, ROOM.other));
    const top = y - Math.max(50, fanHeight(sources));
    const free = drawFan(tile, start, sources, [SWITCHED_BUS, top]);
    const lastRow = sources.length > 0 ? free - fanHeight(sources.slice(-1)) : top;
    tile.wire(start, [SWITCHED_BUS, lastRow], [SWITCHED_BUS, y]);
    if (!hold) return;
    tile.wire(start, [SWITCHED_BUS, top], [0, top]);
    drawBranch(tile, hold, start, [0, top], this.right);
    this.top = top;
  }

  /** Returns the y of the next free row. */
  private inputs(): number {
    const { tile, unplaced, node, cell } = this;
    const run = this.find(node, ({ kind, nets }) => kind === 'runSwitch' && nets.b === node);
    const collector = !run && this.find(node, ({ kind, nets }) => kind === 'npn' && nets.c === node && nets.b !== node);
    let free = 0;
    if (run) {
      this.drawSwitch(run, 0);
      const gathering = (this.gathering = run.nets.a);
      const branches = labelled(unplaced, gathering, this.branches(gathering, ROOM.inputs));
      free = Math.max(drawFan(tile, gathering, branches, [SWITCHED_BUS, 0]), 60) + 8;
    } else if (collector) {
      tile.wire(node, [0, 0], [-80, 14]);
      free = hangTransistor(tile, unplaced, collector, cell, [-80, 14]);
    }
    const branches = labelled(unplaced, node, this.branches(node, Math.max(ROOM.inputs - free, 0)));
    if (branches.length === 0) return free;
    tile.wire(node, [0, 0], [0, free]);
    return drawFan(tile, node, branches, [0, free]);
  }

  private plusInput(pin: Point, y: number, branches: readonly Branch[]): void {
    const { tile } = this;
    const net = this.amp.nets.plus;
    const corner: Point = [pin[0] - 6, pin[1]];
    if (net === NET.ground) {
      tile.wire(net, pin, [corner[0], corner[1] + 8]);
      return tile.end(net, [corner[0], corner[1] + 8], 'in');
    }
    tile.wire(net, pin, [corner[0], y], [0, y]);
    drawFan(tile, net, labelled(this.unplaced, net, branches), [0, y]);
  }
}

export function amplifierTile(unplaced: UnplacedUnits, amp: Unit): Tile {
  const sink = currentSinkTile(unplaced, amp);
  if (sink) return sink;
  const stage = new Stage(unplaced, amp);
  stage.draw();
  const { tile, gathering } = stage;
  const isFollower = amp.nets.minus === amp.nets.out;
  if (!isFollower) tile.continuations = overflowTiles(unplaced, { node: gathering, cell: amp.cell });
  for (const continuation of tile.continuations) continuation.remark(gathering, `more inputs of ${amp.designator}`);
  return tile;
}
