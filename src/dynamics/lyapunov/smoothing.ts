import { rowDot } from '../../base/linalg/sparse.js';
import type { Atom } from '../../model/atoms/atom.js';
import type { StandardForm } from '../../reduce/standard-form.js';

/** What rounding its kink over a width mu adds to a loss. It is greatest at r = 0, and there in proportion to mu. */
const EXCESS: Partial<Record<Atom['type'], (r: number, mu: number) => number>> = {
  l1: (r, mu) => Math.max(mu / 2 - Math.abs(r), 0) ** 2 / mu,
  hinge: (r, mu) => Math.max(mu - Math.abs(r), 0) ** 2 / (4 * mu),
};

/** What smoothing adds to the objective at x. Without an x, the most that it can add: the paper's kappa times mu. */
export function smoothingExcess({ losses }: StandardForm, mu: number, x?: Float64Array): number {
  let sum = 0;
  losses.forEach(({ loss, A, b, weight }) => {
    const excess = EXCESS[loss.type];
    if (!excess || mu === 0) return;
    b.forEach((level, i) => (sum += weight[i] * excess(x ? rowDot(A, i, x) - level : 0, mu)));
  });
  return sum;
}
