// Proves from an agent's bounds that the base of an odd power, or a divisor, is never negative.
import type { ConvexSet } from '../../model/sets/index.js';
import type { Row } from './row.js';
import { coefficientsOf, normalised, rescaled, subexpressionOf, textKey, type Affine } from './scalars/affine.js';
import { intervalProduct, type Interval } from './scalars/interval.js';
import type { Scope } from './scope.js';

export function checkAssumptions(scope: Scope, rows: readonly Row[], sets: readonly ConvexSet[]): void {
  if (scope.assumptions.length === 0) return;
  const bounds = sets.flatMap(boundsOf);
  /** Of multiples of whole rows, with and without their inputs. */
  const known = new Map<string, Interval>();
  const within = ([a, b]: Interval, [c, d]: Interval = [a, b]): Interval => [Math.max(a, c), Math.min(b, d)];
  const keyOf = (linear: Affine['linear']): { key: string; scale: number } => {
    const { direction, scale } = normalised({ constant: 0, linear });
    return { key: textKey(direction), scale };
  };
  function note(linear: Affine['linear'], range: Interval): void {
    const { key, scale } = keyOf(linear);
    const own = intervalProduct(range, [1 / scale, 1 / scale]);
    known.set(key, within(own, known.get(key)));
    const [column] = linear.keys();
    if (linear.size === 1 && column >= 0 && subexpressionOf(column) < 0) bounds[column] = within(own, bounds[column]);
  }
  for (const { linear, lower, upper } of rows) {
    note(linear, [lower, upper]);
    const { columns, least, most } = apart({ constant: 0, linear }, scope);
    note(columns, [lower - most, upper - least]);
  }

  function leastOf(linear: Affine['linear']): number {
    const { key, scale } = keyOf(linear);
    return known.has(key) ? intervalProduct(known.get(key)!, [scale, scale])[0] : -Infinity;
  }
  for (const { nonnegative, fault } of scope.assumptions) {
    const { columns, least } = apart(nonnegative, scope);
    const proofs = [
      scope.subexpressions.range(nonnegative, (variable) => bounds[variable])[0],
      leastOf(nonnegative.linear) + nonnegative.constant,
      leastOf(columns) + least,
    ];
    if (!proofs.some((proof) => proof >= -4 * Number.EPSILON * Math.abs(nonnegative.constant))) throw fault();
  }
}

/** The terms that hold columns, and the range of the rest. */
function apart(affine: Affine, { parameters }: Scope): { columns: Affine['linear']; least: number; most: number } {
  const [least, most] = parameters.range(coefficientsOf(affine).rest);
  const { linear } = rescaled(affine, 1);
  for (const key of affine.linear.keys()) if (key < 0) linear.delete(key);
  return { columns: linear, least, most };
}

function boundsOf(set: ConvexSet): Interval[] {
  return Array.from({ length: set.size }, (_, i): Interval => {
    if (set.bounds) return [set.bounds.lower[i], set.bounds.upper[i]];
    if (set.type === 'ball') return [set.center[i] - set.radius, set.center[i] + set.radius];
    return set.type === 'simplex' ? [0, 1] : [-Infinity, Infinity];
  });
}
