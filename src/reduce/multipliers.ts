import { length } from '../base/linalg/vector.js';
import type { MultiplierSource, StandardForm } from './standard-form.js';

/** Undoes `standardRows` for the multipliers: one for each of the user's constraints, whatever became of it. */
export function userMultipliers(
  { multipliers }: StandardForm,
  lambda: Float64Array,
  reducedCost: Float64Array,
): number[] {
  function valueOf(source: MultiplierSource): number {
    if (source.kind === 'row') return lambda[source.row];
    if (source.kind === 'sum') return source.parts.reduce((sum, [part, factor]) => sum + factor * valueOf(part), 0);
    if (source.kind !== 'bound') {
      const force = reducedCost.subarray(source.at, source.at + source.size);
      return source.factor * (source.kind === 'ball' ? length(force) : force.reduce((a, b) => a + b) / source.size) + 0;
    }
    // What is left of the gradient presses the variable against one of its bounds.
    const pressure = reducedCost[source.variable];
    return (pressure > 0 ? source.setsLower : source.setsUpper) ? 0 - pressure / source.coefficient : 0;
  }
  return multipliers.map(({ source }) => valueOf(source));
}
