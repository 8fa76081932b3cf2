import type { StandardForm } from './standard-form.js';

/** Undoes `standardRows` for the multipliers: one for each of the user's constraints, whatever became of it. */
export function userMultipliers(
  { multipliers }: StandardForm,
  lambda: Float64Array,
  reducedCost: Float64Array,
): number[] {
  return multipliers.map(({ source }) => {
    if (source.kind === 'row') return lambda[source.row];
    if (source.kind === 'zero') return 0;
    // What is left of the gradient presses the variable against one of its bounds.
    const pressure = reducedCost[source.variable];
    return (pressure > 0 ? source.setsLower : source.setsUpper) ? 0 - pressure / source.coefficient : 0;
  });
}
