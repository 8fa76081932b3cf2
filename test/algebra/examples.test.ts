import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { dot } from '../../src/base/linalg/vector.js';
import { loadModel } from '../support/on-node.js';
import { objectiveAt, read, rowsOf } from './support.js';

const text = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
// From SciPy's SLSQP, on the problems written out again in Python
const optima = JSON.parse(text('../fixtures/practice.json'));

test.each(Object.entries(optima))("%s has SciPy's objective at SciPy's optimum", async (name, optimum) => {
  const problem = await loadModel(name);
  expect(objectiveAt(problem, optimum.solution) / optimum.objective).toBeCloseTo(1, 6);
  for (const [lower, row, upper] of rowsOf(problem.agents[0])) {
    const value = dot(row, optimum.solution);
    expect(Math.max(lower - value, value - upper)).toBeLessThan(1e-6 * Math.max(1, Math.abs(value)));
  }
});

test('the problems in the manual load', async () => {
  const problems = [...text('../../docs/algebra.md').matchAll(/```yaml\n([^`]*)```/g)];
  expect(problems.length).toBeGreaterThanOrEqual(2);
  for (const [, yaml] of problems) expect((await read(parse(yaml))).agents[0].terms).not.toEqual([]);
});
