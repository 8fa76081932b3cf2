import type { StandardForm } from '../reduce/standard-form.js';

/** An optimum below this share of its unit is 0. */
const ZERO = 1e-6;

/** A variable that stays at 0 has only its unit to be measured against. */
export function sizeOrUnit(distance: number, unit: number): number {
  return distance > ZERO * unit ? distance : unit;
}

/**
 * The span that each variable has to cover, given how far its optima are from its offset. A shifted one covers at least
 * its width. If it has none, its shift only helps the arithmetic, and it counts in full.
 */
export function sizesOf({ offset, units }: StandardForm, distance: Float64Array, width: Float64Array): Float64Array {
  return offset.map((own, j) =>
    own === 0 ? sizeOrUnit(distance[j], units.variable[j]) : Math.max(distance[j], width[j] || Math.abs(own)),
  );
}
