import { simulateBlocks } from '../../../sim/blocks/simulate.js';
import type { RunControl } from '../../../sim/control.js';
import { SimulatorError } from '../../../sim/errors.js';
import type { Board } from '../../circuit/board.js';
import { boardGraph } from '../../circuit/extract/index.js';
import type { ScaledCells } from '../../circuit/scaled-cell.js';
import { WINDOW_SHARE } from '../../dynamics/sampling.js';
import { drawShares } from './draws.js';
import { varied, type Tolerance } from './tolerances.js';

/** All that is needed to try a board. It is plain data, so that a worker can have a copy. */
export interface YieldSetup {
  readonly board: Board;
  readonly cells: ScaledCells;
  readonly tolerances: readonly Tolerance[];
  readonly seed: number;
  /** How many of the cells' outputs are the user's variables. */
  readonly answers: number;
  /** In seconds after the reset. A board is read at the first of these by which it has settled, or at the last. */
  readonly spans: readonly number[];
  /** The period of the fastest signal, in seconds. x is watched for at least that long. */
  readonly period: number;
  /** How far a settled variable may still swing, from its least to its greatest. */
  readonly band: number;
  /** For each cell, the volts from which it counts as being on a rail. */
  readonly railVolts: readonly number[];
  readonly leastSeconds: number;
  readonly rtol: number;
}

/** A drawn board by its number, or the exact board with at most one spread at its limit. */
export type Trial = { readonly board: number } | { readonly varied?: number; readonly span?: number };

export interface Reading {
  readonly x: number[];
  readonly settled: boolean;
  readonly onRail: boolean;
  readonly span: number;
}

/** Gives the volts of every cell at these seconds after the reset. */
export type Simulator = (board: Board, seconds: readonly number[]) => Promise<Float64Array[]>;

/** An explicit step stays stable up to 3.3 times the shortest time constant. */
export const STEP_PER_LAG = 2.5;
const WINDOW_SAMPLES = 24;
const SMALL_VOLTS = 1;

export function blockSimulator({ cells, leastSeconds, rtol }: YieldSetup, control?: RunControl): Simulator {
  const run = { rtol, maxStep: STEP_PER_LAG * leastSeconds, smallSize: () => SMALL_VOLTS, control };
  return (board, seconds) => simulateBlocks(boardGraph(board, cells, leastSeconds), seconds, run);
}

/** Uneven, so that no ringing can keep in step with them. */
function windowOf({ period }: YieldSetup, span: number): number[] {
  const length = Math.min(Math.max(period, WINDOW_SHARE * span), span / 2);
  const back = (k: number): number => ((WINDOW_SAMPLES - k) / WINDOW_SAMPLES) ** 1.5;
  return Array.from({ length: WINDOW_SAMPLES + 1 }, (_, k) => span - length * back(k));
}

export function xOf({ cells, answers }: YieldSetup, volts: Float64Array): number[] {
  return cells.outputs.slice(0, answers).map((cell) => cells.polarity[cell] * cells.scale[cell] * volts[cell]);
}

function read(setup: YieldSetup, volts: readonly Float64Array[], span: number): Reading {
  const xs = volts.map((row) => xOf(setup, row));
  const x = xs[xs.length - 1];
  const swingOf = (path: number[]): number => Math.max(...path) - Math.min(...path);
  // A run that is shorter than a period shows only so much of a swing, which grows as the square of the time.
  const band = setup.band * Math.min(span / 2 / setup.period, 1) ** 2;
  return {
    x,
    settled: x.every((_, j) => swingOf(xs.map((sample) => sample[j])) <= band),
    onRail: volts.some((row) => setup.railVolts.some((rail, cell) => Math.abs(row[cell]) >= rail)),
    span,
  };
}

export function boardOf({ board, tolerances, seed }: YieldSetup, trial: Trial): Board {
  const shares =
    'board' in trial ? drawShares(seed, trial.board, tolerances) : tolerances.map((_, k) => +(k === trial.varied));
  return varied(board, tolerances, shares);
}

export async function runTrial(setup: YieldSetup, trial: Trial, simulate: Simulator): Promise<Reading> {
  const board = boardOf(setup, trial);
  const spans = 'span' in trial && trial.span ? [trial.span] : setup.spans;
  for (let k = 0; ; k++) {
    const volts = await simulate(board, windowOf(setup, spans[k])).catch((error: unknown) => {
      const isOwn = error instanceof SimulatorError && 'board' in trial && !error.message.startsWith('timed out');
      throw isOwn ? new SimulatorError(`board ${trial.board} of seed ${setup.seed}: ${error.message}`) : error;
    });
    const reading = read(setup, volts, spans[k]);
    if (reading.settled || k === spans.length - 1) return reading;
  }
}
