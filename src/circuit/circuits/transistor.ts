import { NET } from '../../parts/terminals.js';
import { onlyTerm } from '../affine.js';
import type { CellOf } from '../cells.js';
import { perVolt, THERMAL_VOLTS, type ScaledCells } from '../voltage-scales.js';
import type { CellBuilder } from '../wiring.js';
import type { BoardContext } from './context.js';
import { dampingFarads, gather } from './linear.js';

/** Large enough to be fast, and small enough that the emitter's resistance does not bend the logarithm. */
export const JUNCTION_AMPS = 100e-6;
/** A collector's capacitance, with the op-amp's input. */
export const COLLECTOR_FARADS = 30e-12;
export const MOST_LOG_AMPS = 300e-6;
/** The share of a softmax's tail current that goes to sense its level. */
const SENSE_SHARE = 0.07;
/** In kT/q. A base this far below the highest of its group makes the pair's reverse guard add to the tail current. */
const GUARD_GAP = 34;
const PLAIN_OHMS = 10e3;
const { ground } = NET;

/** The share of an emitter's current that reaches the collector. */
function transfer({ parts }: BoardContext): number {
  return parts.pair.figures.beta / (parts.pair.figures.beta + 1);
}

/** Low, so that the base's current drops little across it, but not so low as to load the source. */
export function baseShuntOhms(cells: ScaledCells, index: number): number {
  return THERMAL_VOLTS * perVolt(cells, index)[0][1] > 0.15 ? 4.99e3 : 1e3;
}

/** A divider that puts kT/q times (the cell's first input - shift) on a base. */
function baseDivider(board: BoardContext, builder: CellBuilder, index: number, shift = 0): string {
  const [[source, gain]] = perVolt(board.cells, index);
  const [own, biased] = [THERMAL_VOLTS * gain, (THERMAL_VOLTS * Math.abs(shift)) / board.referenceVolts];
  const shunt = baseShuntOhms(board.cells, index);
  const parallel = shunt * (1 - own - biased);
  const base = builder.net('b');
  builder.feed('divider', board.source(source), base, parallel / own);
  board.bias(builder, 'shift', base, (-THERMAL_VOLTS * shift) / parallel);
  builder.resistor('shunt', base, ground, shunt);
  return base;
}

/** Stops a base about 0.6 V below ground, where its transistor is long off and its guard does not yet conduct. */
function clampBase(builder: CellBuilder, base: string): void {
  builder.add('diode', 'clamp', [ground, base]);
}

/** Holds a collector at 0 V, and turns its current into the cell's output. `amps` stands for a value of 1. */
function readCollector(board: BoardContext, builder: CellBuilder, index: number, amps: number): string {
  const collector = builder.net('c');
  const ohms = 1 / (board.cells.scale[index] * amps);
  builder.add('opamp', 'amp', [ground, collector, builder.name]);
  builder.resistor('feedback', collector, builder.name, ohms);
  builder.add('capacitor', 'damping', [collector, builder.name], dampingFarads(board.parts, ohms, COLLECTOR_FARADS));
  return collector;
}

/** An op-amp with a transistor's junction as its feedback. Returns the transistor; its emitter is the op-amp's output. */
function junction(builder: CellBuilder, part: string): [collector: string, base: string, emitter: string] {
  const [node, emitter] = [builder.net(`${part}_n`), builder.net(`${part}_e`)];
  builder.add('opamp', part, [ground, node, emitter]);
  return [node, node, emitter];
}

/** Gives `peak` times exp(base / (kT/q)). One of a pair sets the emitters, which cancels the saturation current. */
function antilog(board: BoardContext, builder: CellBuilder, index: number, base: string, peak: number): void {
  const setter = junction(builder, 'set');
  board.bias(builder, 'set_current', setter[0], JUNCTION_AMPS);
  const collector = readCollector(board, builder, index, (transfer(board) * JUNCTION_AMPS) / peak);
  builder.add('pair', 'antilog', [...setter, collector, base, setter[2]]);
}

export function exponential(board: BoardContext, builder: CellBuilder, index: number): void {
  const [, top] = board.cells.inputRange[index];
  antilog(board, builder, index, baseDivider(board, builder, index, top), Math.exp(top));
}

/** A logarithm, a difference amplifier with the exponent as its gain, and an antilog. Temperature cancels. */
export function power(board: BoardContext, builder: CellBuilder, index: number, { exponent }: CellOf<'power'>): void {
  const [low, high] = board.cells.inputRange[index];
  const atPeak = exponent < 0 ? low : high;
  const [signal, unit] = [junction(builder, 'log'), junction(builder, 'unit')];
  gather(board, builder, index, signal[0], MOST_LOG_AMPS / high);
  board.bias(builder, 'unit_current', unit[0], (MOST_LOG_AMPS * atPeak) / high);
  builder.add('pair', 'logs', [...signal, ...unit]);
  // At power-on the input may have the wrong sign, which must not break the junction down.
  builder.add('diode', 'guard', [signal[2], signal[0]]);

  const [plus, minus, base] = ['p', 'n', 'b'].map((part) => builder.net(part));
  const [added, taken] = exponent > 0 ? [unit[2], signal[2]] : [signal[2], unit[2]];
  builder.resistor('added', added, plus, PLAIN_OHMS);
  builder.resistor('ground', plus, ground, PLAIN_OHMS * Math.abs(exponent));
  builder.resistor('taken', taken, minus, PLAIN_OHMS);
  builder.resistor('exponent', minus, base, PLAIN_OHMS * Math.abs(exponent));
  builder.add('opamp', 'difference', [plus, minus, base]);
  antilog(board, builder, index, base, atPeak ** exponent);
}

/**
 * An emitter-coupled pair, read on the side whose base is grounded. A resistor is tail enough: the emitters only rise
 * when that side carries almost nothing.
 */
export function logistic(board: BoardContext, builder: CellBuilder, index: number): void {
  const emitter = builder.net('e');
  const drop = THERMAL_VOLTS * Math.log(JUNCTION_AMPS / board.parts.pair.figures.saturationCurrent);
  builder.feed('tail', board.reference(-1), emitter, (board.referenceVolts - drop) / JUNCTION_AMPS);
  const collector = readCollector(board, builder, index, transfer(board) * JUNCTION_AMPS);
  const base = baseDivider(board, builder, index);
  // The divider inverts. Half the gap leaves room for an input that the pilot did not see.
  if (board.cells.inputRange[index][1] > GUARD_GAP / 2) clampBase(builder, base);
  builder.add('pair', 'pair', [ground, base, emitter, collector, ground, emitter]);
}

/** The common part of a softmax: a current sink under the emitters, and one more junction that senses their level. */
export function level(board: BoardContext, builder: CellBuilder, index: number): void {
  const [emitters, half, sunk, drive, sense, minus] = ['e', 'half', 'sunk', 'drive', 'sense', 'n'].map((part) =>
    builder.net(part),
  );
  const volts = board.referenceVolts;
  const tail = ((1 + SENSE_SHARE) * JUNCTION_AMPS) / transfer(board);
  builder.feed('half', board.reference(-1), half, PLAIN_OHMS);
  builder.resistor('half_shunt', half, ground, PLAIN_OHMS);
  builder.feed('tail', board.reference(-1), sunk, volts / 2 / tail);
  builder.add('opamp', 'sink', [half, sunk, builder.net('sink')]);
  builder.resistor('stopper', builder.net('sink'), drive, 1e3);

  // The junction stands this far from 0 V when the level is 0.
  const idle = THERMAL_VOLTS * Math.log(SENSE_SHARE);
  builder.feed('sense', board.reference(1), sense, (volts - idle) / (SENSE_SHARE * JUNCTION_AMPS));
  builder.add('pair', 'common', [emitters, drive, sunk, sense, sense, emitters]);
  const gain = 1 / (THERMAL_VOLTS * board.cells.scale[index]);
  const feedback = 2 * PLAIN_OHMS;
  const centring = (gain * idle) / feedback;
  builder.add('opamp', 'amp', [sense, minus, builder.name]);
  builder.resistor('feedback', minus, builder.name, feedback);
  board.bias(builder, 'centre', minus, centring);
  builder.resistor('shunt', minus, ground, 1 / ((gain - 1) / feedback + centring / volts));
}

/** Whether a softmax's entry falls so far behind the others that its base needs a clamp. */
export function reachesGuard({ range }: ScaledCells, index: number): boolean {
  return range[index][0] < Math.exp(-GUARD_GAP);
}

export function softmax(board: BoardContext, builder: CellBuilder, index: number, cell: CellOf<'softmax'>): void {
  const [group] = onlyTerm(cell.inputs[1]);
  const collector = readCollector(board, builder, index, transfer(board) * JUNCTION_AMPS);
  const base = baseDivider(board, builder, index);
  if (reachesGuard(board.cells, index)) clampBase(builder, base);
  const terminals = [collector, base, `${board.cells.cells[group].name}__e`];
  const waiting = board.halfPairs.get(group);
  if (waiting) {
    waiting.builder.add('pair', 'pair', [...waiting.terminals, ...terminals]);
    board.halfPairs.delete(group);
  } else board.halfPairs.set(group, { builder, terminals });
}
