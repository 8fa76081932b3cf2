import { byProjection, copy, noRay } from './projection.js';
import type { SetOperations } from './set.js';

export interface Ball extends SetOperations {
  readonly type: 'ball';
  readonly center: Float64Array;
  readonly radius: number;
}

export function ballSet(center: Float64Array, radius: number): Ball {
  const size = center.length;
  return {
    type: 'ball',
    center,
    radius,
    ...byProjection(size, (x, out, at) => {
      let squares = 0;
      for (let i = 0; i < size; i++) squares += ((x[at + i] - center[i]) / radius) ** 2;
      if (squares <= 1) return copy(x, out, at, size);
      const radii = Math.sqrt(squares);
      for (let i = 0; i < size; i++) out[at + i] = center[i] + (x[at + i] - center[i]) / radii;
    }),
    interior: (_unit, out, at) => out.set(center, at),
    shifted: (offset) =>
      ballSet(
        center.map((value, i) => value - offset[i]),
        radius,
      ),
    projectRay: noRay(size),
  };
}
