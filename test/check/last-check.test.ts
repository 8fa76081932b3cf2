import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/host/node/package.js';
import { objectiveAt, violationsAt } from '../../src/model/evaluate.js';
import { loadModel } from '../support/on-node.js';

function withFault(fault, problem, ...words) {
  const script = packagePath('test/support/broken-reduction.js');
  return spawnSync(process.execPath, [script, fault, ...words, '-'], {
    input: JSON.stringify(problem),
    encoding: 'utf8',
  });
}

const BUDGET = { minimize: '(x - 2)^2 + (y - 2)^2', constraints: { budget: 'x + y <= 1' } };

describe('a fault in a reduction, which all engines share', () => {
  test('makes check exit with 1 and name the constraint', () => {
    const { status, stdout, stderr } = withFault('targets', BUDGET, 'check');
    expect(status).toBe(1);
    expect(stdout).toMatch(/agree: NO[^]*spice misses "budget" by 0\.(5|4999)/);
    expect(stdout).not.toMatch(/\boptimal\b/);
    expect(stderr).toMatch(/the answer of rk45 misses "budget"/);
  });

  test.each([
    ['targets', BUDGET, [], 'budget'],
    ['targets', BUDGET, ['--t-end', '300'], 'budget'],
    ['targets', BUDGET, ['--level', 'parts', '--engine', 'spice'], 'budget'],
    ['costs', { minimize: '(x - 2)^2' }, [], 'the objective'],
    ['sets', { minimize: '(x - 2)^2', constraints: { cap: 'x <= 1' } }, [], 'cap'],
  ])('in the %s of %j with %j is named by solve', (fault, problem, words, constraint) => {
    const { status, stdout } = withFault(fault, problem, 'solve', '--json', ...words);
    expect(JSON.parse(stdout)).toMatchObject({ status: 'not-settled', violations: [{ constraint }] });
    expect(status).toBe(1);
  });
});

describe('the problem as it was read', () => {
  async function brokenAt(problem, x, inputs = [], error = 0) {
    const allowance = { share: 1e-3, size: new Float64Array(x.length).fill(1), error };
    const found = violationsAt(await loadModel(problem), { x: Float64Array.from(x), inputs }, allowance);
    return Object.fromEntries(found.map(({ constraint, amount }) => [constraint, Number(amount.toPrecision(6))]));
  }
  const inputs = [{ name: 'd', min: 0, max: 4, value: 1 }];

  test('has its objective, at any value of its inputs', async () => {
    const model = await loadModel({ inputs, maximize: '7 - (x - d)^2 - abs(y - d) + d*y' });
    expect(objectiveAt(model, { x: Float64Array.of(1, 5), inputs: [3] }).value).toBeCloseTo(7 - 4 - 2 + 15, 12);
  });

  test('has rows that follow the inputs, with room for the error of a board', async () => {
    const problem = { inputs, minimize: 'x + y', constraints: { low: 'x + y >= d', fixed: 'x == 1' } };
    expect(await brokenAt(problem, [1, 1], [2])).toEqual({});
    expect(await brokenAt(problem, [1.25, 1], [3])).toEqual({ low: 0.75, fixed: 0.25 });
    expect(await brokenAt(problem, [1.25, 1], [3], 0.3)).toEqual({ low: 0.75 });
    expect(await brokenAt(problem, [NaN, 1], [2])).toMatchObject({ low: NaN, fixed: NaN });
  });

  test('has its sets', async () => {
    const set = [
      { type: 'box', upper: 1, size: 1 },
      { type: 'ball', radius: 1, size: 2 },
    ];
    expect(await brokenAt({ variables: 3, set }, [3, 0, 1.5])).toEqual({
      'the bounds of x1': 2,
      'the ball of x3': 0.5,
    });
  });

  test('has the coupling of its agents', async () => {
    const network = (coupling, own = {}) => ({
      coupling,
      graph: 'path',
      agents: [0, 1].map(() => ({ variables: 1, ...own })),
    });
    expect(await brokenAt(network('consensus'), [1, 3])).toEqual({ 'agent 2: consensus on x1': 2 });
    expect(await brokenAt(network('resource', { A: [[1]], d: 2 }), [1, 3])).toEqual({});
    expect(await brokenAt(network('resource', { A: [[1]], d: 2 }), [1, 4])).toEqual({ 'resource 1': 1 });
  });
});
