import type { SetOperations } from './set.js';

/** The operations that follow once a set's mirror map is its projection. */
export function byProjection(
  size: number,
  project: SetOperations['project'],
): Pick<SetOperations, 'size' | 'project' | 'mirror' | 'dualStart' | 'windup'> {
  return {
    size,
    project,
    mirror: project,
    dualStart: (x, u, at) => copy(x, u, at, size),
    windup(u, w, _floor, out, at) {
      for (let i = at; i < at + size; i++) out[i] = u[i] - w[i];
    },
  };
}

export function copy(from: Float64Array, to: Float64Array, at: number, size: number): void {
  for (let i = at; i < at + size; i++) to[i] = from[i];
}

/** A bounded set has no direction along which it never ends. */
export function noRay(size: number): SetOperations['projectRay'] {
  return (_direction, out, at) => void out.fill(0, at, at + size);
}
