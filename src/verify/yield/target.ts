import type { Warning } from '../../base/warning.js';
import { runUntilSettled } from '../../certify/until-settled.js';
import { stepCost } from '../../dynamics/reference.js';
import { errorScale } from '../../dynamics/sampling.js';
import { inputSteps } from '../../reduce/input-schedule.js';
import { findOptimum } from '../../tune/optimum.js';
import { referenceOf, type Plan } from '../../tune/plan.js';
import type { PlanSettings } from '../../tune/settings.js';
import type { Status } from '../results.js';
import { solutionOf, violationWarnings } from '../solution.js';

/** What the boards are held to. */
export interface Target {
  readonly x: readonly number[];
  /** What errors in x are divided by. */
  readonly scale: number;
  /** Of the equations, at the netlist's end. */
  readonly status: Status;
  readonly warnings: readonly Warning[];
}

/** Multiplications, which is a few seconds. */
const TARGET_BUDGET = 2e9;
/** Steps, at least and for each unit of the plan's own run. A mirror's floor may keep it from ever getting there. */
const TARGET_STEPS = { least: 20_000, perUnit: 100 };
/** The optimum is found this much more exactly than the boards' dynamics aim to. */
const TARGET_SHARE = 1 / 100;

/** Where the dynamics lead if they are left to run: of several optima, that is the one which a board can be held to. */
export async function targetOf(plan: Plan, settings: PlanSettings): Promise<Target> {
  const { dynamics, tEnd, times, rtol } = plan;
  const [{ standard }] = inputSteps(plan.standard, dynamics.t0, tEnd);
  const reference = await referenceOf(plan, settings);
  const solution = solutionOf(plan, reference, settings.tol);
  const { status } = solution;
  if (plan.noOptimum) return { x: [], scale: NaN, status, warnings: [] };
  const integration = { rtol, control: settings.control('rk45') };
  const steps = Math.max(TARGET_STEPS.least, TARGET_STEPS.perUnit * (tEnd - dynamics.t0));
  const budget = Math.min(TARGET_BUDGET, steps * stepCost(standard));
  const open = await runUntilSettled(
    standard,
    dynamics,
    { tolerance: TARGET_SHARE * settings.tol },
    budget,
    integration,
  );
  const found = open.ending === 'settled' ? open.waveform.samples.at(-1) : (await findOptimum(plan, settings))?.sample;
  const end = found ?? reference.samples[times.length - 1];
  return {
    x: Array.from(end.subarray(0, standard.userSize)),
    scale: errorScale(standard, { times, samples: [reference.samples[0], end] }),
    status,
    warnings: [...violationWarnings('rk45', solution), ...(found ? [] : [{ code: 'no-exact-optimum' } as const])],
  };
}
