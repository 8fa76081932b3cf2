import { largest } from '../base/linalg/vector.js';
import type { NamedValue, Warning } from '../base/warning.js';
import { exactVerdict } from '../certify/exact-verdict.js';
import type { NoOptimum } from '../certify/no-optimum.js';
import { runUntilSettled, type Miss, type OpenRun } from '../certify/until-settled.js';
import { atInputs, declaredValues, namedValues } from '../reduce/input-schedule.js';
import type { ChosenDynamics } from './choose-dynamics.js';
import { proveNoOptimum } from './gains/tune.js';
import { goalAt } from './goal.js';
import type { PlanSettings } from './settings.js';
import { approachesToPriceJumps, valuesToTry } from './values-to-try.js';

/** Values between those tried may be slower than any of them. */
const TIME_MARGIN = 1.5;
/** Multiplications: a run gets this many times those of the run at the declared values, within these limits. */
const [PATIENCE, LEAST_BUDGET, MOST_BUDGET] = [50, 3e8, 1e10];
/** A run that has not settled by this share of its budget is worth a test for an optimum. */
const SUSPICIOUS_SHARE = 0.05;
/** Multiplications. The nearer a jump of a multiplier, the longer a run: past this, ngspice would need minutes for it. */
const MOST_NEAR_PRICE_JUMP = { ideal: 3e7, parts: 5e6 };

/** How a run from the start fares with the inputs held at some values. */
export interface Outcome {
  /** Present if it came to rest. */
  readonly run?: OpenRun;
  readonly noOptimum?: NoOptimum;
}

export type Explorer = (values: readonly number[]) => Promise<Outcome>;

/** Runs each set of values once. `declared` is the run at the declared values, if one was made. */
export function explorer(chosen: ChosenDynamics, rtol: number, settings: PlanSettings, declared?: OpenRun): Explorer {
  const { problem, standard, dynamics } = chosen;
  const budget = Math.min(Math.max(PATIENCE * (declared?.work ?? 0), LEAST_BUDGET), MOST_BUDGET);
  const control = settings.control('inputs');
  async function explore(values: readonly number[]): Promise<Outcome> {
    const verdict = exactVerdict(problem, values);
    if (verdict && verdict !== 'optimal') return { noOptimum: verdict };
    const held = atInputs(standard, values);
    const own = goalAt(chosen, values, settings);
    // The exact optimum judges such a run better than a search would.
    const goal = { ...own, isTimedOnly: verdict === 'optimal' && own.accuracy !== undefined };
    async function runFor(work: number): Promise<OpenRun | undefined> {
      const run = await runUntilSettled(held, dynamics, goal, work, { rtol, control });
      return run.ending === 'budget' ? undefined : run;
    }
    if (verdict) return { run: await runFor(budget) };
    const run = await runFor(SUSPICIOUS_SHARE * budget);
    if (run) return { run };
    const noOptimum = await proveNoOptimum(held, settings.tol, control);
    return noOptimum ? { noOptimum } : { run: await runFor(budget) };
  }
  const known = new Map<string, Outcome>();
  if (declared && declared.ending !== 'budget') known.set(String(declaredValues(standard)), { run: declared });
  return async (values) => {
    const outcome = known.get(String(values)) ?? (await explore(values));
    known.set(String(values), outcome);
    return outcome;
  };
}

export interface MissAt extends Miss {
  readonly values: readonly number[];
}

export interface RangeEnd {
  readonly tEnd: number;
  /** Of the runs that settled short of the optimum. */
  readonly misses: readonly MissAt[];
  /** The values that were tried: first those that ended furthest off, and then the slowest. */
  readonly hardest: readonly (readonly number[])[];
  readonly warnings: readonly Warning[];
}

/** An end time that serves the inputs' whole ranges, given one for their declared values, and where none does. */
export async function endForRanges(
  { problem, standard, dynamics: { t0 } }: ChosenDynamics,
  explore: Explorer,
  declaredEnd: number,
  { tol, boardTolerance }: PlanSettings,
): Promise<RangeEnd> {
  const failures = new Map<NoOptimum | 'not-settled', NamedValue[][]>();
  const misses: MissAt[] = [];
  const runs: { values: readonly number[]; error: number; end: number }[] = [];
  for (const values of valuesToTry(problem)) {
    const { run, noOptimum } = await explore(values);
    if (run?.miss) misses.push({ ...run.miss, values });
    const error = run ? largest(run.miss?.errors ?? []) : Number.MAX_VALUE;
    if (!noOptimum) runs.push({ values, error, end: run?.waveform.times.at(-1) ?? t0 });
    if (run?.ending === 'settled') continue;
    const status = noOptimum ?? 'not-settled';
    failures.set(status, [...(failures.get(status) ?? []), namedValues(standard, values)]);
  }
  let latest = Math.max(declaredEnd, ...runs.map(({ end }) => end));
  const mostWork = MOST_NEAR_PRICE_JUMP[boardTolerance === undefined ? 'ideal' : 'parts'];
  const unserved: (readonly number[])[] = [];
  for (const approach of approachesToPriceJumps(problem, boardTolerance ?? tol)) {
    for (const values of approach) {
      const { run, noOptimum } = await explore(values);
      if (noOptimum) break;
      const end = run?.waveform.times.at(-1) ?? Infinity;
      if (end > latest && !(run && run.work <= mostWork)) {
        unserved.push(values);
        break;
      }
      latest = Math.max(latest, end);
    }
  }
  return {
    tEnd: t0 + Number((TIME_MARGIN * (latest - t0)).toPrecision(2)),
    misses,
    hardest: [...unserved, ...runs.sort((a, b) => b.error - a.error || b.end - a.end).map(({ values }) => values)],
    warnings: [
      ...[...failures].map(([status, points]): Warning => ({ code: 'fails-at-inputs', status, points })),
      ...(unserved.length > 0
        ? [{ code: 'slow-at-price-jump', points: unserved.map((values) => namedValues(standard, values)) } as const]
        : []),
    ],
  };
}
