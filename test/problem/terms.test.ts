import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { multiply } from '../../src/base/linalg/sparse.js';
import { ATOMS } from '../../src/model/atoms/index.js';
import { modelFromData } from '../../src/read/problem/index.js';

const derivative = (f, r) => (f(r + 1e-6) - f(r - 1e-6)) / 2e-6;
// Offset from the round numbers at which the curvature jumps.
const residual = fc.integer({ min: -300, max: 300 }).map((value) => value / 100 + 0.003);

describe.each(Object.values(ATOMS))('$type', (loss) => {
  test('slope and curvature match finite differences', () => {
    const check = (r) => {
      expect(loss.slope(r, 1e-4)).toBeCloseTo(derivative(loss.value, r), 6);
      expect(loss.curvature(r, 2)).toBeCloseTo(
        derivative((s) => loss.slope(s, 2), r),
        6,
      );
    };
    fc.assert(fc.property(residual, check), { seed: 3 });
  });

  test('its stated properties are true', () => {
    expect(loss.slope(-Infinity, 1)).toBe(loss.slopeLimits[0]);
    expect(loss.slope(Infinity, 1) + 0).toBe(loss.slopeLimits[1]);
    expect(loss.slope(1e-9, 0) - loss.slope(-1e-9, 0) > 0.5).toBe(loss.kinked);
    const growth = (r) => loss.value(2 * r) / loss.value(r);
    expect(Math.abs(growth(0.3) - growth(3)) < 1e-12).toBe(loss.homogeneous);
    expect(loss.slope(0, 0)).not.toBeNaN();
  });
});

test('kinks are rounded over the stated widths', () => {
  expect([-1, -0.125, 0.25].map((r) => ATOMS.l1.slope(r, 0.5))).toEqual([-1, -0.5, 1]);
  expect([-0.5, 0, 0.25, 0.5].map((r) => ATOMS.hinge.slope(r, 0.5))).toEqual([0, 0.5, 0.75, 1]);
});

test('logistic does not overflow', () => {
  expect([-1e4, 0, 1e4].map((r) => ATOMS.logistic.value(r))).toEqual([1e4, Math.LN2, 0]);
  expect([-1e4, 1e4].map((r) => ATOMS.logistic.curvature(r, 1))).toEqual([0, 0]);
});

test("huber's delta is the threshold", async () => {
  const problem = await modelFromData({ variables: 1, objective: [{ type: 'huber', delta: 4, b: 1, weight: 3 }] });
  const { loss, A, b, weight } = problem.agents[0].terms[0];
  const value = (x) => weight[0] * loss.value(multiply(A, Float64Array.of(x))[0] - b[0]);
  expect([3, 11].map(value)).toEqual([3 * (2 ** 2 / 2), 3 * 4 * (10 - 2)]);
});
