import { diagonal, forEachEntry, rowDot } from '../base/linalg/sparse.js';
import { kinkCosts } from './one-sided.js';
import { rowResiduals } from './residuals.js';
import type { StandardForm } from './standard-form.js';

/** The minimised function at x, without smoothing. */
export function minimisedValue(standard: StandardForm, x: Float64Array): number {
  const { constant, c, P, losses, kinks } = standard;
  let sum = constant;
  if (kinks) for (const cost of kinkCosts(standard, rowResiduals(standard, x))) sum += cost;
  for (let j = 0; j < c.length; j++) sum += x[j] * (c[j] + rowDot(P, j, x) / 2);
  for (const { loss, A, b, weight } of losses) {
    for (let i = 0; i < b.length; i++) sum += weight[i] * loss.value(rowDot(A, i, x) - b[i]);
  }
  return sum;
}

/** The objective as the user wrote it. */
export function objectiveValue(standard: StandardForm, x: Float64Array): number {
  return standard.model.sense === 'maximize' ? 0 - minimisedValue(standard, x) : minimisedValue(standard, x);
}

/** The objective's second derivative in each variable, with every smooth loss at a residual of 0, or a power at its unit. */
export function objectiveCurvature({ P, losses, units }: StandardForm): Float64Array {
  const curvature = diagonal(P);
  losses.forEach(({ loss, A, weight }, group) => {
    const bend = (i: number): number => loss.curvature(loss.exponent === undefined ? 0 : units.residual[group][i], 0);
    if (!loss.kinked) forEachEntry(A, (i, j, value) => (curvature[j] += weight[i] * bend(i) * value ** 2));
  });
  return curvature;
}
