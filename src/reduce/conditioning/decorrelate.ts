// Gram-Schmidt on a few vectors that are known by their inner products. It subtracts only what matters, to stay sparse.
import { dot } from '../../base/linalg/vector.js';

/** Subtracting stops once a vector's squared length is within this factor of the least that it could be. */
const NEAR_ENOUGH = 1.5;
/** A vector that is no base is changed only if that can leave less than this share of its squared length. */
export const SHORT_REMAINDER = 0.1;
const STEPS_PER_BASE = 4;

export interface Decorrelated {
  /** Row j makes the new vector j from the old ones. It is 1 at j, and else uses only earlier bases. */
  readonly factors: readonly Float64Array[];
  /** Each new vector's squared length; NaN for one that lies in the span of the bases before it, and is left alone. */
  readonly remainder: Float64Array;
}

/** A sum of the old vectors, its inner product with each of them, and its squared length. */
interface Sum {
  readonly factors: Float64Array;
  readonly inner: Float64Array;
  readonly squared: number;
}

function withoutPartAlong(own: Sum, base: Sum): Sum {
  const share = dot(base.factors, own.inner) / base.squared;
  const factors = own.factors.map((value, k) => value - share * base.factors[k]);
  const inner = own.inner.map((value, k) => value - share * base.inner[k]);
  return { factors, inner, squared: dot(factors, inner) };
}

/** Takes out the largest part first, until what is left is about as short as `shortest`. */
function sparseRemainder(whole: Sum, bases: readonly Sum[], shortest: Sum): Sum {
  let own = whole;
  for (let step = 0; own.squared > NEAR_ENOUGH * shortest.squared; step++) {
    if (step === STEPS_PER_BASE * bases.length) return shortest;
    const parts = bases.map(({ factors, squared }) => dot(factors, own.inner) ** 2 / squared);
    own = withoutPartAlong(own, bases[parts.indexOf(Math.max(...parts))]);
  }
  return own;
}

/**
 * `gram` has 1 on its diagonal. Only the first `baseCount` vectors may be subtracted from others. A remainder below
 * `leastRemainder` is taken for rounding.
 */
export function decorrelate(gram: readonly Float64Array[], baseCount: number, leastRemainder: number): Decorrelated {
  const [orthogonal, bases]: Sum[][] = [[], []];
  const sums = gram.map((inner, j): Sum => {
    const whole = { factors: inner.map((_, k) => Number(k === j)), inner, squared: 1 };
    const shortest = orthogonal.reduce(withoutPartAlong, whole);
    if (!(shortest.squared > leastRemainder)) return { ...whole, squared: NaN };
    if (j >= baseCount) return shortest.squared < SHORT_REMAINDER ? sparseRemainder(whole, bases, shortest) : whole;
    const own = sparseRemainder(whole, bases, shortest);
    orthogonal.push(shortest);
    bases.push(own);
    return own;
  });
  return { factors: sums.map(({ factors }) => factors), remainder: Float64Array.from(sums, ({ squared }) => squared) };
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
