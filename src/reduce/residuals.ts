import { multiply, rowDot } from '../base/linalg/sparse.js';
import { brokenPart } from './one-sided.js';
import type { StandardForm } from './standard-form.js';

/** Replaces each agent's entry for a resource by the sum over all agents, times `factor`. */
export function poolResources({ L, model }: StandardForm, perRow: Float64Array, factor = 1): Float64Array {
  const resources = L.rows / model.agents.length;
  const sums = new Float64Array(resources);
  for (let i = 0; i < L.rows; i++) sums[i % resources] += perRow[i];
  const pooled = perRow.slice();
  for (let i = 0; i < L.rows; i++) pooled[i] = factor * sums[i % resources];
  return pooled;
}

/** Each row's value less its level. Agents share a resource's residual, so each of its rows holds an equal part. */
export function rowResiduals(standard: StandardForm, x: Float64Array): Float64Array {
  const own = multiply(standard.A, x);
  for (let i = 0; i < own.length; i++) own[i] -= standard.b[i];
  for (const { loss, A, b, weight, row } of standard.rowLosses) {
    for (let i = 0; i < b.length; i++) own[row[i]] += weight[i] * loss.value(rowDot(A, i, x) - b[i]);
  }
  return standard.L.rows > 0 ? agreed(standard, own) : own;
}

/** By how much x breaks each row. */
export function rowMisses(standard: StandardForm, x: Float64Array): Float64Array {
  return brokenPart(standard, rowResiduals(standard, x));
}

/** Replaces the agents' own values for a resource by their mean. */
export function agreed(standard: StandardForm, perRow: Float64Array): Float64Array {
  return poolResources(standard, perRow, 1 / standard.model.agents.length);
}

/** For consensus, how far apart the agents are on each coordinate; otherwise empty. */
export function disagreement({ model, userSize }: StandardForm, x: Float64Array): Float64Array {
  const width = model.coupling === 'consensus' ? userSize / model.agents.length : 0;
  return Float64Array.from({ length: width }, (_, k) => {
    let [least, most] = [x[k], x[k]];
    for (let j = k; j < userSize; j += width) [least, most] = [Math.min(least, x[j]), Math.max(most, x[j])];
    return most - least;
  });
}
