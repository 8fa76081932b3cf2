import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indefinitePart } from '../../src/base/linalg/definite.js';
import { diagonal, forEachEntry, forEachInRow, fromRows, SparseBuilder } from '../../src/base/linalg/sparse.js';
import { completeSquares, squareRoot } from '../../src/base/linalg/square-root.js';
import { dot } from '../../src/base/linalg/vector.js';

const matrix = (...rows) => fromRows(rows, rows.length);

/** The largest entry of A' diag(weight) A - P, once P's diagonal is 1. */
function misfit(P, { A, weight }) {
  const difference = new SparseBuilder();
  difference.addBlock(0, 0, P, -1);
  forEachEntry(A, (k, i, a) => forEachInRow(A, k, (j, b) => difference.add(i, j, weight[k] * a * b)));
  const roots = diagonal(P).map(Math.sqrt);
  let most = 0;
  forEachEntry(difference.build(P.rows, P.rows), (i, j, value) => {
    most = Math.max(most, Math.abs(value) / roots[i] / roots[j]);
  });
  return most;
}

/** D'D + shift I for the differences D with this stencil. */
function differences(stencil, size, shift = 0) {
  const builder = new SparseBuilder();
  for (let i = 0; i + stencil.length <= size; i++)
    stencil.forEach((a, j) => stencil.forEach((b, k) => builder.add(i + j, i + k, a * b)));
  for (let i = 0; i < size; i++) builder.add(i, i, shift);
  return builder.build(size, size);
}

test('a singular Gram matrix gets no more squares than its rank, in any units', () => {
  const factor = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 3, maxLength: 3 });
  const variables = fc.array(fc.tuple(factor, fc.integer({ min: -40, max: 40 })), { minLength: 1, maxLength: 12 });
  const check = (rows) => {
    const P = matrix(...rows.map(([a, p]) => rows.map(([b, q]) => dot(a, b) * 10 ** (p + q))));
    const root = squareRoot(P);
    expect(root.A.rows).toBeLessThanOrEqual(3);
    expect(root.weight.every((weight) => weight > 0)).toBe(true);
    expect(misfit(P, root)).toBeLessThan(1e-11);
  };
  fc.assert(fc.property(variables, check), { seed: 4, numRuns: 500 });
});

test('keeps a faint square beside a strong one', () => {
  const { weight } = squareRoot(matrix([1e10 + 1, -1e10], [-1e10, 1e10]));
  expect(weight[1]).toBeCloseTo(1, 4);
});

test('refuses what is indefinite', () => {
  const triple = matrix([1, -0.6, -0.6], [-0.6, 1, -0.6], [-0.6, -0.6, 1]);
  const faulty = [matrix([-1e-30]), matrix([0, 1e-9], [1e-9, 1]), triple, differences([1, -2, 1], 1000, -1e-5)];
  expect(faulty.map(squareRoot)).toEqual(faulty.map(() => undefined));
});

test('takes a fault that indefinitePart lets pass, however elimination magnifies it', async () => {
  const P = differences([1, -2, 1], 60, -2e-8);
  expect(await indefinitePart(P)).toBeUndefined();
  expect(misfit(P, squareRoot(P))).toBeLessThan(1e-7);
});

test('a chain and a star stay sparse', () => {
  const size = 5000;
  const star = new SparseBuilder();
  for (let i = 1; i < size; i++) for (const j of [0, i]) for (const k of [0, i]) star.add(j, k, j === k ? 1 : -1);
  for (const P of [differences([1, -1], size), star.build(size, size)]) {
    const root = squareRoot(P);
    expect([root.A.rows, root.A.value.length]).toEqual([size - 1, 2 * (size - 1)]);
    expect(misfit(P, root)).toBeLessThan(1e-11);
  }
});

test('completes the square about a far centre, and leaves what is outside the range', () => {
  // (x + y - 1000)^2 + 3z - 1
  const root = squareRoot(matrix([1, 1, 0], [1, 1, 0], [0, 0, 0]));
  const { b, linear, constant } = completeSquares(root, Float64Array.of(-2000, -2000, 3), 1e6 - 1);
  expect([[...b], [...linear], constant]).toEqual([[1000], [0, 0, 3], -1]);
});

test('does not complete a square whose centre is far from where the function is small', () => {
  const { b, linear, constant } = completeSquares(squareRoot(matrix([1e-12])), Float64Array.of(1), -1);
  expect([[...b], [...linear], constant]).toEqual([[0], [1], -1]);
});
