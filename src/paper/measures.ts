import { minimisedValue } from '../reduce/objective.js';
import { rowResiduals } from '../reduce/residuals.js';
import type { StandardForm } from '../reduce/standard-form.js';

export function objectiveError(standard: StandardForm, optimum: Float64Array): (sample: Float64Array) => number {
  const least = minimisedValue(standard, optimum);
  return (sample) => Math.abs(minimisedValue(standard, sample) - least);
}

/**
 * How far x is from feasible, by one rule for every circuit: the length of all that it misses, be it a row, agreement
 * between agents (as sqrt(x'Lx)), a shared resource, or a set.
 */
export function violation(standard: StandardForm, sample: Float64Array): number {
  const { L, couplingRows, model, sets } = standard;
  const x = sample.subarray(0, standard.variables.length);
  const nearest = new Float64Array(x.length);
  for (const { set, at } of sets) set.project(x, nearest, at);
  const outside = x.reduce((sum, value, j) => sum + (value - nearest[j]) ** 2, 0);
  const squares = rowResiduals(standard, x).reduce((sum, residual, i) => {
    // Each agent's row holds an equal part of the resource's residual.
    if (i < L.rows) return sum + model.agents.length * residual ** 2;
    return sum + residual * (i < couplingRows ? x[i] : residual);
  }, outside);
  return Math.sqrt(Math.max(squares, 0));
}

/** The largest value from each sample on. Unlike a ringing error itself, it does not depend on where samples fall. */
export function envelope(values: readonly number[]): number[] {
  const peaks = [...values];
  for (let k = peaks.length - 2; k >= 0; k--) peaks[k] = Math.max(peaks[k], peaks[k + 1]);
  return peaks;
}
