import type { Atom } from './atom.js';

export const logistic: Atom<'logistic'> = {
  type: 'logistic',
  call: { name: 'softplus', isMirrored: true },
  notation: (r) => `log(1 + exp(−(${r})))`,
  // log(1 + exp(-r)), arranged so that no exponential overflows
  value: (r) => Math.max(-r, 0) + Math.log1p(Math.exp(-Math.abs(r))),
  slope: (r) => -1 / (1 + Math.exp(r)),
  slopes(r) {
    for (let i = 0; i < r.length; i++) r[i] = logistic.slope(r[i], 0);
  },
  curvature: (r) => 1 / (2 + 2 * Math.cosh(r)),
  slopeLimits: [-1, 0],
  kinked: false,
  homogeneous: false,
};
