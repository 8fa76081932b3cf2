import { expect, test } from 'vitest';
import { APPLICATIONS, casesOf, pathOf, worstError } from '../../bench/application-cases.js';
import { readBoard } from '../../bench/random-boards.js';
import { netlist, solve } from '../../src/index.js';
import { runSpice } from '../support/on-node.js';

const [SOLVE_ERROR, BOARD_ERROR] = [0.005, 0.02];
const native = (job) => runSpice(job, 'native');

test.each(APPLICATIONS)('%s is solved at its declared inputs', async (name) => {
  const { status, variables, x } = await solve(pathOf(name));
  expect(status).toBe('optimal');
  expect(worstError(casesOf(name)[0], variables, x)).toBeLessThan(SOLVE_ERROR);
});

test.each(['grasp_force', 'water_filling', 'portfolio_risk_cap'])(
  'the board of %s ends at its optimum',
  async (name) => {
    const deck = await netlist(pathOf(name), { level: 'parts' });
    const x = await readBoard(deck, [], native);
    expect(worstError(casesOf(name)[0], deck.variables, x)).toBeLessThan(BOARD_ERROR);
  },
);

test('one board inverts a live matrix, wherever its entries are set', async () => {
  const matrix = (...entries) => [entries.slice(0, 2), entries.slice(2)];
  const problem = {
    data: { b: [1, -1] },
    inputs: [
      { name: 'M', min: matrix(1, -0.4, -0.4, 1), max: matrix(2, 0.4, 0.4, 2), value: matrix(1.5, 0.2, -0.3, 1.2) },
    ],
    variables: { x: 2 },
    minimize: 'sum_squares(M*x - b)',
  };
  // The largest |x|, which is at the last of the matrices below.
  const size = 1.4 / 0.84;
  const deck = await netlist(problem, { level: 'parts' });
  for (const [p, q, r, s] of [
    [1.5, 0.2, -0.3, 1.2],
    [2, -0.4, 0, 1],
    [1, 0.4, 0.4, 1],
  ]) {
    const optimum = [s + q, -r - p].map((entry) => entry / (p * s - q * r));
    const x = await readBoard(deck, [p, q, r, s], native);
    optimum.forEach((wanted, j) => expect(Math.abs(x[j] - wanted) / size).toBeLessThan(BOARD_ERROR));
  }
});
