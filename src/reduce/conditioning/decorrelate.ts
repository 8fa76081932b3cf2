// Gram-Schmidt on a few vectors that are known by their inner products. It subtracts only what matters, to stay sparse.
import { dot } from '../../base/linalg/vector.js';

/** The cosine up to which two vectors count as orthogonal. */
export const NEAR_ORTHOGONAL = 0.3;
/** A vector is changed only if that leaves less than this share of its squared length. */
const WORTHWHILE = { base: 0.5, other: 0.1 };
const STEPS_PER_BASE = 4;

export interface Decorrelated {
  /** Row j makes the new vector j from the old ones. It is 1 at j, and else uses only earlier bases. */
  readonly factors: readonly Float64Array[];
  /** Each new vector's squared length; NaN for one that lies in the span of the bases before it, and is left alone. */
  readonly remainder: Float64Array;
}

/**
 * `gram` has 1 on its diagonal. Only the first `bases` vectors may be subtracted from others. A remainder below
 * `leastRemainder` is taken for rounding.
 */
export function decorrelate(gram: readonly Float64Array[], bases: number, leastRemainder: number): Decorrelated {
  const factors: Float64Array[] = [];
  const remainder = new Float64Array(gram.length);
  /** The inner products of each new base with the old vectors. */
  const products = new Map<number, Float64Array>();

  function reduced(j: number): { own: Float64Array; inner: Float64Array; left: number } {
    const own = gram[j].map((_, k) => Number(k === j));
    const inner = gram[j].slice();
    for (let step = 0; step < STEPS_PER_BASE * products.size && dot(own, inner) > leastRemainder; step++) {
      let [nearest, most] = [-1, NEAR_ORTHOGONAL ** 2 * dot(own, inner)];
      for (const k of products.keys()) {
        const along = dot(factors[k], inner) ** 2 / remainder[k];
        if (along > most) [nearest, most] = [k, along];
      }
      if (nearest < 0) break;
      const share = dot(factors[nearest], inner) / remainder[nearest];
      factors[nearest].forEach((value, k) => (own[k] -= share * value));
      products.get(nearest)?.forEach((value, k) => (inner[k] -= share * value));
    }
    return { own, inner, left: dot(own, inner) };
  }

  gram.forEach((row, j) => {
    const { own, inner, left } = reduced(j);
    const isDependent = !(left > leastRemainder);
    const isChanged = !isDependent && left < WORTHWHILE[j < bases ? 'base' : 'other'];
    factors.push(isChanged ? own : row.map((_, k) => Number(k === j)));
    remainder[j] = isDependent ? NaN : isChanged ? left : 1;
    if (j < bases && !isDependent) products.set(j, isChanged ? inner : row);
  });
  return { factors, remainder };
}

/** Of the old and of the new inner products among these vectors, each scaled to length 1. */
export async function conditionNumbers(
  gram: readonly Float64Array[],
  { factors, remainder }: Decorrelated,
  members: readonly number[],
): Promise<{ before: number; after: number }> {
  const { EigenvalueDecomposition } = await import('ml-matrix');
  function conditionOf(entry: (i: number, j: number) => number): number {
    const matrix = members.map((i) => members.map((j) => entry(i, j)));
    const values = new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues;
    return Math.max(...values) / Math.max(Math.min(...values), Number.EPSILON);
  }
  const inner = factors.map((own) => gram.map((row) => dot(row, own)));
  return {
    before: conditionOf((i, j) => gram[i][j]),
    after: conditionOf((i, j) => dot(factors[i], inner[j]) / Math.sqrt(remainder[i] * remainder[j])),
  };
}
