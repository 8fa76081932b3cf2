import { noRay } from './projection.js';
import type { SetOperations } from './set.js';

export interface Simplex extends SetOperations {
  readonly type: 'simplex';
}

export function simplexSet(size: number): Simplex {
  return {
    type: 'simplex',
    size,
    project: (x, out, at) => project(x, out, at, at + size),
    interior: (_unit, out, at) => void out.fill(1 / size, at, at + size),
    projectRay: noRay(size),
    mirror(u, w, at) {
      const top = highest(u, at, at + size);
      let sum = 0;
      for (let i = at; i < at + size; i++) sum += w[i] = Math.exp(u[i] - top);
      for (let i = at; i < at + size; i++) w[i] /= sum;
    },
    dualStart(x, u, at) {
      for (let i = at; i < at + size; i++) u[i] = Math.log(x[i]);
    },
    windup(u, w, floor, out, at) {
      // Softmax ignores what all entries share, so all of that counts as wound up.
      const common = highest(u, at, at + size) - Math.log(highest(w, at, at + size));
      for (let i = at; i < at + size; i++) {
        out[i] = common + (w[i] > floor[i] ? 0 : Math.min(u[i] - common - Math.log(floor[i]), 0));
      }
    },
    mirrorSlope: (w) => w,
  };
}

function highest(values: Float64Array, from: number, to: number): number {
  let top = -Infinity;
  for (let i = from; i < to; i++) top = Math.max(top, values[i]);
  return top;
}

/** Lowers all entries by the one amount that leaves the positive ones adding up to 1. */
function project(x: Float64Array, out: Float64Array, from: number, to: number): void {
  // Measured from the highest entry, so that the 1 is not lost beside huge values.
  const top = highest(x, from, to);
  const falling = x.slice(from, to).sort().reverse();
  let sum = 0;
  let level = -1;
  for (let kept = 1; kept < falling.length && falling[kept] - top > level; kept++) {
    sum += falling[kept] - top;
    level = (sum - 1) / (kept + 1);
  }
  for (let i = from; i < to; i++) out[i] = Math.max(x[i] - top - level, 0);
}
