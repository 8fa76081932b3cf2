import { clamp } from '../../base/linalg/vector.js';
import type { Atom } from './atom.js';

/** The atom within its limits, and beyond them its tangent there. It stays convex, and its slope stays bounded. */
export function straightBeyond<Type extends string>(
  exact: Atom<Type>,
  limits: Pick<Atom, 'floor' | 'ceiling'>,
): Atom<Type> {
  const { floor = -Infinity, ceiling = Infinity } = limits;
  const held = (r: number): number => clamp(r, floor, ceiling);
  const slope = (r: number): number => exact.slope(held(r), 0);
  return {
    ...exact,
    ...limits,
    value: (r) => (r === held(r) ? exact.value(r) : exact.value(held(r)) + slope(r) * (r - held(r))),
    slope,
    slopes(r) {
      for (let i = 0; i < r.length; i++) r[i] = held(r[i]);
      if (exact.slopes !== 'line') exact.slopes(r);
    },
    // A run that is beyond a limit will cross it, so tuning must allow for the bend there.
    curvature: (r) => exact.curvature(held(r), 0),
    slopeLimits: [
      floor > -Infinity ? slope(floor) : exact.slopeLimits[0],
      ceiling < Infinity ? slope(ceiling) : exact.slopeLimits[1],
    ],
    floored: undefined,
    capped: undefined,
    exact,
  };
}
