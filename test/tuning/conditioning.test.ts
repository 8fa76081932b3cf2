import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { ExactSolver } from '../../src/optimum/solver.js';
import { conditioned } from '../../src/reduce/conditioning/index.js';
import { outputGap } from '../../src/reduce/conditioning/output-gap.js';
import { atInputs } from '../../src/reduce/input-schedule.js';
import { minimisedValue } from '../../src/reduce/objective.js';
import { rowResiduals } from '../../src/reduce/residuals.js';
import { standardise } from '../../src/reduce/standardise.js';
import { exampleFiles, loadModel } from '../support/on-node.js';

const range = (length, entry) => Array.from({ length }, (_, i) => entry(i));
const YEARS = range(8, (i) => 2013 + i);
/** No straight line in the years explains any of it, so it leaves a line's fit where it is. */
const SCATTER = [1, -1, -1, 1, 1, -1, -1, 1];
const LINE = {
  data: { t: YEARS, y: YEARS.map((year, i) => 2.5 * year - 4600 + SCATTER[i]) },
  variables: { a: 1, b: 1 },
  minimize: 'sum_squares(a*t + b - y)',
};
/** Time constants. Unmixed, each of these problems takes thousands. */
const SOON = 400;

async function formsOf(problem) {
  const plain = standardise(await loadModel(problem));
  return { plain, ...(await conditioned(plain)) };
}

function expectNear(found, wanted, share = 1e-3) {
  expect(found).toHaveLength(wanted.length);
  wanted.forEach((value, j) => expect(Math.abs(found[j] - value)).toBeLessThan(share * (Math.abs(value) || 1)));
}

async function solvedSoon(problem, options = {}) {
  const result = await solve(problem, options);
  expect(result).toMatchObject({ status: 'optimal', violations: [] });
  expect(result.t).toBeLessThan(SOON);
  return result;
}

describe('mixed variables', () => {
  test('a line through calendar years is centred, and the note says so', async () => {
    const { x, variables, notes } = await solvedSoon(LINE);
    expect(variables).toEqual(['a', 'b']);
    expectNear(x, [2.5, -4600]);
    expect(notes).toEqual([expect.stringMatching(/"a", "b" .* from 3100000 to 1\./)]);
  });

  test('the coefficients of a parabola in calendar years give its objective when they are put back', async () => {
    const y = YEARS.map((year, i) => 400 + (year - 2010) ** 2 + SCATTER[i]);
    const problem = {
      data: { t: YEARS, y },
      variables: { w: 3 },
      minimize: 'sum_squares(w[1]*t.^2 + w[2]*t + w[3] - y)',
    };
    const { x, objective } = await solvedSoon(problem);
    const misses = YEARS.map((year, i) => x[0] * year ** 2 + x[1] * year + x[2] - y[i]);
    expectNear([Math.hypot(...misses) ** 2], [objective]);
  });

  test('a bound that binds keeps its multiplier, since only the free intercept changes', async () => {
    const { x, lambda } = await solvedSoon({ ...LINE, constraints: ['a <= 2'] });
    expectNear(x, [2, -4600 + 0.5 * 2016.5]);
    // The slope of 42 (a - 2.5)^2 at 2.
    expectNear(lambda, [42]);
  });

  test('the answer does not become an offset', async () => {
    const { x, offsets } = await solve({ ...LINE, minimize: 'sum(huber(a*t + b - y, 2))' });
    expectNear(x, [2.5, -4600]);
    expect(offsets).toBeUndefined();
  });

  test('the run starts at the point that the user gave', async () => {
    const { plain, standard } = await formsOf({ ...LINE, start: [1, -1500] });
    expect([...standard.start]).toEqual([1, -1500, expect.closeTo(516.5, 6)]);
    expectNear([minimisedValue(standard, standard.start)], [minimisedValue(plain, plain.start)], 1e-8);
  });

  test('an output that lags costs what it does in the problem as written', async () => {
    const { standard } = await formsOf(LINE);
    expect(outputGap(standard, Float64Array.of(2.5, -4600 + 3, 441.25))).toBeCloseTo(8 * 3 ** 2, 4);
  });

  test('shares that add up to about 1 are mixed, though no two of them are alike', async () => {
    const X = range(30, (i) => {
      const amounts = range(6, (j) => 2 + Math.sin((i + 1) * (j + 1) ** 1.5));
      return amounts.map((amount, j) => amount / amounts.reduce((a, b) => a + b) + 1e-4 * Math.cos(i * i + j * j));
    });
    const { warnings } = await formsOf({
      data: { X },
      variables: { w: 6, b: 1 },
      minimize: 'sum_squares(X*w + b - 1)',
    });
    expect(warnings).toHaveLength(1);
    expect(warnings[0].before).toBeGreaterThan(1e6);
    expect(warnings[0].after).toBeLessThan(20);
  });
});

describe('mixed rows', () => {
  const minimize = '(x - 3)^2 + (y - 1)^2 + (z - 2)^2';

  test.each(['==', '<='])('a row with %s beside an equality gives both multipliers', async (relation) => {
    const { x, lambda } = await solvedSoon({
      minimize,
      constraints: ['x + y + z == 3', `1.01*x + y + 0.99*z ${relation} 2.99`],
    });
    expectNear(x, [1, 0, 2]);
    expectNear(lambda, [-198, 200]);
  });

  test('an input in one row reaches the row that it is mixed into', async () => {
    const problem = {
      inputs: [{ name: 'total', min: 2.99, max: 3.01, value: 3 }],
      minimize,
      constraints: ['x + y + z == total', '1.01*x + y + 0.99*z == 2.99'],
    };
    const { standard, warnings } = await formsOf(problem);
    expect(warnings).toMatchObject([{ subject: 'rows' }]);
    const [x, y, z] = new ExactSolver(standard).optimumAt([3.01]).x;
    expectNear([x + y + z, 1.01 * x + y + 0.99 * z], [3.01, 2.99], 1e-7);
  });
});

test('mixed variables leave the objective and every row as they were, at any point and inputs', async () => {
  const entry = fc.integer({ min: -30, max: 30 }).map((k) => k / 10);
  const terms = ['sum(abs(X*w + b - y))', 'sum(logistic(X*w + b))', 'norm(X*w + b - y)', 'k*sum(X*w + b)', 'w[1]^2'];
  const rows = ['X[1, :]*w + b <= k', 'sum_squares(X*w + b) <= 4', 'w[1] >= 0.1', 'w[1] - w[2] == k'];
  const parts = fc.record({
    spread: fc.array(fc.tuple(entry, entry), { minLength: 6, maxLength: 6 }),
    point: fc.array(entry, { minLength: 8, maxLength: 8 }),
    added: fc.subarray(terms),
    constraints: fc.subarray(rows),
  });
  const property = fc.asyncProperty(parts, async ({ spread, point, added, constraints }) => {
    const { plain, standard } = await formsOf({
      data: { X: spread.map(([u, v], i) => [300 + u + 2 * i, 80 + v + i * i]), y: [1, -2, 0.5, 3, -1, 2] },
      inputs: [{ name: 'k', min: -0.2, max: 0.4, value: 0.1 }],
      variables: { w: 2, b: 1 },
      minimize: ['sum_squares(X*w + b - y - k)', ...added].join(' + '),
      constraints,
    });
    const x = plain.start.map((_, j) => point[j]);
    const coordinates = range(standard.firstSlack - plain.firstSlack, () => 0);
    const z = standard.impliedPoint(Float64Array.from([...x].toSpliced(plain.firstSlack, 0, ...coordinates)));
    const valuesOf = (form, at) => [minimisedValue(form, at), ...rowResiduals(form, at)];
    expectNear(valuesOf(atInputs(standard, [0.3]), z), valuesOf(atInputs(plain, [0.3]), x), 1e-8);
  });
  await fc.assert(property, { seed: 11, numRuns: 25 });
});

describe('what is left alone', () => {
  const agent = { data: LINE.data, variables: LINE.variables, minimize: LINE.minimize };

  test.each([
    ['centred data', { ...LINE, minimize: 'sum_squares(a*(t - 2016) + b - y)' }],
    ['variables that all have bounds', { ...LINE, constraints: ['a >= 0', 'b <= 0'] }],
    ['variables with exactly the same effect', { minimize: '(x + 3*y - 1)^2' }],
    ['one row written twice', { minimize: 'x^2 + y^2', constraints: ['x + y/3 == 1', 'x + 0.333333*y == 1'] }],
    ['live coefficients', { ...LINE, data: { y: 1 }, inputs: [{ name: 't', min: 2000, max: 2030, value: YEARS }] }],
    ['a consensus', { coupling: 'consensus', graph: 'path', agents: [agent, agent] }],
    ['a chain that would fill in', { variables: { x: 60 }, minimize: '1e4*sum_squares(diff(x)) + (x[1] - 1)^2' }],
  ])('%s', async (_, problem) => {
    const { plain, standard } = await formsOf(problem);
    expect(standard).toBe(plain);
  });

  test('stated dynamics', async () => {
    const { notes } = await solve({ ...LINE, dynamics: { t0: 1, tEnd: 1.001 } });
    expect(notes.join()).not.toContain('condition number');
  });

  test.each(exampleFiles().filter(([name]) => ['dispatch', 'mpc', 'portfolio'].includes(name)))(
    '%s',
    async (_, path) => {
      expect((await formsOf(path)).warnings).toEqual([]);
    },
  );
});
