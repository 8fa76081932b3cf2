import { rowDot } from '../../base/linalg/sparse.js';
import { dot, largest } from '../../base/linalg/vector.js';
import type { StandardForm } from '../../reduce/standard-form.js';

/** Smoothing costs the objective at most this share of the width, per unit of weight. */
const COST_PER_WIDTH = 1 / 8;
/** The share of the tolerance that it may use. */
const ALLOWANCE = 0.5;
/** It also moves x by about the width, which must stay within this many tolerances. */
const WIDEST = 4;
/** Kinks limit the gains to about mu / slow. Below mu = this * slow^2, crossing the set takes longer than settling. */
const WIDTH_PER_SLOW_SQUARED = 0.1;

/** How far the user's variables reach, in their units. A slack may be huge only because its bound is far off. */
function reachOf(standard: StandardForm, end: Float64Array): number {
  const reach = standard.units.variable.map(
    (unit, j) => Math.max(Math.abs(end[j]), Math.abs(standard.start[j])) / unit,
  );
  return Math.max(largest(reach.subarray(0, standard.userSize)), 1e-3);
}

/** The widest smoothing that leaves a run which ends near `end` within the tolerance. */
export function finalSmoothing(
  standard: StandardForm,
  end: Float64Array,
  objectiveSize: number,
  tolerance: number,
): number {
  const weight = standard.losses.reduce(
    (sum, { loss, weight }, group) => sum + (loss.kinked ? dot(weight, standard.units.residual[group]) : 0),
    0,
  );
  return tolerance * Math.min(WIDEST * reachOf(standard, end), (ALLOWANCE * objectiveSize) / (COST_PER_WIDTH * weight));
}

/**
 * Whether `end` rests on a kink that is smoothed too widely. Where the optimum only just reaches a kink, the objective
 * hardly shows it, but x is off by about the width.
 */
export function isBlurred(standard: StandardForm, end: Float64Array, mu: number, tolerance: number): boolean {
  if (mu <= 2 * WIDEST * tolerance * reachOf(standard, end)) return false;
  return standard.losses.some(
    ({ loss, A, b }, group) =>
      loss.kinked &&
      b.some((target, i) => loss.curvature(rowDot(A, i, end) - target, mu * standard.units.residual[group][i]) > 0),
  );
}

/** The narrowest smoothing with which a short trial still gets somewhere. */
export function trialSmoothing(standard: StandardForm, end: Float64Array, slow: number): number {
  return WIDTH_PER_SLOW_SQUARED * slow ** 2 * reachOf(standard, end);
}
