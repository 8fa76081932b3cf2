import { boxSet } from '../model/sets/box.js';
import type { PlacedSet, StandardForm } from './standard-form.js';

/** A variable that has fallen to this share of its start and of its unit is taken to be heading for 0. */
const NEAR_BOUNDARY = 0.1;

/** The same problem with a projection in place of each entropy or Burg mirror that is `chosen`. */
export function withProjections(
  standard: StandardForm,
  chosen: (placed: PlacedSet) => boolean = () => true,
): StandardForm {
  const sets = standard.sets.map((placed) => {
    const { set, at } = placed;
    return set.mirrorSlope && set.bounds && chosen(placed)
      ? { at, set: boxSet(set.bounds.lower, set.bounds.upper) }
      : placed;
  });
  return sets.some((placed, index) => placed !== standard.sets[index]) ? { ...standard, sets } : standard;
}

/** The Burg mirror nears its boundary only as 1/t. Where `end` heads there, a projection onto the same set replaces it. */
export function projectStalledBurg(standard: StandardForm, end: Float64Array): StandardForm | undefined {
  const isNear = (j: number): boolean =>
    end[j] < NEAR_BOUNDARY * Math.max(standard.start[j], standard.units.variable[j]);
  const projected = withProjections(
    standard,
    ({ set, at }) => set.type === 'burg' && set.bounds.lower.some((_, k) => isNear(at + k)),
  );
  return projected === standard ? undefined : projected;
}
