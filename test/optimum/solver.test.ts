import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SparseLu } from '../../src/base/linalg/lu.js';
import { minimumDegreeOrder } from '../../src/base/linalg/ordering.js';
import { fromRows, multiply } from '../../src/base/linalg/sparse.js';
import { objectiveAt, violationsAt } from '../../src/model/evaluate.js';
import { ExactSolver } from '../../src/optimum/solver.js';
import { standardise } from '../../src/reduce/standardise.js';
import { loadModel } from '../support/on-node.js';
import { distance, NONSMOOTH_EXAMPLES, REFERENCE, SMOOTH_EXAMPLES } from '../support/pipeline.js';
import { forEveryProblem, noise } from '../support/problems.js';
import { plantedQp, rescaled, scales } from '../tuning/support.js';

const solverOf = async (problem) => new ExactSolver(standardise(await loadModel(problem)));

test('the factors solve a symmetric system whose diagonal is mostly 0', () => {
  const size = 40;
  const entries = noise(size * size, 1);
  const entry = (i, j) => (j === i + 1 || entries[i * size + j] > 0.8 ? 1 + entries[j * size + i] : 0);
  const rows = Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => entry(Math.min(i, j), Math.max(i, j))),
  );
  const [matrix, x] = [fromRows(rows, size), Float64Array.from(noise(size, 2))];
  const lu = new SparseLu(minimumDegreeOrder(matrix, Infinity));
  expect(lu.factorise(matrix, Infinity)).toBe(true);
  expect(distance(lu.solve(multiply(matrix, x)), x)).toBeLessThan(1e-9);
  expect(lu.factorise(matrix, lu.work + 100)).toBe(false);
});

test.each([...SMOOTH_EXAMPLES, ...NONSMOOTH_EXAMPLES])('finds the optimum of %s', async (name) => {
  const solver = await solverOf(name);
  const { value } = objectiveAt(solver.standard.model, { x: solver.optimumAt([]).x, inputs: [] });
  expect(value).toBeCloseTo(REFERENCE[name].objective, 5);
});

test('finds a planted optimum in any units', () =>
  fc.assert(
    fc.asyncProperty(plantedQp, scales, async (qp, scale) => {
      const { x } = (await solverOf(rescaled(qp, scale))).optimumAt([]);
      expect(
        distance(
          qp.solution.map((_, j) => x[j] / scale.variable[j]),
          qp.solution,
        ),
      ).toBeLessThan(1e-5);
    }),
    { seed: 7, numRuns: 60 },
  ));

test('keeps to every kind of set and coupling, and no feasible start does better', async () => {
  let solved = 0;
  await forEveryProblem(async (problem) => {
    const solver = await solverOf(problem);
    const { model, start } = solver.standard;
    const optimum = solver.optimumAt([]);
    if (!optimum) return;
    solved++;
    const violations = (x) => violationsAt(model, { x, inputs: [] }, { share: 1e-7, size: x.map(() => 1), error: 0 });
    const valueAt = (x) => objectiveAt(model, { x, inputs: [] }).value;
    expect(violations(optimum.x)).toEqual([]);
    if (violations(start).length === 0) expect(valueAt(optimum.x)).toBeLessThan(valueAt(start) + 1e-6);
  });
  expect(solved).toBeGreaterThan(60);
});

test('of several optima, finds the nearest', async () => {
  const solver = await solverOf({ minimize: 'x + y', constraints: ['x + y >= 1', 'x >= 0', 'y >= 0'] });
  expect(distance(solver.optimumAt([], Float64Array.of(0.9, 0.3)).x.slice(0, 2), [0.8, 0.2])).toBeLessThan(1e-4);
});

test.each([
  { minimize: '-x', constraints: ['x >= 0'] },
  { minimize: 'x', constraints: ['x + y >= 1', 'x + y <= 0'] },
])('finds none for %j', async (problem) => expect((await solverOf(problem)).optimumAt([])).toBeUndefined());
