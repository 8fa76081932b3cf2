// The rows that the paper does not have: convex inequalities and cones.
import { forEachInRow, rowDot, SparseBuilder } from '../base/linalg/sparse.js';
import { clamp, largest } from '../base/linalg/vector.js';
import type { StandardForm } from './standard-form.js';

/**
 * Projects (t, r), which starts at `values[at]`, onto |r| <= t. A circuit divides by |r|, but never by less than
 * `floor`. That changes nothing unless t and |r| are both below it.
 */
export function projectCone(values: Float64Array, at: number, size: number, floor = 0): void {
  let squares = 0;
  for (let k = at + 1; k < at + size; k++) squares += values[k] * values[k];
  const [t, divisor] = [values[at], Math.max(Math.sqrt(squares), floor, Number.MIN_VALUE)];
  const kept = clamp((1 + t / divisor) / 2, 0, 1);
  values[at] = Math.max(t, (t + squares / divisor) / 2, 0);
  for (let k = at + 1; k < at + size; k++) values[k] *= kept;
}

/** Moves the one-sided rows' entries, in place, to the nearest that prices may have. Row i is at `perRow[i + shift]`. */
export function projectPrices(
  { b, equalityRows, cones, kinks }: StandardForm,
  perRow: Float64Array,
  shift = 0,
  floors?: Float64Array,
): Float64Array {
  const end = kinks?.at ?? b.length;
  for (let i = equalityRows, next = 0; i < end; i++) {
    if (next < cones.length && cones[next].at === i) {
      projectCone(perRow, i + shift, cones[next].size, floors?.[next]);
      i += cones[next++].size - 1;
    } else if (perRow[i + shift] < 0) perRow[i + shift] = 0;
  }
  for (let k = 0, at = end + shift; kinks && k < kinks.lower.length; k++, at++) {
    perRow[at] = clamp(perRow[at], kinks.lower[k], kinks.upper[k]);
  }
  return perRow;
}

/** Leaves, in place, the part of each residual that breaks its row. These are also the directions in which prices can grow for ever. */
export function brokenPart(standard: StandardForm, perRow: Float64Array): Float64Array {
  return projectPrices(standard, perRow).fill(0, standard.kinks?.at ?? perRow.length);
}

/** What each kink adds to the objective, given all rows' residuals. */
export function kinkCosts({ kinks }: StandardForm, residual: Float64Array): Float64Array {
  if (!kinks) return new Float64Array();
  return residual.subarray(kinks.at).map((r, k) => r * (r > 0 ? kinks.upper[k] : kinks.lower[k]));
}

/**
 * The residuals, each one-sided row with the slack that suits it best where a unit of its multiplier moves it by `give`.
 * At an optimum they are all 0.
 */
export function withBestSlack(
  standard: StandardForm,
  residual: Float64Array,
  lambda: Float64Array,
  give: Float64Array,
): Float64Array {
  const prices = projectPrices(
    standard,
    lambda.map((own, i) => own + residual[i] / give[i]),
  );
  return residual.map((value, i) => (i < standard.equalityRows ? value : give[i] * (prices[i] - lambda[i])));
}

/** Raises the entries of each cone to their largest, in place. */
export function sharedInCones({ cones }: StandardForm, perRow: Float64Array): Float64Array {
  for (const { at, size } of cones) perRow.fill(largest(perRow.subarray(at, at + size)), at, at + size);
  return perRow;
}

/** The problem with each curved row replaced by its tangent at x. It has the same optimality conditions there. */
export function linearised(standard: StandardForm, x: Float64Array): StandardForm {
  if (standard.rowLosses.length === 0) return standard;
  const jacobian = new SparseBuilder();
  jacobian.addBlock(0, 0, standard.A);
  const levels = standard.b.slice();
  for (const { loss, A, b, weight, row } of standard.rowLosses) {
    b.forEach((level, i) => {
      const sum = rowDot(A, i, x);
      const slope = loss.slope(sum - level, 0);
      levels[row[i]] -= weight[i] * (loss.value(sum - level) - slope * sum);
      forEachInRow(A, i, (j, value) => jacobian.add(row[i], j, weight[i] * slope * value));
    });
  }
  const A = jacobian.build(levels.length, standard.A.columns);
  return { ...standard, A, b: levels, rowLosses: [], units: { ...standard.units, rowResidual: [] } };
}
