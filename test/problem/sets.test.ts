import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { multiply, toRows } from '../../src/base/linalg/sparse.js';
import { dot, filled, largest } from '../../src/base/linalg/vector.js';
import { modelFromData } from '../../src/read/problem/index.js';

const setOf = async (set, variables = 3) => (await modelFromData({ variables, set })).agents[0].sets[0];
const minus = (a, b) => a.map((value, i) => value - b[i]);
const sum = (x) => x.reduce((a, b) => a + b);
const near = (values) => values.map((value) => expect.closeTo(value, 9));

/** Runs an operation in the middle of longer arrays, and checks that it stays within its part. */
function apply(set, operation, ...inputs) {
  const padded = (values) => Float64Array.from([7, 7, ...values, 7]);
  const out = padded(filled(set.size, NaN));
  set[operation](...inputs.map(padded), out, 2);
  expect([out[0], out[1], out.at(-1)]).toEqual([7, 7, 7]);
  return [...out.slice(2, -1)];
}

const EPS = 1e-9;
const orthant = (x) => x.every((value) => value >= 0);
const CASES = [
  [{ type: 'free' }, (x) => x.every(Number.isFinite)],
  [{ type: 'nonnegative' }, orthant],
  [{ type: 'nonnegative', mirror: 'entropy' }, orthant],
  [{ type: 'nonnegative', mirror: 'burg' }, orthant],
  [{ type: 'simplex' }, (x) => orthant(x) && Math.abs(sum(x) - 1) < EPS],
  [{ type: 'box', lower: [-1, null, 2], upper: [1, 0, null] }, (x) => Math.abs(x[0]) <= 1 && x[1] <= 0 && x[2] >= 2],
  [{ type: 'ball', center: [1, 2, 3], radius: 2 }, (x) => Math.hypot(...minus(x, [1, 2, 3])) < 2 + EPS],
  [{ type: 'halfspace', a: [1, -2, 0], b: -3 }, (x) => x[0] - 2 * x[1] < -3 + EPS],
  [
    // prettier-ignore
    { type: 'affine', A: [[1, 1, 0], [2, 2, 0], [0, 1e-9, 1e-9], [0, 0, 0]], b: [1, 2, 3e-9, 0] },
    (x) => Math.hypot(x[0] + x[1] - 1, x[1] + x[2] - 3) < EPS,
  ],
];
const point = fc.array(
  fc.integer({ min: -5000, max: 5000 }).map((value) => value / 1000),
  { minLength: 3, maxLength: 3 },
);
const holds = (check) => fc.assert(fc.property(point, point, check), { seed: 1 });

describe.each(CASES)('%j', (spec, contains) => {
  test('projects to the nearest point, in place too', async () => {
    const set = await setOf(spec);
    holds((x, other) => {
      const nearest = apply(set, 'project', x);
      expect(contains(nearest)).toBe(true);
      expect(dot(minus(x, nearest), minus(apply(set, 'project', other), nearest))).toBeLessThan(EPS);
      const inPlace = Float64Array.from(x);
      set.project(inPlace, inPlace, 0);
      expect([...inPlace]).toEqual(nearest);
    });
  });

  test('a ray is where a far point projects to', async () => {
    const set = await setOf(spec);
    holds((direction) => {
      const far = apply(
        set,
        'project',
        direction.map((value) => value * 1e9),
      ).map((value) => value / 1e9);
      expect(largest(minus(apply(set, 'projectRay', direction), far))).toBeLessThan(1e-7);
    });
  });

  test('mirrors into the set, and back from the interior point', async () => {
    const set = await setOf(spec);
    holds((u) => contains(apply(set, 'mirror', set.type === 'burg' ? u.map((value) => value - 6) : u)));
    const inside = apply(set, 'interior', [1, 0.5, 2]);
    const u = apply(set, 'dualStart', inside);
    expect(contains(inside)).toBe(true);
    expect(apply(set, 'mirror', u)).toEqual(near(inside));
    expect(apply(set, 'windup', u, inside, filled(3, 1e-6))).toEqual(near([0, 0, 0]));
  });
});

test('interior points keep a unit from the boundary', async () => {
  const box = await setOf({ type: 'box', lower: [2, 2, -1e6, null], upper: [4, 1e6, 1e3, -1] }, 4);
  expect(apply(box, 'interior', [1, 0.5, 1, 2])).toEqual([3, 2.5, 0, -3]);
  expect(apply(await setOf({ type: 'halfspace', a: [0, 2, 0], b: -4 }), 'interior', [1, 3, 1])).toEqual(
    near([0, -5, 0]),
  );
  expect(apply(await setOf({ type: 'halfspace', a: 1, b: 9 }), 'interior', [1, 1, 1])).toEqual([0, 0, 0]);
});

test('mirror maps and their windup follow the formulas', async () => {
  const [entropy, burg, simplex, box] = await Promise.all([2, 3, 4, 5].map((i) => setOf(CASES[i][0])));
  const windup = (set, u, floor) => apply(set, 'windup', u, apply(set, 'mirror', u), filled(3, floor));
  expect(apply(entropy, 'mirror', [1, 2, -Infinity])).toEqual([1, Math.E, 0]);
  expect(apply(burg, 'mirror', [-4, 0, 1])).toEqual([0.25, NaN, NaN]);
  expect(apply(simplex, 'mirror', [1000, 1000, -1000])).toEqual([0.5, 0.5, 0]);
  expect(windup(entropy, [-10, -4, 3], Math.exp(-5))).toEqual(near([-6, 0, 0]));
  expect(windup(burg, [-150, -100, -1], 0.01)).toEqual(near([-50, 0, 0]));
  expect(windup(simplex, [1000, 900, 950], Math.exp(-60))).toEqual(near([1000, 960, 1000]));
  expect(windup(box, [3, -1, 0], 0)).toEqual([2, 0, -2]);
  for (const set of [entropy, burg]) {
    const [below, w, above] = apply(set, 'mirror', [-2 - 1e-5, -2, -2 + 1e-5]);
    expect(set.mirrorSlope(w)).toBeCloseTo((above - below) / 2e-5, 8);
  }
});

test('an affine basis is orthonormal for any shape and rank', async () => {
  const entry = fc.integer({ min: -2, max: 2 });
  const system = fc
    .integer({ min: 1, max: 6 })
    .map((n) => fc.array(entry, { minLength: n, maxLength: n }))
    .chain((row) => fc.tuple(fc.array(row, { maxLength: 8 }), row));
  const check = async ([A, x]) => {
    const b = A.map((row) => dot(row, x));
    const set = await setOf({ type: 'affine', A, b }, x.length);
    const rows = toRows(set.basis);
    rows.forEach((row, i) =>
      expect(rows.map((other) => dot(row, other))).toEqual(near(rows.map((_, j) => +(i === j)))),
    );
    expect([...multiply(set.basis, Float64Array.from(x))]).toEqual(near([...set.offset]));
    const projected = apply(set, 'project', filled(x.length, 3.7));
    expect(A.map((row) => dot(row, projected))).toEqual(near(b));
  };
  await fc.assert(fc.asyncProperty(system, check), { seed: 2, numRuns: 500 });
});
