import { largest } from '../../base/linalg/vector.js';
import type { PartSet } from '../../parts/index.js';
import { NET } from '../../parts/terminals.js';
import { nearestCapacitor, nearestResistor, OHMS } from '../../parts/values.js';
import { onlyTerm } from '../affine.js';
import type { CellOf } from '../cells.js';
import { perVolt, type ScaledCells } from '../voltage-scales.js';
import { MOST_FEED_OHMS, type CellBuilder } from '../wiring.js';
import type { BoardContext } from './context.js';

const LEAST_INPUT_OHMS = 5e3;
const LEAST_FEEDBACK_OHMS = 10e3;
const INTEGRATOR_OHMS = 25e3;
export const RESET_OHMS = 10e3;
/** A start nearer 0 than this is lost in the offsets, and needs no resistors. */
const LEAST_START_VOLTS = 2e-4;
/** Smaller capacitors are swamped by strays and the switches' charge; larger ones are not made in C0G. */
const FARADS = { least: 100e-12, most: 100e-9 };
/** An op-amp's input and the track to it. */
const STRAY_FARADS = 8e-12;

/** The feedback capacitor that keeps an op-amp from ringing against the capacitance at its input. */
export function dampingFarads({ opamp }: PartSet, feedbackOhms: number, inputFarads = STRAY_FARADS): number {
  return nearestCapacitor(Math.sqrt(inputFarads / (2 * Math.PI * feedbackOhms * opamp.figures.bandwidth)));
}

/** The volts at a cell's output, or their rate per unit of time, for one volt at each source and at the reference. */
export function gainsOf(cells: ScaledCells, index: number, referenceVolts: number): number[] {
  const offset = Math.abs(cells.cells[index].inputs[0].offset) / referenceVolts;
  return [...perVolt(cells, index).map(([, gain]) => gain), offset].map((gain) => gain / cells.scale[index]);
}

export function feedbackOhms(gains: readonly number[]): number {
  const most = largest(gains);
  // A wide sum reads signals that many others read too, so it takes less from each.
  const spread = Math.min(Math.max(gains.length / 5, 1), 4);
  return nearestResistor(Math.max(LEAST_FEEDBACK_OHMS, LEAST_INPUT_OHMS * spread * most));
}

/** Sends `ampsPerUnit` times the cell's first input into a virtual ground. The sources' polarities are already right. */
export function gather(
  board: BoardContext,
  builder: CellBuilder,
  index: number,
  to: string,
  ampsPerUnit: number,
): void {
  for (const [source, gain] of perVolt(board.cells, index)) {
    const from = board.source(source);
    builder.feed(`from_${from.net}`, from, to, 1 / Math.abs(ampsPerUnit * gain));
  }
  board.bias(builder, 'offset', to, ampsPerUnit * board.cells.cells[index].inputs[0].offset);
}

/** An inverting amplifier's network, and its summing node. */
function summingNetwork(board: BoardContext, builder: CellBuilder, index: number): string {
  const { scale, polarity } = board.cells;
  const ohms = feedbackOhms(gainsOf(board.cells, index, board.referenceVolts));
  const node = builder.net('n');
  gather(board, builder, index, node, -polarity[index] / (scale[index] * ohms));
  builder.resistor('feedback', node, builder.name, ohms);
  builder.add('capacitor', 'damping', [node, builder.name], dampingFarads(board.parts, ohms));
  return node;
}

export function sum(board: BoardContext, builder: CellBuilder, index: number): void {
  builder.add('opamp', 'amp', [NET.ground, summingNetwork(board, builder, index), builder.name]);
}

/** One diode drives the output inside the loop. The other holds the op-amp near 0 V, so that it never saturates. */
export function rectifier(board: BoardContext, builder: CellBuilder, index: number): void {
  const node = summingNetwork(board, builder, index);
  const amp = builder.net('o');
  const oriented = (anode: string, cathode: string): string[] =>
    board.cells.polarity[index] > 0 ? [anode, cathode] : [cathode, anode];
  builder.add('opamp', 'amp', [NET.ground, node, amp]);
  builder.add('diode', 'pass', oriented(amp, builder.name));
  builder.add('diode', 'clamp', oriented(node, amp));
}

/** The shortest unit of time in which an integrator with these gains still has large enough parts. */
export function integratorSeconds(gains: readonly number[]): number {
  return largest(gains) * LEAST_INPUT_OHMS * FARADS.least;
}

/** The capacitor that gives an integrator's strongest input a moderate resistor. */
export function integratorFarads(gains: readonly number[], secondsPerUnit: number): number {
  const strongest = largest(gains) / secondsPerUnit;
  const wanted = 1 / (INTEGRATOR_OHMS * strongest);
  const limit = Math.max(FARADS.most, 10 / (OHMS.most * strongest));
  const farads = nearestCapacitor(Math.min(Math.max(wanted, FARADS.least), limit));
  // If no input is strong enough to be built, a large capacitor would only prolong the reset.
  return strongest * farads * MOST_FEED_OHMS >= 1 ? farads : FARADS.least;
}

/** In reset, one switch cuts the inputs off and the other makes it an amplifier of the reference. */
export function integrator(board: BoardContext, builder: CellBuilder, index: number, cell: CellOf<'integrator'>): void {
  const { scale, polarity } = board.cells;
  const gains = gainsOf(board.cells, index, board.referenceVolts);
  const farads = integratorFarads(gains, board.secondsPerUnit);
  const [junction, node, start] = ['j', 'n', 's'].map((part) => builder.net(part));
  // The run switch is in series with all the inputs at once, so it only slows the integrator, by this share.
  const conductance = (gains.reduce((all, gain) => all + gain) * farads) / board.secondsPerUnit;
  const kept = Math.max(1 - conductance * board.parts.runSwitch.figures.resistance, 0.5);
  gather(board, builder, index, junction, (-polarity[index] * farads) / (scale[index] * board.secondsPerUnit * kept));
  builder.add('opamp', 'amp', [NET.ground, node, builder.name]);
  builder.add('capacitor', 'store', [node, builder.name], farads);
  builder.add('runSwitch', 'run', [junction, node, NET.reset]);
  builder.add('resetSwitch', 'reset', [start, node, NET.reset]);
  builder.resistor('hold', start, builder.name, RESET_OHMS);
  const startVolts = (polarity[index] * cell.initial) / scale[index];
  if (Math.abs(startVolts) > LEAST_START_VOLTS) board.bias(builder, 'start', start, -startVolts / RESET_OHMS);
}

/** The multiplier's inputs are differential, so swapping one pair gives the other polarity for nothing. */
export function product(board: BoardContext, builder: CellBuilder, index: number, cell: CellOf<'product'>): void {
  const { cells, polarity } = board.cells;
  const [a, b] = cell.inputs.map((input) => onlyTerm(input)[0]);
  const first = [cells[a].name, NET.ground];
  if (polarity[a] * polarity[b] !== polarity[index]) first.reverse();
  builder.add('multiplier', 'chip', [...first, cells[b].name, NET.ground, NET.ground, builder.name]);
}
