import { forEachEntry, forEachInRow, multiply, multiplyTransposed } from '../base/linalg/sparse.js';
import { clamp, largest } from '../base/linalg/vector.js';
import { smoothingAt, type Dynamics } from '../dynamics/dynamics.js';
import { layoutOf } from '../dynamics/state.js';
import { outputGap } from '../reduce/conditioning/output-gap.js';
import { minimisedValue } from '../reduce/objective.js';
import { brokenPart, kinkCosts, linearised, projectPrices, sharedInCones, withBestSlack } from '../reduce/one-sided.js';
import { agreed, disagreement, rowResiduals } from '../reduce/residuals.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { Infeasibility } from './infeasibility.js';
import { refineSlopes } from './refine-slopes.js';
import { kinkGap, lossSlopes, projectedStep, type Stationarity } from './stationarity.js';

/** How nearly a point meets the KKT conditions of the user's problem, with nothing smoothed. */
export interface Certificate {
  /** The largest violation of a constraint, in its own units. */
  readonly primal: number;
  /** The largest entry of the Lagrangian's gradient that the set does not absorb, in the user's units. */
  readonly dual: number;
  /** A bound on the objective's error, valid if no variable is further from the optimum than its own size. */
  readonly gap: number;
  /** The largest of the three, each divided by the size of what it is made of. It is compared with the tolerance. */
  readonly error: number;
  /** What `error` would be without the part of the gap that is due to smoothing. */
  readonly smoothedError: number;
  /** The multipliers that it rests on, and the part of the Lagrangian's gradient with them that the sets absorb. */
  readonly lambda: Float64Array;
  readonly reducedCost: Float64Array;
  /** What each variable's errors are measured against. */
  readonly size: Float64Array;
  /** What the gap is measured against. */
  readonly objectiveSize: number;
}

/** A quantity that ends near 0 is measured against this share of its unit. */
const ZERO_SHARE = 0.25;
/** Units are only estimates, so they follow the largest of the quantities, within these limits. */
const [LEAST_STRETCH, MOST_STRETCH] = [1e-3, 30];

/** A slack counts as at most this many times its row's other terms, or a bound of 1e9 would set the row's scale. */
const LARGEST_SLACK = 10;

/** Each |value|, raised to a floor that follows `unit`; and the factor by which the units were stretched. */
function sizesOf(
  standard: StandardForm,
  values: Float64Array,
  unit: Float64Array,
  most: number,
): [Float64Array, number] {
  const stretch = clamp(
    largest(unit.map((one, j) => (j < standard.userSize ? values[j] / one : 0))),
    LEAST_STRETCH,
    most,
  );
  const sizes = unit.map((one, j) => Math.max(Math.abs(values[j]), ZERO_SHARE * stretch * one));
  for (const { set, at } of standard.sets) {
    if (!set.bounds) sizes.fill(largest(sizes.subarray(at, at + set.size)), at, at + set.size);
  }
  return [sizes, stretch];
}

/** The largest violation of a constraint, as it is and relative to the constraint's largest term. */
function feasibility(
  standard: StandardForm,
  x: Float64Array,
  residual: Float64Array,
  size: Float64Array,
): [number, number] {
  const terms = standard.b.map(Math.abs);
  for (let i = 0; i < terms.length; i++) {
    forEachInRow(standard.A, i, (j, value) => (terms[i] = Math.max(terms[i], Math.abs(value) * size[j])));
  }
  const rowSize = sharedInCones(standard, agreed(standard, terms));
  const spread = disagreement(standard, x);
  const agents = standard.model.agents.length;
  return [
    Math.max(largest(residual.map((value, i) => (i < standard.L.rows ? agents * value : value))), largest(spread)),
    Math.max(
      largest(residual.map((value, i) => (value === 0 ? 0 : value / rowSize[i]))),
      largest(spread.map((value, k) => value / size[k])),
    ),
  ];
}

/**
 * How far a one-sided row is from having either no room or no multiplier, relative to its size. A multiplier counts by
 * how far it would move its row in one gradient step.
 */
function complementarity(
  standard: StandardForm,
  residual: Float64Array,
  lambda: Float64Array,
  rowSize: Float64Array,
  step: Float64Array,
): number {
  const { A, equalityRows, units } = standard;
  if (equalityRows === A.rows) return 0;
  const give = new Float64Array(A.rows);
  forEachEntry(A, (i, j, value) => (give[i] += value ** 2 * step[j]));
  sharedInCones(standard, give).forEach((own, i) => (give[i] = own || units.row[i] ** 2 / units.objective));
  const misses = withBestSlack(standard, residual, lambda, give).map((value, i) => value / rowSize[i]);
  return largest(misses.subarray(equalityRows));
}

/** Judges one sample of any engine from its x and lambda alone. */
export function certify(curved: StandardForm, dynamics: Dynamics, t: number, sample: Float64Array): Certificate {
  const layout = layoutOf(curved);
  const x = sample.subarray(0, layout.lambda);
  const standard = linearised(curved, x);
  const { units } = standard;
  const lambda = projectPrices(standard, agreed(standard, sample.subarray(layout.lambda, layout.y)));
  const mu = smoothingAt(dynamics, t);
  const slopes = lossSlopes(standard, x, mu);
  const parts = [standard.c, multiply(standard.P, x), multiplyTransposed(standard.A, lambda)];
  standard.losses.forEach(({ A, weight }, group) => {
    parts.push(multiplyTransposed(A, slopes[group].map((slope, i) => slope * weight[i]))); // prettier-ignore
  });
  const reducedCost = new Float64Array(x.length);
  const largestPart = new Float64Array(x.length);
  for (const part of parts) {
    for (let j = 0; j < x.length; j++) {
      reducedCost[j] += part[j];
      largestPart[j] = Math.max(largestPart[j], Math.abs(part[j]));
    }
  }
  for (const { loss, A, b, weight } of standard.losses) {
    // Multiplied out, squares are a quadratic and a linear term, and the second does not vanish at a perfect fit.
    if (loss.type !== 'squares') continue;
    const linear = multiplyTransposed(
      A,
      b.map((target, i) => weight[i] * target),
    );
    linear.forEach((value, j) => (largestPart[j] = Math.max(largestPart[j], Math.abs(value))));
  }

  const [rawSize] = sizesOf(standard, x, units.variable, MOST_STRETCH);
  const infeasibility = new Infeasibility(standard, rawSize);
  const size = rawSize.map((value, j) => Math.min(value, LARGEST_SLACK * infeasibility.size[j]));
  const slopeUnit = units.variable.map((unit) => units.objective / unit);
  const [slopeSize, stretch] = sizesOf(standard, largestPart, slopeUnit, 1);
  const point: Stationarity = {
    x,
    reducedCost,
    slopes,
    step: size.map((value, j) => value / slopeSize[j]),
  };
  const residual = rowResiduals(standard, x);
  const [primal, relativeResidual] = feasibility(standard, x, brokenPart(standard, residual.slice()), rawSize);
  const unpaired = complementarity(standard, residual, lambda, infeasibility.rowSize, point.step);
  const relativePrimal = Math.max(relativeResidual, unpaired, infeasibility.ofInequalities(x) / LARGEST_SLACK);
  refineSlopes(standard, point, mu);

  const move = projectedStep(standard, point);
  const unabsorbed = move.map((value, j) => value / point.step[j]);

  let smoothedGap = 0;
  move.forEach((value, j) => (smoothedGap += reducedCost[j] * value + Math.abs(unabsorbed[j]) * size[j]));
  smoothedGap = Math.abs(smoothedGap);
  const stakes = residual.map((value, i) => lambda[i] * value);
  for (const { at, size } of standard.cones) {
    const sum = stakes.subarray(at, at + size).reduce((all, stake) => all + stake);
    stakes.fill(0, at, at + size)[at] = sum;
  }
  kinkCosts(standard, residual).forEach((cost, k, { length }) => (stakes[stakes.length - length + k] -= cost));
  for (const stake of stakes) smoothedGap += Math.abs(stake);
  smoothedGap += outputGap(curved, x);
  const gap = smoothedGap + kinkGap(standard, point);
  const objectiveSize = Math.max(Math.abs(minimisedValue(standard, x)), Math.min(1, stretch * units.objective));
  const relativeDual = largest(move.map((value, j) => value / size[j]));
  const smoothedError = Math.max(relativePrimal, relativeDual, smoothedGap / objectiveSize);
  const error = Math.max(smoothedError, gap / objectiveSize);
  return {
    primal,
    dual: largest(unabsorbed),
    gap,
    error,
    smoothedError,
    lambda,
    reducedCost: reducedCost.map((value, j) =>
      move[j] === x[j] - (x[j] - point.step[j] * value) ? 0 : value - unabsorbed[j],
    ),
    size,
    objectiveSize,
  };
}
