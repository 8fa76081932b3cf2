import type { Atom } from './atom.js';

/** The atom from `floor` on, and below that its tangent there. It stays convex, and its slope stays bounded. */
export function tangentBelow<Type extends string>(exact: Atom<Type>, floor: number): Atom<Type> {
  const [level, steepest] = [exact.value(floor), exact.slope(floor, 0)];
  return {
    ...exact,
    value: (r) => (r >= floor ? exact.value(r) : level + steepest * (r - floor)),
    slope: (r) => exact.slope(Math.max(r, floor), 0),
    slopes(r) {
      for (let i = 0; i < r.length; i++) r[i] = Math.max(r[i], floor);
      if (exact.slopes !== 'line') exact.slopes(r);
    },
    // A run that is below the floor will cross it, so tuning must allow for the bend there.
    curvature: (r) => exact.curvature(Math.max(r, floor), 0),
    slopeLimits: [steepest, exact.slopeLimits[1]],
    floored: undefined,
    floor,
    exact,
  };
}
