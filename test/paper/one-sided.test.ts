// The Lyapunov function with the rows that the paper does not have. docs/dynamics.md has the proof.
import { describe, expect, test } from 'vitest';
import { statedDynamics } from '../../src/dynamics/dynamics.js';
import { equations } from '../../src/dynamics/equations.js';
import { layoutOf } from '../../src/dynamics/state.js';
import { CONVEX, PAPER } from '../support/convex.js';
import { prepare } from '../support/pipeline.js';
import { brokenClaims } from './support.js';

/** A tuned run finds the optimum with its multipliers. */
async function setUp(problem, changes = {}) {
  const { standard, reference } = await prepare(problem, { tol: 1e-8 });
  const optimum = (await reference()).samples.at(-1);
  return { standard, dynamics: statedDynamics(standard, { ...PAPER, ...changes }), optimum, tEnd: 12, rtol: 1e-11 };
}

describe.each([
  'a quadratic row',
  'a concave row, and an idle one',
  'a cone',
  'log_sum_exp',
  'a sum of logarithms',
  'a maximum and an l1 ball',
  'priced kinks',
])('%s', (name) => {
  test.each([{ alpha: 2 }, { alpha: 5, beta: 0.2 }, { beta: 4, tHold: 3 }])(
    'V never rises with %o',
    async (changes) => {
      const run = await setUp(CONVEX[name].problem, changes);
      expect(run.standard.equalityRows).toBeLessThan(run.standard.b.length);
      expect(await brokenClaims(run)).toEqual([]);
    },
  );
});

test('V rises if v runs away from its price', async () => {
  const run = await setUp(CONVEX['a quadratic row'].problem);
  const system = equations(run.standard, run.dynamics);
  const { lambda, sampled } = layoutOf(run.standard);
  function derivative(t, state, rate) {
    system.derivative(t, state, rate);
    rate[sampled + lambda] *= -1;
  }
  expect(await brokenClaims({ ...run, tEnd: 5 }, { ...system, derivative })).toContain('V never rises');
});
