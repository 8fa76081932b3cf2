import { filled } from '../../base/linalg/vector.js';
import { boxSet, type Box } from './box.js';

export type Entropy = Omit<Box, 'type'> & { readonly type: 'entropy' };
export type Burg = Omit<Box, 'type'> & { readonly type: 'burg' };

export function orthant(size: number): Box {
  return boxSet(filled(size, 0), filled(size, Infinity));
}

export function entropySet(size: number): Entropy {
  return {
    ...mirroredOrthant(size, (x) => 1 + Math.log(x)),
    type: 'entropy',
    mirror(u, w, at) {
      for (let i = at; i < at + size; i++) w[i] = Math.exp(u[i] - 1);
    },
    mirrorSlope: (w) => w,
  };
}

export function burgSet(size: number): Burg {
  return {
    ...mirroredOrthant(size, (x) => -1 / x),
    type: 'burg',
    mirror(u, w, at) {
      for (let i = at; i < at + size; i++) w[i] = u[i] < 0 ? -1 / u[i] : NaN;
    },
    mirrorSlope: (w) => w * w,
  };
}

function mirroredOrthant(size: number, inverse: (x: number) => number): Omit<Box, 'type' | 'mirror'> {
  return {
    ...orthant(size),
    shifted: undefined,
    dualStart(x, u, at) {
      for (let i = at; i < at + size; i++) u[i] = inverse(x[i]);
    },
    windup(u, w, floor, out, at) {
      for (let i = at; i < at + size; i++) out[i] = w[i] > floor[i] ? 0 : Math.min(u[i] - inverse(floor[i]), 0);
    },
  };
}
