import { clamp } from '../../../base/linalg/vector.js';
import { rounded } from '../../../base/text.js';
import type { Atom } from '../../../model/atoms/atom.js';

/** The ends may be infinite. */
export type Interval = readonly [least: number, most: number];

export const EVERYWHERE: Interval = [-Infinity, Infinity];

const BISECTIONS = 200;
const WIDEST_SEARCH = 1e6;

export function intervalProduct([a, b]: Interval, [c, d]: Interval): Interval {
  // Zero times an infinite end is zero.
  const corners = [a * c || 0, a * d || 0, b * c || 0, b * d || 0];
  return [Math.min(...corners), Math.max(...corners)];
}

export function intervalText([least, most]: Interval): string {
  return `from ${rounded(least, 6)} to ${rounded(most, 6)}`;
}

/** Whether the atom never falls from this argument on. */
export function risesFrom(atom: Atom, least: number): boolean {
  return atom.slopeLimits[0] >= 0 || (Number.isFinite(least) && atom.slope(least, 0) >= 0);
}

/** Whether the atom never rises up to this argument. */
export function fallsUpTo(atom: Atom, most: number): boolean {
  return atom.slopeLimits[1] <= 0 || (Number.isFinite(most) && atom.slope(most, 0) <= 0);
}

/** The atom's values on the part of an interval that lies in its domain. */
export function atomRange(atom: Atom, range: Interval): Interval {
  const [least, most] = atom.hasDomain ? range.map((end) => Math.max(end, 0)) : range;
  const [first, last] = [least, most].map((end) => {
    const value = atom.value(end);
    return Number.isNaN(value) ? atom.value(clamp(end, -Number.MAX_VALUE, Number.MAX_VALUE)) : value;
  });
  if (risesFrom(atom, least)) return [first, last];
  if (fallsUpTo(atom, most)) return [last, first];
  return [atom.value(lowestPoint(atom)), Math.max(first, last)];
}

/** Of an atom whose slope changes its sign. */
function lowestPoint(atom: Atom): number {
  if (atom.slope(0, 0) === 0) return 0;
  let [below, above] = [atom.hasDomain ? 0 : -WIDEST_SEARCH, WIDEST_SEARCH];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (below + above) / 2;
    if (atom.slope(middle, 0) < 0) below = middle;
    else above = middle;
  }
  return above;
}
