import { expect, test } from 'vitest';
import { check, solve } from '../../src/index.js';

const PARTS = { level: 'parts' } as const;
const relativeErrors = (x, optimum) => x.map((value, j) => Math.abs(value / optimum[j] - 1));

test.each([
  [{ minimize: '(a - 100)^2 + 1e-6*(b - 3)^2' }, [100, 3]],
  [{ minimize: '100 + (x + y - 2)^2 + 0.03*(x - y - 1)^2' }, [1.5, 0.5]],
  [{ minimize: '1e6*a + 1e-3*b', constraints: ['1 <= a <= 2', '1 <= b <= 5'] }, [1, 1]],
  [{ minimize: '(a - 1e6)^2 + abs(b - 0.001)' }, [1e6, 0.001]],
  [{ minimize: '(a - 5)^2 + abs(b - 0.01) + 0.9*b' }, [5, 0.01]],
])('a run of %j lasts until every variable is right', async (problem, optimum) => {
  const { status, notes, x } = await solve(problem);
  expect({ status, notes }).toEqual({ status: 'optimal', notes: [] });
  expect(Math.max(...relativeErrors(x, optimum))).toBeLessThan(1e-4);
});

const blend = (price) => ({
  minimize: `x + ${price}*y + 2*z`,
  constraints: ['x + y + z = 1', 'x >= 0', 'y >= 0', 'z >= 0'],
});

test('a near tie is run out, or else named', async () => {
  expect((await solve(blend(1.001), PARTS)).x[0]).toBeCloseTo(1, 2);
  const { x, notes } = await solve(blend(1.000001), PARTS);
  expect(x[0]).toBeLessThan(0.9);
  expect(notes).toEqual([
    expect.stringMatching(/too sensitive .* nearly tied/),
    expect.stringMatching(/the run leaves "[xy]" off by/),
  ]);
});

test('where every split is optimal, any of them is accurate', async () => {
  expect(await check(blend(1), PARTS)).toMatchObject({ settled: true, accurate: true });
});

test("each variable's error is ngspice's, over its own size", async () => {
  const { accuracy, accurate, engines, coverage } = await check(
    { minimize: '(a - 500)^2 + (b - 0.002)^2 + c^2' },
    PARTS,
  );
  expect({ accurate, coverage }).toEqual({ accurate: true, coverage: undefined });
  const errors = relativeErrors(engines.spice.x, [500, 0.002]);
  expect(accuracy.slice(0, 2)).toEqual([
    { variable: 'a', size: expect.closeTo(500, 4), error: expect.closeTo(errors[0], 6) },
    { variable: 'b', size: expect.closeTo(0.002, 9), error: expect.closeTo(errors[1], 6) },
  ]);
  expect(accuracy[2].size).toBeGreaterThan(1e-3);
});

test('a small difference of large terms settles, but is not accurate, and a warning says why', async () => {
  const result = await check({ minimize: '(a - 7.13)^2 + (b - 7.09)^2 + (d - a + b)^2' }, PARTS);
  expect(result).toMatchObject({ agree: true, settled: true, accurate: false });
  expect(result.accuracy.map(({ error }) => error > 0.01)).toEqual([false, false, true]);
  expect(result.notes).toEqual([
    expect.stringMatching(/too sensitive/),
    expect.stringMatching(/not accurate: it ends with "d" off by .* small difference of larger terms/),
  ]);
});

test('a problem without an optimum is not accurate', async () => {
  expect(await check({ minimize: 'x', constraints: ['x <= 1'] })).toMatchObject({ accurate: false, accuracy: [] });
});
