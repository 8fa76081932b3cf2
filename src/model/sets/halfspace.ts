import { dot, length, plus } from '../../base/linalg/vector.js';
import { byProjection } from './projection.js';
import type { SetOperations } from './set.js';

/** a'x <= b */
export interface Halfspace extends SetOperations {
  readonly type: 'halfspace';
  readonly a: Float64Array;
  readonly b: number;
}

export function halfspaceSet(a: Float64Array, b: number): Halfspace {
  const size = a.length;
  const norm = length(a);
  const normal = a.map((entry) => entry / norm);
  const projectBelow =
    (level: number): SetOperations['project'] =>
    (x, out, at) => {
      let height = -level;
      for (let i = 0; i < size; i++) height += normal[i] * x[at + i];
      const excess = Math.max(height, 0);
      for (let i = 0; i < size; i++) out[at + i] = x[at + i] - excess * normal[i];
    };
  return {
    type: 'halfspace',
    a,
    b,
    ...byProjection(size, projectBelow(b / norm)),
    interior(unit, out, at) {
      // With each variable measured in its unit: the point nearest 0 that is 1 from the boundary.
      const slope = normal.map((entry, i) => entry * unit[at + i]);
      const steepness = Math.sqrt(dot(slope, slope));
      const height = Math.min(b / norm / steepness - 1, 0);
      for (let i = 0; i < size; i++) out[at + i] = (height * slope[i] * unit[at + i]) / steepness + 0;
    },
    shifted: (offset) => halfspaceSet(a, plus(b, -dot(a, offset))),
    projectRay: projectBelow(0),
  };
}
