import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';

const SQUARES = { minimize: 'a^2 + b^2' };
const MATRICES = { variables: 2, objective: [{ type: 'squares' }] };
const CONFLICTS = [
  { minimize: 'a', constraints: ['a >= 1700000001', 'a <= 1700000000'] },
  { ...SQUARES, constraints: ['a + b = 1.00001', 'a + b = 1'] },
  { ...SQUARES, constraints: ['a + b = 1.00001', 'a + b = 1'], dynamics: {} },
  { ...SQUARES, constraints: ['a + b >= 200.002', '0 <= a <= 100', '0 <= b <= 100'] },
  { ...SQUARES, constraints: ['1e-5*a + 2e-5*b >= 1.00001e-3', 'a + 2*b <= 100'] },
  { minimize: 'a', constraints: ['a >= 1e5', 'b >= a', 'c >= b', 'd >= c', 'e >= d', 'e <= 99999'] },
  { minimize: 'b - a', constraints: ['a >= 1700000000', 'b >= a + 60', 'b <= 1700000059'] },
  { ...MATRICES, set: { type: 'simplex' }, inequalities: { A: [[1, 1]], b: [0.99999] } },
  { ...MATRICES, set: { type: 'ball', radius: 1 }, equalities: { A: [[1, 0]], b: [1.00001] } },
];

test.each(CONFLICTS)('%j is infeasible at any tolerance', async (problem) => {
  for (const tol of [1e-4, 1e-2]) expect((await solve(problem, { tol })).status).toBe('infeasible');
});

test('so is a narrow conflict at one value of an input', async () => {
  const inputs = [{ name: 'd', min: 0, max: 3, value: 1 }];
  const problem = { ...SQUARES, inputs, constraints: ['a + b = d', '0 <= a <= 1', '0 <= b <= 1'] };
  const statusAt = async (d) => (await solve(problem, { set: { d } })).status;
  expect([await statusAt(2), await statusAt(2.00002)]).toEqual(['optimal', 'infeasible']);
});

test('constraints that only just meet, or miss by the rounding of six digits, are met', async () => {
  const thirds = ['a + b + c = 1', 'a <= 0.333333', 'b <= 0.333333', 'c <= 0.333333'];
  for (const constraints of [['a + b >= 1', 'a + b <= 1'], thirds]) {
    expect((await solve({ ...SQUARES, constraints })).status).toBe('optimal');
  }
});

test('a slope of one part in 100,000 is unbounded', async () => {
  expect((await solve({ minimize: 'a - 1.00001*b', constraints: ['a >= b', 'b >= 0'] })).status).toBe('unbounded');
});
