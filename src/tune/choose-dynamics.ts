import type { Warning } from '../base/warning.js';
import type { NoOptimum } from '../certify/no-optimum.js';
import { statedDynamics, type Dynamics } from '../dynamics/dynamics.js';
import type { StatedDynamics } from '../model/model.js';
import type { SurveyedProblem } from '../optimum/index.js';
import { declaredValues } from '../reduce/input-schedule.js';
import { withProjections } from '../reduce/projections.js';
import { isSmooth, type StandardForm } from '../reduce/standard-form.js';
import { tuneForRanges } from './gains/for-ranges.js';
import { refuseOverflowingTerm } from './gains/search.js';
import { noOptimumAt, type Effort, type Tuning } from './gains/tune.js';
import { outgrowsLogarithm, withinParts, withPartFloors, type Limit } from './part-limits.js';
import type { PlanSettings } from './settings.js';

/** The dynamics to run, and what was learnt in choosing them. */
export interface ChosenDynamics {
  readonly problem: SurveyedProblem;
  /** The problem's, perhaps in a form that settles sooner. */
  readonly standard: StandardForm;
  readonly dynamics: Dynamics;
  readonly parameters: Record<string, number>;
  readonly warnings: readonly Warning[];
  /** Where real parts make the dynamics depart from those stated. */
  readonly limits?: readonly Limit[];
  readonly noOptimum?: NoOptimum;
  /** Where a run without an end time stops, if it is known that it will not settle. */
  readonly giveUpAt?: number;
  /** The multiplications that a run to the point of settling may need. */
  readonly budget?: number;
}

/** Long enough to show the drift of a problem that has no optimum, and short enough not to overflow. */
const DRIFT_TIME = 10;
/** An accurate run takes more steps than a trial, above all across kinks. */
const WORK_PER_TRIAL = 50;

async function asStated(problem: SurveyedProblem, stated: StatedDynamics, effort: Effort): Promise<ChosenDynamics> {
  const { standard } = problem;
  const { alpha, beta, t0, mu0, muMin, tHold, antiWindup = 0 } = stated;
  refuseOverflowingTerm(standard);
  const noOptimum = await noOptimumAt(problem, declaredValues(standard), effort);
  const parameters = {
    alpha,
    ...(standard.model.coupling !== 'resource' && { beta }),
    ...(!isSmooth(standard) && { mu0, muMin }),
    ...(tHold !== undefined && { tHold }),
    antiWindup,
  };
  const run = noOptimum === 'unbounded' ? withProjections(standard) : standard;
  const giveUpAt = noOptimum && t0 + DRIFT_TIME;
  return {
    problem,
    standard: run,
    dynamics: statedDynamics(run, stated),
    parameters,
    warnings: run === standard ? [] : [{ code: 'mirror-replaced', cause: 'overflow' }],
    noOptimum,
    giveUpAt,
  };
}

/** The least and the greatest of some values, under names that end in Min and Max. */
function range(name: string, lists: readonly Float64Array[]): Record<string, number> {
  const values = lists.flatMap((list) => [...list]);
  if (values.length === 0) return {};
  return {
    [`${name}Min`]: values.reduce((least, value) => Math.min(least, value)),
    [`${name}Max`]: values.reduce((most, value) => Math.max(most, value)),
  };
}

async function tuneForParts(problem: SurveyedProblem, instance: StandardForm, effort: Effort): Promise<Tuning> {
  const tuning = await tuneForRanges(problem, instance, effort);
  const standard = withProjections(tuning.standard, (placed) => outgrowsLogarithm(placed, tuning.trial.waveform));
  if (standard === tuning.standard) return tuning;
  const again = await tuneForRanges(problem, { ...instance, sets: standard.sets }, effort);
  const replaced = { code: 'mirror-replaced', cause: 'logarithm-range' } as const;
  return { ...again, warnings: [...tuning.warnings, replaced, ...again.warnings] };
}

function asTuned(problem: SurveyedProblem, tuning: Tuning): ChosenDynamics {
  const { standard, dynamics, gains, trial, trials, noOptimum, warnings } = tuning;
  const { kinks } = standard;
  // The width over which a kink's price goes from one limit to the other, while v stands still.
  const widths = kinks ? [kinks.upper.map((most, k) => (most - kinks.lower[k]) / dynamics.penalty[kinks.at + k])] : [];
  const parameters = {
    slow: gains.slow,
    fast: 1,
    tHold: 0,
    antiWindup: dynamics.antiWindup,
    ...range('primalGain', [dynamics.primalGain]),
    ...range('dualGain', [dynamics.dualGain]),
    ...range('beta', [dynamics.penalty]),
    ...range('mu', widths),
  };
  const chosen = { problem, standard, dynamics, parameters, warnings, noOptimum };
  if (noOptimum) return { ...chosen, giveUpAt: Math.max(trial.time, 1) };
  if (trial.settled) return { ...chosen, budget: WORK_PER_TRIAL * trial.work };
  return {
    ...chosen,
    warnings: [...warnings, { code: 'tuning-unsettled', trials }],
    giveUpAt: Math.max(trial.time, 1),
  };
}

/** `closer` asks tuning for a tighter tolerance than that of the settings. */
export async function chooseDynamics(
  problem: SurveyedProblem,
  stated: StatedDynamics | undefined,
  settings: PlanSettings,
  closer?: Omit<Effort, 'control'>,
): Promise<ChosenDynamics> {
  const { standard } = problem;
  const board = settings.boardTolerance !== undefined;
  const effort = { tolerance: settings.tol, ...closer, control: settings.control('tuning') };
  const [possible, limits] = stated && board ? withinParts(standard, stated) : [stated, []];
  const chosen = possible
    ? await asStated(problem, possible, effort)
    : asTuned(problem, await (board ? tuneForParts : tuneForRanges)(problem, standard, effort));
  return board ? { ...chosen, dynamics: withPartFloors(chosen.standard, chosen.dynamics), limits } : chosen;
}
