import type { ConvexSet } from '../../model/sets/index.js';
import type { StandardForm } from '../../reduce/standard-form.js';

/** One coordinate's share of psi*(u) + psi(x*) - x*'u. */
type Share = (u: number, w: number, best: number) => number;

const projection: Share = (u, w, best) => (w - best) ** 2 / 2 + (u - w) * (w - best);
const xLogX = (x: number): number => (x > 0 ? x * Math.log(x) : 0);

/** Mirrors that are not projections. A softmax ignores what all of u shares, so `mirrorTerm` takes that off first. */
const SHARES: Partial<Record<ConvexSet['type'], Share>> = {
  entropy: (u, w, best) => w + xLogX(best) - best * u,
  simplex: (u, _w, best) => xLogX(best) - best * u,
  // On the boundary psi(x*) is infinite. It is a constant, so V still falls without it.
  burg: (u, _w, best) => -1 - Math.log(-u) - best * u - (best > 0 ? Math.log(best) : 0),
};

/** In units. A settled run comes no nearer than this to a Burg mirror's boundary, so nearer counts as on it. */
const BURG_BOUNDARY = 1e-3;

export function mirrorTermIsFinite({ sets, units }: StandardForm, best: Float64Array): boolean {
  return sets.every(
    ({ set, at }) =>
      set.type !== 'burg' ||
      best.subarray(at, at + set.size).every((x, j) => x > BURG_BOUNDARY * units.variable[at + j]),
  );
}

/** How far u is from the optimum, in the geometry of each set's mirror. */
export function mirrorTerm({ sets }: StandardForm, u: Float64Array, best: Float64Array): number {
  const w = new Float64Array(u.length);
  let sum = 0;
  for (const { set, at } of sets) {
    set.mirror(u, w, at);
    const share = SHARES[set.type] ?? projection;
    let top = at;
    for (let j = at; j < at + set.size; j++) if (w[j] > w[top]) top = j;
    const common = set.type === 'simplex' ? u[top] - Math.log(w[top]) : 0;
    for (let j = at; j < at + set.size; j++) sum += share(u[j] - common, w[j], best[j]);
  }
  return sum;
}
