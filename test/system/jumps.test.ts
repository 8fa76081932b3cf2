import { expect, test } from 'vitest';
import { check, solve } from '../../src/index.js';
import { surveyProblem } from '../../src/optimum/index.js';
import { clearOfTies } from '../../src/optimum/ties.js';
import { loadModel } from '../support/on-node.js';

const TOL = 0.003;
const input = (name, min, max, value) => ({ name, min, max, value });
const market = (ownCost) => ({
  inputs: [input('price', 0, 300, 60), input('demand', 50, 150, 100)],
  minimize: `${ownCost} + price*bought`,
  constraints: ['own + bought = demand', '0 <= own <= 100', '0 <= bought <= 200'],
});
const shedding = (cost) => ({
  inputs: [input('demand', 0, 400, 120)],
  minimize: `0.05*a^2 + 20*a + 0.1*b^2 + 30*b + ${cost}*shed`,
  constraints: ['a + b + shed = demand', '0 <= a <= 117', '0 <= b <= 80', 'shed >= 0'],
});
const surveyOf = async (problem) => surveyProblem(await loadModel(problem), { isStated: false, tolerance: 1e-4 });

test.each([30.5, 33])('the run is long enough inside a narrow, steep region (price %d)', async (price) => {
  const { x, notes } = await solve(market('0.02*own^2 + 30*own'), { tol: TOL, set: { price, demand: 140 } });
  expect(Math.abs(x[0] - (price - 30) / 0.04) / 100).toBeLessThan(TOL);
  expect(notes).toEqual([]);
});

test('a tie is named, and the circuit is right from the edge of its band', async () => {
  for (const [price, own] of [
    [23.8, 0],
    [36.2, 80],
  ]) {
    const { x, notes } = await solve(market('30*own'), { tol: TOL, set: { price, demand: 80 } });
    expect(Math.abs(x[0] - own) / 100).toBeLessThan(TOL);
    expect(notes).toEqual([expect.stringMatching(/^The optimum jumps .* near \(price = 30, /)]);
  }
});

test('values near a tie move to the edge of its band on their own side, and others stay', async () => {
  const problem = await surveyOf(market('30*own'));
  expect(clearOfTies(problem, [29.99, 80])).toEqual([expect.closeTo(23.9, 1), 80]);
  expect(clearOfTies(problem, [33, 80])).toEqual([expect.closeTo(36.1, 1), 80]);
  expect(clearOfTies(problem, [37, 80])).toEqual([37, 80]);
});

test('a steep slope is no tie', async () => {
  const problem = await surveyOf({
    inputs: [input('p', 0, 10, 4.5)],
    minimize: '(x - 3)^2 + y^2',
    constraints: ['x <= p - 4', 'x <= 5 - p', 'x >= 0', 'y = 10*x'],
  });
  expect(problem.ties).toEqual([]);
});

test('the run is long enough just past a jump of a multiplier', async () => {
  const { x, notes } = await solve(shedding(500), { tol: TOL, set: { demand: 199 } });
  expect(Math.abs(x[2] - 2) / 203).toBeLessThan(TOL);
  expect(notes).toEqual([]);
});

test('a jump that the run cannot serve is named, and the circuit is not called accurate', async () => {
  const { accurate, coverage, notes } = await check(shedding(10_000), { tol: 1e-6 });
  expect(accurate).toBe(false);
  expect(coverage.worst.inputs.demand).toBeCloseTo(197, 0);
  expect(notes).toContainEqual(expect.stringMatching(/^A multiplier has to jump just before \(demand = 197\./));
});

test('a resource that one agent holds does not swamp variables on offsets', async () => {
  const agent = (name, lower, d) => ({
    variables: [name],
    minimize: `(${name} - ${lower})^2`,
    set: { type: 'box', lower, upper: lower + 1 },
    A: [[1]],
    d,
  });
  const agents = [agent('a', 1000, 6001.5), agent('b', 2000, 0), agent('c', 3000, 0)];
  const { accurate, engines } = await check({ coupling: 'resource', graph: 'ring', agents }, { level: 'parts' });
  expect(accurate).toBe(true);
  expect(engines.spice.x).toEqual([1000.5, 2000.5, 3000.5].map((value) => expect.closeTo(value, 2)));
});
