import { rowDot } from '../base/linalg/sparse.js';
import type { StandardForm } from '../reduce/standard-form.js';

/** A point, the slope chosen for each row of each loss, and the Lagrangian's gradient with those slopes. */
export interface Stationarity {
  readonly x: Float64Array;
  readonly slopes: readonly Float64Array[];
  readonly reducedCost: Float64Array;
  /** The length of a gradient step, per variable. Equal within a set that is not a product of intervals. */
  readonly step: Float64Array;
}

export function lossSlopes(standard: StandardForm, x: Float64Array, mu: number): Float64Array[] {
  return standard.losses.map(({ loss, A, b }) => b.map((target, i) => loss.slope(rowDot(A, i, x) - target, mu)));
}

/** How far a projected gradient step moves x back. It is zero exactly where x is stationary in its set. */
export function projectedStep({ sets }: StandardForm, { x, reducedCost, step }: Stationarity): Float64Array {
  const move = new Float64Array(x.length);
  for (let j = 0; j < x.length; j++) move[j] = x[j] - step[j] * reducedCost[j];
  for (const { set, at } of sets) set.project(move, move, at);
  for (let j = 0; j < x.length; j++) move[j] = x[j] - move[j];
  return move;
}

/** What it costs that the chosen slopes are not quite subgradients of the kinked losses at x. */
export function kinkGap({ losses }: StandardForm, { x, slopes }: Stationarity): number {
  let gap = 0;
  losses.forEach(({ loss, A, b, weight }, group) => {
    for (let i = 0; loss.kinked && i < b.length; i++) {
      const r = rowDot(A, i, x) - b[i];
      gap += weight[i] * (loss.value(r) - slopes[group][i] * r);
    }
  });
  return gap;
}
