import type { Atom } from './atom.js';
import { straightBeyond } from './tangent.js';

export const neglog: Atom<'neglog'> = {
  type: 'neglog',
  notation: (r) => `−log(${r})`,
  value: (r) => -Math.log(r),
  slope: (r) => -1 / r,
  slopes(r) {
    for (let i = 0; i < r.length; i++) r[i] = -1 / r[i];
  },
  curvature: (r) => 1 / (r * r),
  slopeLimits: [-Infinity, 0],
  kinked: false,
  homogeneous: true,
  exponent: 0,
  hasDomain: true,
  floored: (floor) => straightBeyond(neglog, { floor }),
};
