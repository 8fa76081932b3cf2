import type { Goal } from '../certify/until-settled.js';
import { Target } from '../optimum/target.js';
import type { ChosenDynamics } from './choose-dynamics.js';
import type { PlanSettings } from './settings.js';

/** The share of its tolerance by which an exact engine's run may end off. The rest is for ngspice's own error. */
const IDEAL_SHARE = 0.7;

/** A board's dynamics have only their share of its tolerance to begin with. */
export function allowedError({ tol, boardTolerance }: PlanSettings): number {
  return boardTolerance === undefined ? IDEAL_SHARE * tol : tol;
}

/** When a run at these values may stop. Under the paper's gains, each further digit would cost ten times the work. */
export function goalAt({ problem, dynamics }: ChosenDynamics, values: readonly number[], settings: PlanSettings): Goal {
  if (dynamics.schedule.kind === 'paper') return { tolerance: settings.tol };
  const nearest = (sample: Float64Array): Target | undefined => Target.nearest(problem, values, sample);
  return { tolerance: settings.tol, accuracy: { allowed: allowedError(settings), nearest } };
}
