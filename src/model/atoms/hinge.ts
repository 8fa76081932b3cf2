import { clamp } from '../../base/linalg/vector.js';
import type { Atom } from './atom.js';

export const hinge: Atom<'hinge'> = {
  type: 'hinge',
  notation: (r) => `max(0, ${r})`,
  value: (r) => Math.max(r, 0),
  slope: (r, mu) => (r === 0 ? 0.5 : clamp((r + mu) / (2 * mu), 0, 1)),
  slopes: 'line',
  curvature: (r, mu) => (Math.abs(r) < mu ? 1 / (2 * mu) : 0),
  slopeLimits: [0, 1],
  kinked: true,
  homogeneous: true,
};
