import { describe, expect, test } from 'vitest';
import { check, netlist, solve } from '../../src/index.js';
import { standardise } from '../../src/reduce/standardise.js';
import { CONVEX, LIVE } from '../support/convex.js';
import { loadModel } from '../support/on-node.js';
import { distance } from '../support/pipeline.js';

test.each(Object.entries(CONVEX))('%s ends at its optimum, with its multipliers', async (_, { problem, x, lambda }) => {
  const result = await solve(problem);
  expect(result).toMatchObject({ status: 'optimal', violations: [], notes: [] });
  expect(distance(result.x, x)).toBeLessThan(1e-3);
  expect(distance(result.lambda, lambda)).toBeLessThan(5e-3);
});

test.each(Object.entries(LIVE))('%s follows the values that are set', async (_, { problem, set, x }) => {
  const result = await solve(problem, { set, engine: 'blocks' });
  expect(result.status).toBe('optimal');
  expect(distance(result.x, x)).toBeLessThan(1e-3);
});

test.each(['a cone', 'a sum of logarithms'])('all three engines agree on %s', async (name) => {
  expect(await check(CONVEX[name].problem)).toMatchObject({ agree: true, settled: true, accurate: true });
});

describe("the paper's sets", () => {
  const setsOf = async (problem) => standardise(await loadModel(problem)).sets.map(({ set }) => set.type);

  test('are found in formulas', async () => {
    expect(await setsOf(CONVEX['a ball'].problem)).toEqual(['ball']);
    expect(await setsOf(CONVEX['entropy on a simplex'].problem)).toEqual(['simplex']);
    expect(await setsOf({ variables: { y: 1, p: 2 }, minimize: 'y^2 - sum(entr(p))' })).toEqual(['box', 'entropy']);
  });

  test('are not used for an ellipse, or over a bound', async () => {
    const ball = CONVEX['a ball'].problem;
    expect(await setsOf(CONVEX['a quadratic row'].problem)).toEqual(['box']);
    expect(await setsOf({ ...ball, constraints: [...ball.constraints, 'x[1] <= 2'] })).toEqual(['box']);
  });
});

test('a start outside a domain is safe', async () => {
  const { status, x } = await solve({ variables: ['x', 'y'], minimize: 'x^2 + y^2 - 2*log(x - y)', start: [-5, 5] });
  expect(status).toBe('optimal');
  expect(distance(x, [Math.SQRT1_2, -Math.SQRT1_2])).toBeLessThan(1e-3);
});

test.each([
  ['infeasible', { variables: ['x', 'y'], minimize: 'x', constraints: ['x^2 + 2*y^2 <= 1', 'x + y >= 2'] }],
  ['infeasible', { variables: { x: 2, t: 1 }, minimize: 't', constraints: ['norm(x) <= t', 'x[1] - t >= 1'] }],
  ['infeasible', { variables: ['x', 'y'], minimize: 'x - log(x + y)', constraints: ['x + 2*y <= -1', 'y >= 0'] }],
  ['unbounded', { variables: ['x', 'y'], minimize: 'x', constraints: ['exp(x) + y^2 <= 1'] }],
  ['unbounded', { variables: { x: 2 }, minimize: 'norm(x) - 2*x[1]' }],
  ['unbounded', { variables: ['x', 'y'], maximize: 'log(x) - y^2' }],
])('a problem that is %s is proved so (%#)', async (status, problem) => {
  expect((await solve(problem)).status).toBe(status);
});

test('a board warns of the multipliers that its answer depends on', async () => {
  const notesOf = async (name) => (await netlist(CONVEX[name].problem, { level: 'parts' })).notes;
  expect(await notesOf('a quadratic row')).toEqual([expect.stringMatching(/4 analog multipliers.*"apdmd yield"/)]);
  expect(await notesOf('priced kinks')).toEqual([]);
});

test('a run is lengthened at values that are slower than any tried, on the same circuit', async () => {
  const problem = {
    inputs: [
      {
        name: 'A',
        min: -1,
        max: 1,
        value: [
          [1, 0],
          [0, 1],
          [0.5, 0.5],
        ],
      },
    ],
    variables: { x: 2 },
    minimize: 'sum_squares(A*x - 0.05) + 0.001*sum_squares(x)',
    constraints: ['abs(x) <= 0.2'],
  };
  const set = {
    A: [
      [0.03, 0.02],
      [0.02, -0.03],
      [0, 0],
    ],
  };
  const [usual, slow] = [await netlist(problem), await netlist(problem, { set })];
  expect(slow.stopTime).toBeGreaterThan(usual.stopTime);
  expect(slow.notes).toContainEqual(expect.stringMatching(/slower at these values/));
  expect(slow.probes).toEqual(usual.probes);
  expect((await solve(problem, { set })).status).toBe('optimal');
});
