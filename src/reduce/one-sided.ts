// The rows that the paper does not have: convex inequalities and cones.
import { forEachInRow, rowDot, SparseBuilder } from '../base/linalg/sparse.js';
import { largest } from '../base/linalg/vector.js';
import type { Cone, StandardForm } from './standard-form.js';

/**
 * Projects (t, r), which starts at `values[at]`, onto |r| <= t. A circuit divides by |r|, so there |r| counts as at least
 * `floor`. That changes nothing unless t and |r| are both below it.
 */
export function projectCone(values: Float64Array, at: number, size: number, floor = 0): void {
  let squares = 0;
  for (let k = at + 1; k < at + size; k++) squares += values[k] * values[k];
  const [t, radius] = [values[at], Math.max(Math.sqrt(squares), floor)];
  if (radius <= t) return;
  const kept = radius <= -t ? 0 : (1 + t / radius) / 2;
  values[at] = kept * radius;
  for (let k = at + 1; k < at + size; k++) values[k] *= kept;
}

/**
 * Moves the one-sided rows' entries, in place, to the nearest that multipliers may have. Of residuals, that leaves by how
 * much each row is broken. Row i is at `perRow[i + shift]`.
 */
export function projectPrices(
  { b, equalityRows, cones }: StandardForm,
  perRow: Float64Array,
  shift = 0,
  floors?: Float64Array,
): Float64Array {
  let next = 0;
  for (let i = equalityRows; i < b.length; i++) {
    const cone: Cone | undefined = cones[next];
    if (cone?.at === i) {
      projectCone(perRow, i + shift, cone.size, floors?.[next]);
      i += cone.size - 1;
      next++;
    } else if (perRow[i + shift] < 0) perRow[i + shift] = 0;
  }
  return perRow;
}

/** The residuals with the slack that suits them best, where a multiplier pulls each by `pull`. Both are then 0 at an optimum. */
export function withBestSlack(standard: StandardForm, residual: Float64Array, pull: Float64Array): Float64Array {
  const pulled = projectPrices(
    standard,
    residual.map((value, i) => value + pull[i]),
  );
  return residual.map((value, i) => (i < standard.equalityRows ? value : pulled[i] - pull[i]));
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
