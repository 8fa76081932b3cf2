import fc from 'fast-check';
import { expect, test } from 'vitest';
import { equations } from '../../src/dynamics/equations.js';
import { layoutOf } from '../../src/dynamics/state.js';
import { check, InputError, solve } from '../../src/index.js';
import { distance, prepare } from '../support/pipeline.js';
import { expectOptimum, optimumOf, plantedQp, rescaled, scales, SMALL_EXAMPLES } from './support.js';

test.each(SMALL_EXAMPLES)('tuning solves %s', async (name) => {
  const result = await solve(name, { tune: true });
  expectOptimum(result, optimumOf(name));
  expect(result.dynamics.mode).toBe('tuned');
  expect(result.settlingTime).toBeLessThan(result.t);
});

test.each(['box-qp', 'dispatch', 'portfolio'])('the engines agree and settle on the tuned %s', async (name) => {
  const { agree, settled, engines } = await check(name, { tune: true });
  expect({ agree, settled }).toEqual({ agree: true, settled: true });
  expectOptimum(engines.spice, optimumOf(name));
});

test('rescaling the variables, the rows and the objective leaves the answer alone', async () => {
  const property = fc.asyncProperty(plantedQp, scales, async (qp, by) => {
    const { status, x, objective } = await solve(rescaled(qp, by));
    expectOptimum({ status, x: x.map((value, j) => value / by.variable[j]), objective: objective / by.cost }, qp);
  });
  await fc.assert(property, { seed: 3, numRuns: 30 });
});

test('the tuned circuit starts from the start point, with its multipliers at 0', async () => {
  const problem = { minimize: '(x - 3)^2 + (y - 1)^2', constraints: ['x + y = 2'], start: [-1, 5] };
  const { circuit, blocks } = await prepare(problem);
  const { samples } = await blocks(await circuit());
  expect(distance(samples[0], [-1, 5, 0])).toBeLessThan(1e-9);
  expect(distance(samples.at(-1), [2, 0, 2])).toBeLessThan(1e-3);
});

test.each(['consensus', 'resource'])('a tuned %s network is wired between neighbours only', async (coupling) => {
  const agents = [1, 2, 4, 8].map((b) => ({
    variables: 1,
    objective: [{ type: 'squares', b, weight: b }],
    ...(coupling === 'resource' && { A: [[b]], d: 1 }),
  }));
  const { standard, dynamics } = await prepare({ coupling, graph: 'path', agents });
  const { initial, derivative } = equations(standard, dynamics);
  const filtered = [...standard.variables, ...standard.rows, ...standard.rows].slice(0, layoutOf(standard).sampled);
  const owners = [...filtered, ...filtered].map(({ agent }) => agent);
  const ratesAt = (state) => {
    const rates = new Float64Array(state.length);
    derivative(1, state, rates);
    return rates;
  };
  const before = ratesAt(initial);
  const hops = new Set();
  owners.forEach((owner, k) => {
    ratesAt(initial.with(k, initial[k] + 1)).forEach((rate, i) => {
      if (rate !== before[i]) hops.add(Math.abs(owners[i] - owner));
    });
  });
  expect(hops).toEqual(new Set([0, 1]));
});

test('an objective that overflows at the start is refused', async () => {
  await expect(solve({ minimize: 'exp(x + 800) - x' })).rejects.toThrow(InputError);
  expectOptimum(await solve({ minimize: 'exp(x + 800) - x', start: [-799] }), { solution: [-800], objective: 801 });
});
