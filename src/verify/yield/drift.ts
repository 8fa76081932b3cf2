// Part errors excite slow modes that the start may not. So a board can look settled, and be far off a little later.
import type { RunControl } from '../../../sim/control.js';
import { largest } from '../../base/linalg/vector.js';
import type { Warning } from '../../base/warning.js';
import type { Circuit } from '../../circuit/circuit.js';
import { trialWork, yieldSetup } from './setup.js';
import { blockSimulator, boardOf, xOf, type Trial, type YieldSetup } from './trial.js';

/** Steps times wires. One long run takes a fraction of a second, and a thousand boards some seconds. */
const WORK = { scout: 3e7, check: 1e7, board: 1e6 };
/** In periods of the fastest signal. A mode that is slower still magnifies every error ten thousand times. */
const LONGEST_RUN = 3000;
/** A scout runs at least this many times as long as a board would, whatever that costs. */
const LEAST_LENGTH = 4;
const SCOUTS = [1, 2, 3];
/** A scout is at rest within this share of its own error, or of the spec. */
const REST = { ofError: 0.05, ofSpec: 0.02 };
/** Drift of this share of the spec is followed whatever that costs. */
const GRAVE_DRIFT = 0.25;

interface LongRun {
  readonly spans: number[];
  /** How far x is from its last value, at each of those. */
  readonly toGo: number[];
  readonly end: number[];
}

function distance(a: readonly number[], b: readonly number[]): number {
  return largest(a.map((value, j) => value - b[j]));
}

function affordableLength(setup: YieldSetup, work: number): number {
  return Math.min(work / trialWork(setup), (LONGEST_RUN * setup.period) / setup.spans[0]);
}

async function leftRunning(setup: YieldSetup, trial: Trial, length: number, control: RunControl): Promise<LongRun> {
  const spans = Array.from({ length: Math.floor(2 * Math.log2(length)) + 1 }, (_, k) => setup.spans[0] * 2 ** (k / 2));
  const xs = (await blockSimulator(setup, control)(boardOf(setup, trial), spans)).map((volts) => xOf(setup, volts));
  const end = xs[xs.length - 1];
  return { spans, toGo: xs.map((x) => distance(x, end)), end };
}

export interface Drift {
  /** The seconds by which x has come to rest, or those of the scouts' whole run if it has not. */
  readonly rest: number;
  readonly ends: boolean;
  /** How far x moves after the setup's first span. */
  readonly moved: number;
  /** When to read the boards: at rest, or sooner if the wait is long and changes little. */
  readonly span: number;
  /** How far x moves after that. */
  readonly unseen: number;
}

/** Leaves a few boards running, the same for every seed. `allowed` is the spec, in the units of x. */
export async function scoutDrift(
  setup: YieldSetup,
  optimum: readonly number[],
  allowed: number,
  control: RunControl,
): Promise<Drift> {
  const length = Math.max(LEAST_LENGTH, affordableLength(setup, WORK.scout));
  const scouts: LongRun[] = [];
  for (const board of SCOUTS) scouts.push(await leftRunning({ ...setup, seed: 0 }, { board }, length, control));
  const { spans } = scouts[0];
  const firstWithin = (near: (scout: LongRun) => number): number =>
    Math.max(...scouts.map((scout) => scout.toGo.findLastIndex((left) => left > near(scout)) + 1));
  const movedAfter = (first: number): number => largest(scouts.flatMap(({ toGo }) => toGo.slice(first)));

  const rest = firstWithin(({ end }) => Math.max(REST.ofSpec * allowed, REST.ofError * distance(end, optimum)));
  const cheapSpan = spans[0] * Math.max(1, affordableLength(setup, WORK.board));
  const cheap = spans.findLastIndex((span) => span <= cheapSpan);
  const nearRest = firstWithin(() => GRAVE_DRIFT * allowed);
  const read = Math.min(rest, Math.max(cheap, nearRest));
  return {
    rest: spans[rest],
    ends: rest < spans.length - 1,
    moved: movedAfter(0),
    span: spans[read],
    unseen: movedAfter(read),
  };
}

/** Warns if a tuned board with exact parts, which has settled by the netlist's end, then wanders off. */
export async function nominalDrift(
  circuit: Circuit,
  tolerance: number,
  scale: number,
  control: RunControl,
): Promise<Warning[]> {
  if (circuit.dynamics.schedule.kind !== 'frozen') return [];
  const setup = yieldSetup(circuit, { seed: 0, resistorTolerance: 0, band: Infinity, untilSettled: false });
  const length = affordableLength(setup, WORK.check);
  if (length < 2) return [];
  const [moved] = (await leftRunning(setup, {}, length, control)).toGo;
  return moved <= tolerance * scale ? [] : [{ code: 'board-drifts', share: moved / scale }];
}
