import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { standardise } from '../../src/reduce/standardise.js';
import { proveNoOptimum } from '../../src/tune/gains/tune.js';
import { apdmd } from '../support/cli.js';
import { clock, loadModel } from '../support/on-node.js';

const lp = (minimize, ...constraints) => ({ minimize, constraints });
const network = (coupling, agents) => ({ coupling, graph: 'path', agents });
const within = (lower, upper, rest = {}) => ({ variables: 1, set: { type: 'box', lower, upper }, ...rest });
const CONFLICT = lp('x + y', 'x + y >= 2', 'x + y <= 1');
const RAY = lp('-x', 'x - y <= 1', 'y >= 0');

describe.each([
  ['tuned', {}],
  ['stated', { dynamics: {} }],
])('with %s dynamics', (_, rest) => {
  test.each([
    ['rows in conflict', CONFLICT],
    ['a narrow conflict', lp('x + y', 'x + y >= 1', 'x + y <= 0.999')],
    ['a narrow conflict beside a ray', lp('-z', 'x + y >= 1', 'x + y <= 0.9998', 'z >= x')],
    ['a conflict within huge bounds', lp('x', 'x + y >= 2', 'x + y <= 1', '-1e9 <= x <= 1e9', '-1e9 <= y <= 1e9')],
    ['a row that misses a ball', { ...lp('x', 'x + y = 1.5'), set: { type: 'ball', radius: 1 } }],
    ['a row that misses a simplex', { ...lp('x', 'x + 2*y = 3'), set: { type: 'simplex' } }],
    ['a row that misses a half-space', { ...lp('x', 'x + y = 2'), set: { type: 'halfspace', a: [3, 3], b: 1 } }],
    ['agents that cannot agree', network('consensus', [within(0, 1), within(0, 3), within(2, 3)])],
    ['a demand beyond supply', network('resource', Array(2).fill(within(0, 1, { A: [[1]], d: 1.5 })))],
  ])('%s is infeasible', async (_, problem) => {
    expect((await solve({ ...problem, ...rest })).status).toBe('infeasible');
  });

  test.each([
    ['a ray', RAY],
    ['a slope that beats l1', { minimize: 'abs(x) - 1.001*x' }],
    ['a nearly level valley', { minimize: '(x - y - 1)^2 - 1e-5*x' }],
    ['a nearly level edge', lp('x - 1.00001*y', 'x - y >= 1', 'y >= 0')],
    ['a ray under entropy', { ...lp('y - 2*x', 'x - y <= 1'), set: { type: 'nonnegative', mirror: 'entropy' } }],
  ])('%s is unbounded', async (name, problem) => {
    const standard = standardise(await loadModel({ ...problem, ...rest }));
    const status = 'dynamics' in rest ? await proveNoOptimum(standard, 1e-4, { clock }) : (await solve(problem)).status;
    expect(status, name).toBe('unbounded');
  });
});

test.each([
  ['nearly parallel rows close the ray', lp('-x', 'x - y <= 1', 'y - 0.9999999*x <= 0')],
  ['nearly parallel rows meet far away', lp('x', 'x - y >= 1', 'y - 0.9999999*x >= 0')],
  ['a chain of factors leads far away', lp('x', 'x >= 1e3*y', 'y >= 1e3*z', 'z >= 1e3*w', 'w >= 1', 'x + y + z >= 1')],
  ['a chain of factors closes the ray', lp('-x', 'x <= 1e3*y', 'y <= 1e3*z', 'z <= 1e3*w', 'w <= 1', 'x + y + z >= 1')],
])('there is no verdict where %s', async (_, problem) => {
  expect(await proveNoOptimum(standardise(await loadModel(problem)), 1e-4, { clock })).toBeUndefined();
});

test.each([
  ['infeasible', CONFLICT],
  ['unbounded', RAY],
])('an %s problem exits with 1', async (status, input) => {
  const { code, stdout } = await apdmd(['solve', '-', '--json'], { input });
  expect({ code, status: JSON.parse(stdout).status }).toEqual({ code: 1, status });
});
