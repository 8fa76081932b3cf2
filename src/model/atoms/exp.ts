import type { Atom } from './atom.js';
import { straightBeyond } from './tangent.js';

export const exp: Atom<'exp'> = {
  type: 'exp',
  call: { name: 'exp' },
  notation: (r) => `exp(${r})`,
  value: Math.exp,
  slope: Math.exp,
  slopes(r) {
    for (let i = 0; i < r.length; i++) r[i] = exp.slope(r[i], 0);
  },
  curvature: Math.exp,
  slopeLimits: [0, Infinity],
  kinked: false,
  homogeneous: false,
  capped: (ceiling) => straightBeyond(exp, { ceiling }),
};
