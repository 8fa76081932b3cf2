import type { Atom } from './atom.js';
import { straightBeyond } from './tangent.js';

type Power = Atom<'power'>;

/** Rows are grouped by their atom, so each power is made once. */
const made = new Map<string, Power>();

/** Up to this, a whole power is built from multipliers, which need no floor. */
export const HIGHEST_PRODUCT = 4;

/**
 * r^p, or -r^p for 0 < p < 1. Above 1 it is max(0, r)^p, which needs no domain: |r|^p is the sum of two of those. The
 * exponent is neither 0 nor 1.
 */
export function power(exponent: number, hasDomain = true): Power {
  const key = `${exponent} ${hasDomain}`;
  const atom = made.get(key) ?? (exponent > 1 ? rising(exponent, hasDomain) : falling(exponent));
  made.set(key, atom);
  return atom;
}

function falling(p: number): Power {
  const sign = p > 0 ? -1 : 1;
  const slope = (r: number): number => sign * p * r ** (p - 1);
  const atom: Power = {
    type: 'power',
    notation: (r) => (p === 0.5 ? `−√(${r})` : `${sign < 0 ? '−' : ''}(${r})^${p}`),
    value: (r) => sign * r ** p,
    slope,
    slopes(r) {
      for (let i = 0; i < r.length; i++) r[i] = slope(r[i]);
    },
    curvature: (r) => sign * p * (p - 1) * r ** (p - 2),
    slopeLimits: [-Infinity, 0],
    kinked: false,
    homogeneous: true,
    hasDomain: true,
    exponent: p,
    floored: (floor) => straightBeyond(atom, { floor }),
  };
  return atom;
}

/** From the floor down to 0, the slope falls in a straight line. The value is off there by less than floor^p. */
function rising(p: number, hasDomain: boolean, floor = 0, exact?: Power): Power {
  const slope = (r: number): number => (r > 0 ? p * r * Math.max(r, floor) ** (p - 2) : 0);
  const atom: Power = {
    type: 'power',
    notation: (r) => (hasDomain ? `(${r})^${p}` : `max(0, ${r})^${p}`),
    value: (r) => (slope(r) * r) / p,
    slope,
    slopes(r) {
      for (let i = 0; i < r.length; i++) r[i] = slope(r[i]);
    },
    curvature: (r) => (r < 0 ? 0 : r < floor ? p * floor ** (p - 2) : p * (p - 1) * r ** (p - 2)),
    slopeLimits: [0, Infinity],
    kinked: false,
    homogeneous: true,
    hasDomain,
    exponent: p,
    ...(exact && { floor, exact }),
    ...(!exact &&
      !(Number.isInteger(p) && p <= HIGHEST_PRODUCT) && { floored: (own) => rising(p, hasDomain, own, atom) }),
  };
  return atom;
}
