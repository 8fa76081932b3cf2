import { forEachEntry, identity, multiply, SparseBuilder } from '../base/linalg/sparse.js';
import { dot, largest } from '../base/linalg/vector.js';
import { brokenPart, kinkCosts, linearised, sharedInCones } from '../reduce/one-sided.js';
import { agreed, rowResiduals } from '../reduce/residuals.js';
import type { LossGroup, StandardForm } from '../reduce/standard-form.js';
import { searchEvaluations } from './better-point.js';
import { exactNear, ROUNDING, termsOf, type Condition } from './cancellation.js';

/** A bound that is more sizes away than this is not expected to take part in a conflict. */
const DISTANT = 1e3;
/** A guess is refined only if its misses are below this share of its largest terms. */
const PROMISING = 0.05;
/** A slope that is less than this share of its terms may come from what rounding left of a ray. */
const LEAST_SLOPE = 1e-9;

/** Raises the entries of each set that mixes its variables to their largest. */
export function sharedInSets(standard: StandardForm, sizes: Float64Array): Float64Array {
  for (const { set, at } of standard.sets) {
    if (!set.bounds) sizes.fill(largest(sizes.subarray(at, at + set.size)), at, at + set.size);
  }
  return sizes;
}

/** `drift`, and the same without the entries that are tiny beside its largest: those may only be slow to settle. */
export function candidates(drift: Float64Array, typical: Float64Array): Float64Array[] {
  const most = largest(drift.map((value, i) => value / typical[i]));
  if (!(most > 0 && most < Infinity)) return [];
  return [1e-3, 1e-8].map((share) =>
    drift.map((value, i) => (Math.abs(value) > share * most * typical[i] ? value / most : 0)),
  );
}

/** The nearest direction in which the sets go on for ever. */
function openPart(standard: StandardForm, direction: Float64Array): Float64Array {
  const ray = direction.slice();
  for (const { set, at } of standard.sets) set.projectRay(ray, ray, at);
  return ray;
}

/** The point of the sets that lies furthest along `downhill`, and what is left of `downhill` there, in sizes. */
function furthest(
  standard: StandardForm,
  x: Float64Array,
  size: Float64Array,
  downhill: Float64Array,
): [Float64Array, number] {
  const point = x.slice();
  let left = 0;
  for (const { set, at } of standard.sets) {
    const own = downhill.subarray(at, at + set.size);
    const { bounds } = set;
    if (bounds) {
      own.forEach((slope, k) => slope !== 0 && (point[at + k] = (slope > 0 ? bounds.upper : bounds.lower)[k]));
    } else if (largest(own) > 0) {
      const step = (1e6 * size[at]) / largest(own);
      own.forEach((slope, k) => (point[at + k] += step * slope));
      set.project(point, point, at);
      own.forEach((_, k) => (left += (point[at + k] - x[at + k]) ** 2 / step));
    }
  }
  return [point, left];
}

/**
 * Farkas's lemma: no point is feasible if the rows, with weights near `guess`, miss b on one side all over the sets.
 * They must miss by more than `allowed`, row by row. `size` holds the sizes of the variables at x.
 */
export function provesInfeasible(
  curved: StandardForm,
  x: Float64Array,
  size: Float64Array,
  guess: Float64Array,
  allowed: Float64Array,
): boolean {
  // A convex row lies above its tangent, so what rules out the tangents rules out the rows.
  const standard = linearised(curved, x);
  // All agents' rows for one resource take the weight of the first agent's.
  const resources = standard.L.rows / standard.model.agents.length;
  const owner = (i: number): number => (i < standard.L.rows ? i % resources : i);
  const builder = new SparseBuilder();
  forEachEntry(standard.A, (i, j, value) => builder.add(j, owner(i), -value));
  const blocked: Condition = {
    A: builder.build(x.length, guess.length),
    outside(downhill) {
      const open = openPart(standard, downhill);
      for (const { set, at } of standard.sets) {
        for (let k = 0, j = at; set.bounds && k < set.size; k++, j++) {
          const ahead = (downhill[j] > 0 ? set.bounds.upper : set.bounds.lower)[k];
          if (Math.abs(ahead - x[j]) > DISTANT * size[j]) open[j] = downhill[j];
        }
      }
      return open;
    },
    share: (terms) => sharedInSets(standard, terms),
  };
  const inSizes = (values: Float64Array): number => largest(values.map((value, j) => value * size[j]));
  if (!(dot(guess, rowResiduals(standard, x)) > 0)) return false;
  if (inSizes(blocked.outside(multiply(blocked.A, guess))) > PROMISING * inSizes(termsOf(blocked, guess))) return false;

  return [exactNear([blocked], guess, searchEvaluations(standard)), guess].some((found) => {
    if (!found) return false;
    const own = brokenPart(standard, found.slice());
    const weights = own.map((_, i) => own[owner(i)]);
    const [downhill, terms] = [multiply(blocked.A, own), termsOf(blocked, own)];
    const open = blocked.outside(downhill);
    const isRounding = (j: number): boolean => Math.abs(open[j]) <= ROUNDING * terms[j];
    if (openPart(standard, downhill).some((slope, j) => slope !== 0 && !isRounding(j))) return false;
    const pressing = downhill.map((slope, j) => (isRounding(j) ? slope - open[j] : slope));
    const [point, left] = furthest(standard, x, size, pressing);
    const rounding = ROUNDING * dot(terms, point.map(Math.abs));
    return dot(weights, rowResiduals(standard, point)) > dot(weights.map(Math.abs), allowed) + left + rounding;
  });
}

/** The slope of the objective far out along a ray that bends nothing, raised by what rounding could hide. */
function finalSlope(standard: StandardForm, ray: Float64Array): number {
  let slope = dot(standard.c, ray) + LEAST_SLOPE * dot(standard.c.map(Math.abs), ray.map(Math.abs));
  for (const { loss, A, weight } of standard.losses) {
    multiply(A, ray).forEach((change, i) => {
      const limit = Math.abs(loss.slopeLimits[change > 0 ? 1 : 0]);
      if (limit < Infinity) slope += Math.abs(change) * weight[i] * limit;
    });
  }
  return kinkCosts(standard, multiply(standard.A, ray)).reduce((sum, cost) => sum + Math.abs(cost), slope);
}

/** A logarithm or a root falls for ever, though ever more slowly. It wins only where nothing else rises. */
function fallsForEver(standard: StandardForm, ray: Float64Array): boolean {
  const slope = finalSlope(standard, ray);
  const keepsFalling = ({ loss, A, weight }: LossGroup): boolean =>
    loss.hasDomain === true &&
    loss.value(Infinity) === -Infinity &&
    multiply(A, ray).some((change, i) => change > 0 && weight[i] > 0);
  return slope < 0 || (slope === 0 && standard.losses.some(keepsFalling));
}

/** Whether the objective falls for ever along a ray near `guess` that keeps to the constraints and the sets. */
export function provesRay(standard: StandardForm, guess: Float64Array): boolean {
  const start = openPart(standard, guess);
  if (!fallsForEver(standard, start)) return false;
  const { variable, row } = standard.units;
  const reach = largest(start.map((value, j) => value / variable[j]));
  const pooled = (sums: Float64Array): Float64Array => agreed(standard, sums);
  const rows: Condition = {
    A: standard.A,
    outside: (sums) => brokenPart(standard, pooled(sums)),
    share: (terms) => sharedInCones(standard, pooled(terms)),
  };
  const typical = termsOf(rows, variable);
  const misses = rows.outside(multiply(standard.A, start)).map((miss, i) => miss / (typical[i] || row[i]));
  const bend = dot(start, multiply(standard.P, start));
  const mostBend = dot(start.map(Math.abs), termsOf({ ...rows, A: standard.P, share: undefined }, variable)) * reach;
  if (largest(misses) > PROMISING * reach || bend > PROMISING * mostBend) return false;

  const conditions: Condition[] = [
    rows,
    { A: standard.P, outside: (sums) => sums },
    {
      A: identity(start.length),
      outside: (ray) => openPart(standard, ray).map((open, j) => ray[j] - open),
      share: (terms) => sharedInSets(standard, terms),
    },
    ...standard.losses.map(({ loss, A }): Condition => {
      const isSteep = (change: number): boolean => !Number.isFinite(loss.slopeLimits[change > 0 ? 1 : 0]);
      return { A, outside: (changes) => changes.map((change) => (isSteep(change) ? change : 0)) };
    }),
    ...standard.rowLosses.map(({ loss, A }): Condition => {
      const rises = (change: number): boolean => change * loss.slopeLimits[change > 0 ? 1 : 0] > 0;
      return { A, outside: (changes) => changes.map((change) => (rises(change) ? change : 0)) };
    }),
  ];
  const ray = exactNear(conditions, start, searchEvaluations(standard));
  return ray !== undefined && fallsForEver(standard, ray);
}
