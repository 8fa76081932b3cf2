import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indefinitePart } from '../../src/base/linalg/definite.js';
import { fromRows, SparseBuilder } from '../../src/base/linalg/sparse.js';
import { dot } from '../../src/base/linalg/vector.js';

/** D'D + shift I for second differences D: nearly singular, and far from diagonally dominant. */
function bending(size, shift) {
  const builder = new SparseBuilder();
  const stencil = [1, -2, 1];
  for (let i = 0; i + 2 < size; i++)
    stencil.forEach((a, j) => stencil.forEach((b, k) => builder.add(i + j, i + k, a * b)));
  for (let i = 0; i < size; i++) builder.add(i, i, shift);
  return builder.build(size, size);
}

test('a singular Gram matrix passes and a slightly lower one fails, in any units', async () => {
  const factor = fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 2, maxLength: 2 });
  const variables = fc.array(fc.tuple(factor, fc.integer({ min: -40, max: 40 })), { minLength: 3, maxLength: 8 });
  const check = async (rows) => {
    const gram = (shrink) =>
      fromRows(
        rows.map(([a, p], i) => rows.map(([b, q], j) => dot(a, b) * 10 ** (p + q) * (i === j ? shrink : 1))),
        rows.length,
      );
    expect(await indefinitePart(gram(1))).toBeUndefined();
    expect(await indefinitePart(gram(1 - 1e-6))).toBeDefined();
  };
  await fc.assert(fc.asyncProperty(variables, check), { seed: 4 });
});

test('names the rows at fault', async () => {
  // prettier-ignore
  const [negative, saddle, triple] = [
    [[1, 0], [0, -1e-30]],
    [[0, 1e-9], [1e-9, 1]],
    [[5, 0, 0, 0], [0, 1, -0.6, -0.6], [0, -0.6, 1, -0.6], [0, -0.6, -0.6, 1]],
  ].map((rows) => indefinitePart(fromRows(rows, rows.length)));
  expect([await negative, await saddle, await triple]).toEqual([[1], [0, 1], [1, 2, 3]]);
});

test.each([
  [50, -1e-5],
  [1000, -1e-5],
  [100_000, -1e-2],
])('tells %i linked variables from the same lowered by %d', async (size, shift) => {
  expect(await indefinitePart(bending(size, 0))).toBeUndefined();
  expect((await indefinitePart(bending(size, shift)))?.length).toBe(size);
});
