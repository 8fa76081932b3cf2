import type { Atom } from './atom.js';
import { straightBeyond } from './tangent.js';

export const negentropy: Atom<'negentropy'> = {
  type: 'negentropy',
  notation: (r) => `−entr(${r})`,
  value: (r) => (r === 0 ? 0 : r * Math.log(r)),
  slope: (r) => 1 + Math.log(r),
  slopes(r) {
    for (let i = 0; i < r.length; i++) r[i] = 1 + Math.log(r[i]);
  },
  curvature: (r) => 1 / r,
  slopeLimits: [-Infinity, Infinity],
  kinked: false,
  homogeneous: true,
  exponent: 1,
  hasDomain: true,
  floored: (floor) => straightBeyond(negentropy, { floor }),
};
