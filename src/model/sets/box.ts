import { clamp } from '../../base/linalg/vector.js';
import { byProjection } from './projection.js';
import type { SetOperations } from './set.js';

export interface Box extends SetOperations {
  readonly type: 'box';
  readonly bounds: NonNullable<SetOperations['bounds']>;
}

/** In units. The midpoint of a wider box says nothing about where the answer lies. */
const WIDEST_CENTRED = 100;

export function boxSet(lower: Float64Array, upper: Float64Array): Box {
  const size = lower.length;
  return {
    type: 'box',
    bounds: { lower, upper },
    ...byProjection(size, (x, out, at) => {
      for (let i = 0; i < size; i++) out[at + i] = clamp(x[at + i], lower[i], upper[i]);
    }),
    interior(unit, out, at) {
      for (let i = 0; i < size; i++) {
        const [width, step] = [upper[i] - lower[i], unit[at + i]];
        out[at + i] =
          width <= WIDEST_CENTRED * step ? lower[i] + width / 2 : clamp(0, lower[i] + step, upper[i] - step);
      }
    },
    shifted: (offset) =>
      boxSet(
        lower.map((end, i) => end - offset[i]),
        upper.map((end, i) => end - offset[i]),
      ),
    projectRay(direction, out, at) {
      for (let i = 0; i < size; i++) {
        const ahead = direction[at + i] > 0 ? upper[i] : lower[i];
        out[at + i] = Number.isFinite(ahead) ? 0 : direction[at + i];
      }
    },
  };
}
