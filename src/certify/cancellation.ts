import { minimise } from '../base/linalg/minimise.js';
import { multiply, multiplyTransposed, type Sparse } from '../base/linalg/sparse.js';
import { largest } from '../base/linalg/vector.js';

/** What a proof asks of a vector v: that `A v` lies in a cone. */
export interface Condition {
  readonly A: Sparse;
  /** The part of `A v` that is outside the cone. */
  readonly outside: (sums: Float64Array) => Float64Array;
  /** Gives one size to the rows that the cone mixes. */
  readonly share?: (terms: Float64Array) => Float64Array;
}

/** A sum that is less than this share of its own terms may be rounding. */
export const ROUNDING = 1e-13;
/** An entry that refining shrinks to this share was on its way to 0. */
const VANISHED = 1e-6;
const ROUNDS = 3;

/** For each row of `A v`, the sum of its terms' sizes. */
export function termsOf({ A, share }: Condition, v: Float64Array): Float64Array {
  const terms = multiply({ ...A, value: A.value.map(Math.abs) }, v.map(Math.abs));
  return share?.(terms) ?? terms;
}

function holds(condition: Condition, v: Float64Array): boolean {
  const terms = termsOf(condition, v);
  return condition.outside(multiply(condition.A, v)).every((miss, i) => Math.abs(miss) <= ROUNDING * terms[i]);
}

function refined(conditions: readonly Condition[], guess: Float64Array, evaluations: number): Float64Array {
  const terms = conditions.map((condition) => termsOf(condition, guess));
  const slopeAt = (factors: Float64Array): Float64Array => {
    const v = guess.map((value, j) => value * factors[j]);
    const slope = new Float64Array(v.length);
    conditions.forEach(({ A, outside }, k) => {
      const weights = outside(multiply(A, v)).map((miss, i) => miss / terms[k][i] / terms[k][i] || 0);
      multiplyTransposed(A, weights).forEach((value, j) => (slope[j] += value * guess[j]));
    });
    return slope;
  };
  const factors = minimise(slopeAt, new Float64Array(guess.length).fill(1), evaluations, 1 / VANISHED).point;
  return guess.map((value, j) => (Math.abs(factors[j]) > VANISHED ? value * factors[j] : 0));
}

/**
 * A vector near `guess` that meets the conditions up to rounding, if one is found. Each sum is judged against its own
 * terms, so no choice of units, and no chain of large coefficients, can make a miss look small.
 */
export function exactNear(
  conditions: readonly Condition[],
  guess: Float64Array,
  evaluations: number,
): Float64Array | undefined {
  let v = guess;
  for (let round = 0; largest(v) > 0; round++) {
    if (conditions.every((condition) => holds(condition, v))) return v;
    if (round === ROUNDS) break;
    v = refined(conditions, v, evaluations);
  }
  return undefined;
}
