import { expect, test } from 'vitest';
import { clearOfTies } from '../../src/optimum/ties.js';
import { valuesToTry } from '../../src/tune/values-to-try.js';
import { surveyed } from '../optimum/support.js';
import { noise } from '../support/problems.js';

const live = (name, value) => ({ name, min: -1, max: 1, value });
const fit = (rows, columns) => ({
  inputs: [
    live(
      'H',
      Array.from({ length: rows }, (_, i) => noise(columns, i + 1)),
    ),
    live('y', noise(rows, 99)),
  ],
  variables: { x: columns },
  minimize: 'sum_squares(H*x - y)',
  constraints: ['-1 <= x <= 1'],
});

test.each([
  [6, 4],
  [10, 9],
])('a live %i by %i matrix has no ties, though many of its corners are singular', async (rows, columns) => {
  const problem = await surveyed(fit(rows, columns));
  expect(problem.samples.filter(({ optimum }) => !optimum)).toEqual([]);
  expect(problem.ties).toEqual([]);
  expect([...problem.span.high]).toEqual(Array(columns).fill(expect.closeTo(1, 6)));
  expect(problem.samples.length).toBeLessThan(1100);
  expect(valuesToTry(problem).length).toBeLessThan(36);
});

test('a square one has them, where its determinant changes sign', async () => {
  const { ties } = await surveyed(fit(2, 2));
  expect(ties.length).toBeGreaterThan(0);
  for (const sides of ties) {
    const [before, after] = sides.map(({ values: [a, b, c, d] }) => a * d - b * c);
    expect(before * after).toBeLessThan(0);
  }
});

test('a tie in one of many inputs is found, and values are moved clear of it', async () => {
  const y = noise(30, 1);
  const problem = await surveyed({
    inputs: [{ name: 'price', min: 0, max: 2, value: 0.4 }, live('y', y)],
    variables: { x: 30, a: 1, b: 1 },
    minimize: 'sum_squares(x - y) + a + price*b',
    constraints: ['a + b >= 1', 'a >= 0', 'b >= 0'],
  });
  expect(problem.ties.map(([{ values }]) => values[0])).toEqual([expect.closeTo(1, 3)]);
  expect(clearOfTies(problem, [1.01, ...y])[0]).toBeCloseTo(1.04, 2);
  expect(clearOfTies(problem, [1.2, ...y])).toEqual([1.2, ...y]);
});
