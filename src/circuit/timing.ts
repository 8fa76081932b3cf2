import type { BlockGraph } from '../../sim/blocks/graph.js';
import { clamp, largest } from '../base/linalg/vector.js';
import { STAGE } from '../blocks/builder.js';
import { slowGain, type Dynamics } from '../dynamics/dynamics.js';
import type { PartSet } from '../parts/index.js';
import type { RangeRun } from '../ranges/range-run.js';
import type { Element } from './board.js';
import { memoised, sourcesOf } from './cells.js';
import { dampingFarads, feedbackOhms, gainsOf, integratorSeconds, RESET_OHMS } from './circuits/linear.js';
import { baseShuntOhms, COLLECTOR_FARADS, JUNCTION_AMPS, MOST_LOG_AMPS } from './circuits/transistor.js';
import { lagError } from './lag.js';
import { PEAK_VOLTS, THERMAL_VOLTS, type ScaledCells } from './voltage-scales.js';

/**
 * A delay L in a loop that rings at rate w takes w^2 L from its damping, which is a third of `slow`. The time constant
 * is long enough for the slowest path to take no more than this share.
 */
const DAMPING_LOST = 0.3;
/** Half of what the check allows a board's waveform. */
const LAG_ERROR = 0.015;
/** A trajectory that needs more than this is sensitive to everything, and no speed would keep a board on it. */
const MOST_SLOWING = 30;
/** The share of an op-amp's slew rate that a signal may ask for. */
const SLEW_USED = 0.25;
/** A rectifier's op-amp crosses two diode drops at each turn, but only then. */
const DEAD_BAND_VOLTS = 0.3;
/** A junction's capacitance charges through a few microamperes at the low end of a logarithm. */
const LOGARITHM_SECONDS = 0.5e-6;
export const POWER_ON_SECONDS = 2e-6;

/** Burg's mirror starts at the low end of its logarithm, where a wide range leaves far less current than that. */
export function logarithmSeconds({ cells, inputRange }: ScaledCells, index: number, { pair }: PartSet): number {
  if (cells[index].origin.role !== 'w') return LOGARITHM_SECONDS;
  const [low, high] = inputRange[index];
  return Math.max(LOGARITHM_SECONDS, (pair.figures.emitterCapacitance * THERMAL_VOLTS * high) / (MOST_LOG_AMPS * low));
}

/** How late a cell's output follows its input. */
function delayOf(scaled: ScaledCells, index: number, parts: PartSet): number {
  const { bandwidth, slew } = parts.opamp.figures;
  const opamp = 1 / (2 * Math.PI * bandwidth);
  const collector = (ohms: number): number => opamp + ohms * dampingFarads(parts, ohms, COLLECTOR_FARADS);
  const { emitterCapacitance, collectorCapacitance } = parts.pair.figures;
  const base = (): number => baseShuntOhms(scaled, index) * (emitterCapacitance + collectorCapacitance);
  const { kind } = scaled.cells[index];
  switch (kind) {
    case 'input':
    case 'integrator':
      return opamp;
    case 'sum':
    case 'rectifier': {
      const gains = gainsOf(scaled, index, parts.reference.figures.volts);
      const ohms = feedbackOhms(gains);
      const turning = kind === 'rectifier' ? DEAD_BAND_VOLTS / slew : 0;
      return opamp * gains.reduce((all, gain) => all + gain, 1) + ohms * dampingFarads(parts, ohms) + turning;
    }
    case 'product':
      return 1 / (2 * Math.PI * parts.multiplier.figures.bandwidth);
    case 'level':
      return opamp * (1 + 1 / (THERMAL_VOLTS * scaled.scale[index]));
    case 'power':
      return logarithmSeconds(scaled, index, parts) + collector(PEAK_VOLTS / JUNCTION_AMPS);
    case 'exp': {
      // A moving output lifts the collector off ground, and its capacitance feeds that back into the base.
      const miller = (baseShuntOhms(scaled, index) * collectorCapacitance * PEAK_VOLTS) / THERMAL_VOLTS;
      return base() + Math.sqrt(miller * opamp) + collector(PEAK_VOLTS / JUNCTION_AMPS);
    }
    case 'logistic':
    case 'softmax':
      return base() + collector(1 / (scaled.scale[index] * JUNCTION_AMPS));
  }
}

/** For each integrator, how late the slowest of its inputs arrives, in seconds. */
function pathDelays(scaled: ScaledCells, parts: PartSet): number[] {
  const { cells } = scaled;
  // The gain generators change too slowly to be part of any loop.
  const arrival = (index: number): number =>
    cells[index].kind === 'integrator' || cells[index].origin.stage === STAGE.gains ? 0 : path(index);
  const path: (index: number) => number = memoised(
    (index) =>
      delayOf(scaled, index, parts) +
      sourcesOf(cells[index]).reduce((latest, source) => Math.max(latest, arrival(source)), 0),
  );
  return cells.map(({ kind }, index) => (kind === 'integrator' ? path(index) : 0));
}

/** The most volts by which a signal moves in one unit of time. */
function voltsPerUnit({ cells, scale, inputRange }: ScaledCells): number {
  return cells.reduce(
    (most, { kind }, index) =>
      kind === 'integrator' ? Math.max(most, largest(inputRange[index]) / scale[index]) : most,
    PEAK_VOLTS,
  );
}

/** In radians per unit of time. Tuning makes it 1. Otherwise, the fastest integrator tells it. */
export function fastestRate(scaled: ScaledCells, { schedule }: Dynamics): number {
  return schedule.kind === 'frozen' ? 1 : (3 * voltsPerUnit(scaled)) / PEAK_VOLTS;
}

/** How fast the slowest ringing dies by the end of the run, per unit of time. */
export function leastDamping(rate: number, dynamics: Dynamics, tEnd: number): number {
  return Math.min(slowGain(dynamics, tEnd), rate) / 3;
}

/** The fewest seconds for one unit of the dynamics' time at which the loops stay damped and no op-amp slews. */
function leastTimeConstant(
  scaled: ScaledCells,
  delays: readonly number[],
  parts: PartSet,
  { dynamics, tEnd }: RangeRun,
): number {
  const rate = fastestRate(scaled, dynamics);
  const damping = leastDamping(rate, dynamics, tEnd);
  const gains = scaled.cells.flatMap(({ kind }, index) =>
    kind === 'integrator' ? gainsOf(scaled, index, parts.reference.figures.volts) : [],
  );
  return Math.max(
    (rate ** 2 * largest(delays)) / (DAMPING_LOST * damping),
    voltsPerUnit(scaled) / (SLEW_USED * parts.opamp.figures.slew),
    integratorSeconds(gains),
  );
}

/** Slows a circuit until its delays move x by no more than `LAG_ERROR`. Their effect is in proportion to its speed. */
export async function chooseTimeConstant(
  scaled: ScaledCells,
  model: BlockGraph,
  answers: number,
  parts: PartSet,
  rangeRun: RangeRun,
): Promise<number> {
  const delays = pathDelays(scaled, parts);
  const least = leastTimeConstant(scaled, delays, parts, rangeRun);
  const error = await lagError(model, answers, (cell) => delays[cell] / least, rangeRun);
  return Number((least * clamp(error / LAG_ERROR, 1, MOST_SLOWING)).toPrecision(2));
}

/** Each integrator reaches its start through `RESET_OHMS`. After this many time constants it is within 0.1%. */
const RESET_TIME_CONSTANTS = 7;
const REFERENCE_SECONDS = 5e-6;

/** How long after power-on the reset line may fall. */
export function resetSeconds(elements: readonly Element[]): number {
  const farads = elements.reduce(
    (most, { kind, value = 0 }) => (kind === 'capacitor' ? Math.max(most, value) : most),
    0,
  );
  return Number((POWER_ON_SECONDS + REFERENCE_SECONDS + RESET_TIME_CONSTANTS * RESET_OHMS * farads).toPrecision(2));
}
