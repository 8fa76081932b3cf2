import { describe, expect, test } from 'vitest';
import { SimulatorError } from '../../sim/errors.js';
import { Rk45 } from '../../sim/ode/rk45.js';
import { Stages } from '../../sim/ode/stages.js';
import { clock } from '../support/on-node.js';

const system = (initial, derivative, small = 1) => ({
  t0: 0,
  initial: Float64Array.from(initial),
  smallSize: Float64Array.from(initial, () => small),
  derivative,
});

// Nonlinear and time-dependent, so that every coefficient of the tableau matters.
const curved = (t, [y], rate) => void (rate[0] = y * y * Math.cos(t));
const exact = (t) => 1 / (2 - Math.sin(t));
const oscillator = system([1, 0], (_, [x, v], rate) => rate.set([v, -x]));

function fixedStep(t, h, from) {
  const stages = new Stages(curved, t, from, Float64Array.of(1));
  const to = new Float64Array(1);
  stages.begin();
  stages.attempt(t, h, 1);
  stages.readEnd(to);
  return { to, stages };
}

describe('order of convergence', () => {
  test('the solution is of order 5', () => {
    function errorWith(steps) {
      let y = Float64Array.of(exact(0));
      for (let i = 0; i < steps; i++) y = fixedStep((4 * i) / steps, 4 / steps, y).to;
      return Math.abs(y[0] - exact(4));
    }
    expect(Math.abs(Math.log2(errorWith(128) / errorWith(256)) - 5)).toBeLessThan(0.25);
  });

  test.each([0.2, 0.5, 0.8])('dense output at %f of a step is of order 4', (theta) => {
    function localError(h) {
      const [from, out] = [Float64Array.of(exact(0.7)), new Float64Array(1)];
      fixedStep(0.7, h, from).stages.interpolate(theta, h, out);
      return Math.abs(out[0] - exact(0.7 + theta * h));
    }
    // An error within one step is one order higher than the method.
    expect(Math.abs(Math.log2(localError(0.02) / localError(0.01)) - 1 - 4)).toBeLessThan(0.25);
  });
});

describe('step control', () => {
  test.each([1e-4, 1e-6, 1e-8, 1e-10])('the error between steps follows rtol = %f', async (rtol) => {
    const solver = new Rk45(oscillator, { rtol, tEnd: 10 });
    const state = new Float64Array(2);
    let worst = 0;
    for (let t = 0.01; t < 10; t += 0.01) {
      await solver.advance(t);
      solver.stateAt(t, state);
      worst = Math.max(worst, Math.abs(state[0] - Math.cos(t)));
    }
    expect(worst).toBeLessThan(10 * rtol);
    expect(worst).toBeGreaterThan(rtol / 10);
  });

  test('it ends exactly at tEnd, and keeps to maxStep', async () => {
    const solver = new Rk45(oscillator, { rtol: 1e-3, tEnd: 0.7, maxStep: 0.01 });
    expect(await solver.advance(0.7)).toBe(true);
    expect(solver.t).toBe(0.7);
    expect(solver.steps).toBeGreaterThanOrEqual(70);
  });

  test('it says when it falls short of the target', async () => {
    expect(await new Rk45(oscillator, { rtol: 1e-9 }).advance(100, undefined, 20)).toBe(false);
    const ended = new Rk45(oscillator, { rtol: 1e-3, tEnd: 1 });
    expect(await ended.advance(2, undefined, 1000)).toBe(false);
    expect(ended.steps).toBeLessThan(20);
  });

  test.each([1, 0])('idle states with a small size of %i do not hide a busy one', async (small) => {
    const mostlyIdle = system([exact(0), ...Array(200).fill(0), 1], curved, small);
    const solver = new Rk45(mostlyIdle, { rtol: 1e-9, tEnd: 3 });
    await solver.advance(3);
    expect(Math.abs(solver.y[0] - exact(3))).toBeLessThan(1e-8);
  });
});

describe('failure', () => {
  test.each([
    ['a pole', system([1], (_, [y], rate) => rate.set([y * y])), /broke down at t = 1\b/],
    ['leaving the domain', system([1], (t, _, rate) => rate.set([Math.sqrt(1.5 - t)])), /broke down at t = 1\.5\b/],
    ['overflow', system([1, 1e308], (t, [y], rate) => rate.set([-y, 1e308])), /broke down at t = 0\.79/],
  ])('%s is an error that gives the time', async (_, broken, message) => {
    const run = new Rk45(broken, { rtol: 1e-8, tEnd: 2 }).advance(2);
    await expect(run).rejects.toThrow(SimulatorError);
    await expect(run).rejects.toThrow(message);
  });

  test('a start outside the domain is an error', () => {
    const broken = system([-1], (_, [y], rate) => rate.set([Math.log(y)]));
    expect(() => new Rk45(broken, { rtol: 1e-6 })).toThrow(/at the start are not finite/);
  });

  test('an endless run reports progress, lets timers fire, and stops with the reason of an abort', async () => {
    const reached = [];
    const control = { clock, signal: AbortSignal.timeout(100), onTime: (t) => reached.push(t) };
    const run = new Rk45(oscillator, { rtol: 1e-9 }).advance(Infinity, control);
    await expect(run).rejects.toMatchObject({ name: 'TimeoutError' });
    expect(reached.at(-1)).toBeGreaterThan(0);
  });
});
