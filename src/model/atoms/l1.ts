import { clamp } from '../../base/linalg/vector.js';
import type { Atom } from './atom.js';

export const l1: Atom<'l1'> = {
  type: 'l1',
  call: { name: 'abs' },
  notation: (r) => `|${r}|`,
  value: Math.abs,
  slope: (r, mu) => (r === 0 ? 0 : clamp((2 * r) / mu, -1, 1)),
  slopes: 'line',
  curvature: (r, mu) => (Math.abs(r) < mu / 2 ? 2 / mu : 0),
  slopeLimits: [-1, 1],
  kinked: true,
  homogeneous: true,
};
