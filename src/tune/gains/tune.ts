import type { RunControl } from '../../../sim/control.js';
import type { Warning } from '../../base/warning.js';
import { exactVerdict } from '../../certify/exact-verdict.js';
import { NoOptimumProver, type NoOptimum } from '../../certify/no-optimum.js';
import type { Dynamics } from '../../dynamics/dynamics.js';
import { stepCost } from '../../dynamics/reference.js';
import type { SurveyedProblem } from '../../optimum/index.js';
import { atInputs } from '../../reduce/input-schedule.js';
import { priceKinks, straightenKinks } from '../../reduce/kinks.js';
import { projectStalledBurg, withProjections } from '../../reduce/projections.js';
import type { StandardForm } from '../../reduce/standard-form.js';
import { tunedDynamics } from './gains.js';
import { FIRST_HORIZON, refuseOverflow, search, type Found } from './search.js';
import { trialCost } from './trial.js';

export interface Tuning extends Found {
  /** The same problem, perhaps in a form that settles sooner. */
  readonly standard: StandardForm;
  readonly dynamics: Dynamics;
  readonly warnings: readonly Warning[];
}

/** Budgets, in multiplications. A large problem gets a number of steps instead. */
const BUDGET = 1.2e10;
const FEWEST_STEPS = 2000;
const IMPROVING_BUDGET = 4e8;
/** For trials that only have to show how a problem without an optimum drifts. */
export const BRIEF = { budget: 2e8, longest: 5000 };
/** The time constants within which a Burg mirror has to settle, if its optimum is on the boundary. */
const BURG_PATIENCE = 1000;

export interface Effort {
  readonly tolerance: number;
  /** Multiplications, if fewer than usual may be spent on getting a trial to settle. */
  readonly budget?: number;
  /** No trial is longer, in time constants. */
  readonly longest?: number;
  readonly control: RunControl;
}

/** Chooses frozen gains under which the circuit settles soon. The choice depends on the problem and `tolerance` alone. */
export async function tune(stated: StandardForm, { tolerance, budget, longest, control }: Effort): Promise<Tuning> {
  let standard = priceKinks(straightenKinks(stated));
  const limits = {
    tolerance,
    control,
    budget: budget ?? Math.max(BUDGET, FEWEST_STEPS * stepCost(standard)),
    improvingBudget: IMPROVING_BUDGET,
    longest,
  };
  const warnings: Warning[] = [];
  const projected = withProjections(standard);
  if (projected !== standard && (await proveNoOptimum(standard, tolerance, control)) === 'unbounded') {
    standard = projected;
    warnings.push({ code: 'mirror-replaced', cause: 'overflow' });
  }
  const hasBurg = standard.sets.some(({ set }) => set.type === 'burg');
  let found = await search(standard, {
    ...limits,
    longest: hasBurg ? BURG_PATIENCE : longest,
  });
  if (hasBurg && !found.trial.settled && !found.noOptimum) {
    const unstalled = projectStalledBurg(
      standard,
      found.trial.waveform.samples[found.trial.waveform.samples.length - 1],
    );
    if (unstalled) warnings.push({ code: 'mirror-replaced', cause: 'slow-boundary' });
    standard = unstalled ?? standard;
    found = await search(standard, limits);
  }
  return { ...found, standard, dynamics: tunedDynamics(standard, found.gains), warnings };
}

/** Whether a few tuned trials prove the problem infeasible or unbounded. The paper's gains would take far longer. */
export async function proveNoOptimum(
  stated: StandardForm,
  tolerance: number,
  control: RunControl,
): Promise<NoOptimum | undefined> {
  if (trialCost(stated, FIRST_HORIZON) > BRIEF.budget) return undefined;
  const standard = priceKinks(withProjections(stated));
  refuseOverflow(standard);
  if (new NoOptimumProver(standard, tolerance).provesOptimum()) return undefined;
  return (await search(standard, { ...BRIEF, tolerance, control, improvingBudget: 0 })).noOptimum;
}

/** The same at some values of the inputs. Trials are needed only where the exact solver cannot tell. */
export async function noOptimumAt(
  problem: SurveyedProblem,
  values: readonly number[],
  { tolerance, control }: Effort,
): Promise<NoOptimum | undefined> {
  const verdict = exactVerdict(problem, values);
  if (verdict) return verdict === 'optimal' ? undefined : verdict;
  return proveNoOptimum(atInputs(problem.standard, values), tolerance, control);
}
