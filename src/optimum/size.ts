import { largest } from '../base/linalg/vector.js';
import type { Model } from '../model/model.js';
import { sizeOfShape } from '../model/named-values.js';
import type { StandardForm } from '../reduce/standard-form.js';

/** An optimum below this share of its unit is 0. */
const ZERO = 1e-6;

/** A variable that stays at 0 has only its unit to be measured against. */
export function sizeOrUnit(distance: number, unit: number): number {
  return distance > ZERO * unit ? distance : unit;
}

/** For each array of variables, the indices of its entries in x. */
export function arrayEntries({ agents }: Model): number[][] {
  let end = 0;
  return agents.flatMap(({ names, arrays = [] }) => {
    const first = (end += names.length) - names.length;
    return arrays.map(({ at, shape }) => Array.from({ length: sizeOfShape(shape) }, (_, k) => first + at + k));
  });
}

/**
 * The span that each variable has to cover, given how far its optima are from its offset. A shifted one covers at least
 * its width. If it has none, its shift only helps the arithmetic, and it counts in full. An array's entries share the
 * largest of their distances, or half a width; they take a unit only if all stay at 0.
 */
export function sizesOf(
  { model, offset, units }: StandardForm,
  distance: Float64Array,
  width: Float64Array,
): Float64Array {
  const shifted = (j: number, share: number): number => Math.max(distance[j], share * width[j] || Math.abs(offset[j]));
  const sizes = offset.map((own, j) => (own === 0 ? sizeOrUnit(distance[j], units.variable[j]) : shifted(j, 1)));
  for (const members of arrayEntries(model)) {
    const reached = members.map((j) => (offset[j] !== 0 ? shifted(j, 1 / 2) : sizes[j] === distance[j] ? sizes[j] : 0));
    sizes.fill(largest(reached) || largest(members.map((j) => sizes[j])), members[0], members[0] + members.length);
  }
  return sizes;
}
