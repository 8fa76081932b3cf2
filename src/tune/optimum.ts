import type { RunControl } from '../../sim/control.js';
import { SimulatorError } from '../../sim/errors.js';
import { exactOptimum, OPTIMUM_TOLERANCE } from '../certify/splitting.js';
import { evaluationCost } from '../dynamics/equations.js';
import { layoutOf } from '../dynamics/state.js';
import { inputSteps } from '../reduce/input-schedule.js';
import { priceKinks, straightenKinks } from '../reduce/kinks.js';
import { minimisedValue } from '../reduce/objective.js';
import { projectStalledBurg } from '../reduce/projections.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { FIRST_HORIZON, search } from './gains/search.js';
import { trialCost } from './gains/trial.js';
import type { Plan } from './plan.js';
import type { PlanSettings } from './settings.js';

/** What the report measures the run against. */
export interface Optimum {
  readonly sample: Float64Array;
  readonly source: 'splitting' | 'run' | 'tuned';
  /** The relative error to which it meets the optimality conditions. */
  readonly tolerance: number;
}

/** Multiplications for each method, which is a second or two. */
const BUDGET = 4e8;
/** How many steps the splitting method takes between reports. */
const STEPS_PER_ROUND = 500;
const TUNED_TOLERANCE = 1e-4;

/** Usually far more exact than a circuit, and sooner. It does not scale the problem, so bad units defeat it. */
async function bySplitting(standard: StandardForm, control: RunControl): Promise<Optimum | undefined> {
  const { variable, row, residual, objective } = standard.units;
  const sizes = [variable, row, ...residual].flatMap((units) => [...units].flatMap((unit) => [unit, objective / unit]));
  const tolerance = OPTIMUM_TOLERANCE / sizes.reduce((least, size) => Math.min(least, size), 0.01);
  const rounds = BUDGET / (STEPS_PER_ROUND * evaluationCost(standard));
  const isPlain =
    standard.equalityRows === standard.b.length && standard.losses.every(({ loss }) => loss.exponent === undefined);
  if (!isPlain || rounds < 1 || tolerance > TUNED_TOLERANCE / 100) return undefined;
  const onTime = (round: number): void => {
    if (round > rounds) throw new SimulatorError('over budget');
  };
  try {
    return { sample: await exactOptimum(standard, { ...control, onTime }), source: 'splitting', tolerance };
  } catch (error) {
    if (!(error instanceof SimulatorError) || control.signal?.aborted) throw error;
    return undefined;
  }
}

async function byTuning(stated: StandardForm, control: RunControl): Promise<Optimum | undefined> {
  const standard = priceKinks(
    straightenKinks(projectStalledBurg(stated, new Float64Array(stated.start.length)) ?? stated),
  );
  if (trialCost(standard, FIRST_HORIZON) > BUDGET) return undefined;
  const tolerance = TUNED_TOLERANCE;
  const { settled, waveform } = (await search(standard, { tolerance, control, budget: BUDGET, improvingBudget: 0 }))
    .trial;
  if (!settled) return undefined;
  // The stated dynamics have no prices for their kinks.
  const end = waveform.samples[waveform.samples.length - 1];
  const sample = Float64Array.from([...end.subarray(0, layoutOf(stated).y), ...end.subarray(layoutOf(standard).y)]);
  return { sample, source: 'tuned', tolerance };
}

/**
 * The best optimum that is cheap to find, by other means than the plan's own dynamics. A sweep has no single one.
 * `known` is used where it would take a tuned run to do better.
 */
export async function findOptimum(plan: Plan, settings: PlanSettings, known?: Optimum): Promise<Optimum | undefined> {
  if (plan.sweep || plan.noOptimum) return undefined;
  const [{ standard }] = inputSteps(plan.standard, plan.dynamics.t0, plan.tEnd);
  const control = settings.control('tuning');
  const split = await bySplitting(standard, control);
  if (split && Number.isFinite(minimisedValue(standard, split.sample))) return split;
  return known ?? byTuning(standard, control);
}
