import { wireCount } from '../../../sim/blocks/graph.js';
import type { Cell } from '../../circuit/cell-graph.js';
import { definitionOf } from '../../circuit/cells/index.js';
import type { Circuit } from '../../circuit/circuit.js';
import { boardGraph } from '../../circuit/extract/index.js';
import { loadedSwing } from '../../circuit/fit.js';
import { fastestRate } from '../../circuit/timing.js';
import { tolerancesOf } from './tolerances.js';
import { STEP_PER_LAG, type YieldSetup } from './trial.js';

/** In radians of the fastest signal. A lag that is a share of one this short is right to 1%. */
const LEAST_LAG = 0.1;
/** In runs of the netlist. That ends as soon as exact parts are within tolerance, and a real board is left on. */
const TUNED_SPANS = [2, 4, 8];
/** More than a rectifier's diode takes from the swing. */
const RAIL_MARGIN_VOLTS = 1;
const RTOL = 1e-5;

export interface SetupChoices {
  readonly seed: number;
  readonly resistorTolerance: number;
  readonly band: number;
  /** Whether the run's end was found, and not stated. */
  readonly untilSettled: boolean;
  readonly rtol?: number;
}

export function yieldSetup(
  { board, cells, standard, dynamics, tEnd, secondsPerUnit }: Circuit,
  choices: SetupChoices,
): YieldSetup {
  const { seed, resistorTolerance, band, untilSettled, rtol = RTOL } = choices;
  const swingOf = (cell: Cell): number =>
    loadedSwing(board.parts[definitionOf(cell).driver === 'multiplier' ? 'multiplier' : 'opamp']);
  const secondsPerRadian = secondsPerUnit / fastestRate(cells, dynamics);
  const [period, span] = [2 * Math.PI * secondsPerRadian, (tEnd - dynamics.t0) * secondsPerUnit];
  // The paper's gain generators are scaled for one length of run.
  const isOpen = untilSettled && dynamics.schedule.kind === 'frozen';
  return {
    board,
    cells,
    tolerances: tolerancesOf(board, resistorTolerance),
    seed,
    answers: standard.userSize,
    spans: isOpen ? TUNED_SPANS.map((length) => length * Math.max(span, period)) : [span],
    period,
    band,
    railVolts: cells.cells.map((cell) => swingOf(cell) - RAIL_MARGIN_VOLTS),
    leastSeconds: LEAST_LAG * secondsPerRadian,
    rtol,
  };
}

/** The least steps times wires that one board takes on the block simulator. */
export function trialWork({ board, cells, leastSeconds, spans }: YieldSetup): number {
  const wires = wireCount(boardGraph(board, cells, leastSeconds));
  return (wires * spans[0]) / (STEP_PER_LAG * leastSeconds);
}
