import type { NamedValue, Warning } from '../base/warning.js';
import { exactVerdict } from '../certify/exact-verdict.js';
import type { NoOptimum } from '../certify/no-optimum.js';
import { runUntilSettled, type Miss, type OpenRun } from '../certify/until-settled.js';
import { corners, valuesAt } from '../model/corners.js';
import type { Input } from '../model/model.js';
import type { SurveyedProblem } from '../optimum/index.js';
import { atInputs, declaredValues } from '../reduce/input-schedule.js';
import type { ChosenDynamics } from './choose-dynamics.js';
import { proveNoOptimum } from './gains/tune.js';
import { goalAt } from './goal.js';
import type { PlanSettings } from './settings.js';

const SWEEP_POINTS = 5;
/** Only so many inputs are also tried inside their ranges. */
const MOST_SWEPT_INPUTS = 4;
const MOST_SURVEYED = { extremes: 12, others: 8 };
/** Values between those tried may be slower than any of them. */
const TIME_MARGIN = 1.5;
/** Multiplications: a run gets this many times those of the run at the declared values, within these limits. */
const [PATIENCE, LEAST_BUDGET, MOST_BUDGET] = [50, 3e8, 1e10];
/** A run that has not settled by this share of its budget is worth a test for an optimum. */
const SUSPICIOUS_SHARE = 0.05;

export function sweepValues({ min, max }: Input): number[] {
  const inner = (k: number): number => Number((min + ((max - min) * k) / (SWEEP_POINTS - 1)).toPrecision(15));
  return [min, ...Array.from({ length: SWEEP_POINTS - 2 }, (_, k) => inner(k + 1)), max];
}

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
    async function runFor(work: number): Promise<OpenRun | undefined> {
      const run = await runUntilSettled(held, dynamics, goalAt(chosen, values, settings), work, { rtol, control });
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

/** The values at which the ranges are put to the test. */
export function valuesToTry({ standard, extremes, samples }: SurveyedProblem): (readonly number[])[] {
  const { inputs = [] } = standard.model;
  const declared = declaredValues(standard);
  const solved = samples.filter(({ optimum }) => optimum);
  const stride = Math.ceil(solved.length / MOST_SURVEYED.others);
  const surveyed = [...extremes.slice(0, MOST_SURVEYED.extremes), ...solved.filter((_, k) => k % stride === 1)];
  const all = [
    ...corners(inputs.length).map((corner) => valuesAt(inputs, (i) => Number(corner[i]))),
    ...inputs.slice(0, MOST_SWEPT_INPUTS).flatMap((input, i) => sweepValues(input).map((v) => declared.with(i, v))),
    ...surveyed.map(({ values }) => values),
  ];
  return [...new Map(all.map((values) => [String(values), values])).values()];
}

/** An end time that serves the inputs' whole ranges, given one for their declared values, and where none does. */
export async function endForRanges(
  { problem, standard, dynamics: { t0 } }: ChosenDynamics,
  explore: Explorer,
  declaredEnd: number,
): Promise<{ tEnd: number; warnings: Warning[]; misses: Miss[] }> {
  const { inputs = [] } = standard.model;
  const failures = new Map<NoOptimum | 'not-settled', NamedValue[][]>();
  let latest = declaredEnd;
  const misses: Miss[] = [];
  for (const values of valuesToTry(problem)) {
    const { run, noOptimum } = await explore(values);
    if (run?.miss) misses.push(run.miss);
    latest = Math.max(latest, run?.waveform.times.at(-1) ?? t0);
    if (run?.ending === 'settled') continue;
    const status = noOptimum ?? 'not-settled';
    const point = inputs.map(({ name }, i) => ({ name, value: values[i] }));
    failures.set(status, [...(failures.get(status) ?? []), point]);
  }
  return {
    tEnd: t0 + Number((TIME_MARGIN * (latest - t0)).toPrecision(2)),
    misses,
    warnings: [...failures].map(([status, points]) => ({ code: 'fails-at-inputs', status, points })),
  };
}
