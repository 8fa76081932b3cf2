import { expect, test } from 'vitest';
import { gradient } from '../../src/dynamics/equations.js';
import { objectiveValue } from '../../src/reduce/objective.js';
import { distance, prepare } from '../support/pipeline.js';
import { agentsOf, dot, forEveryProblem, noise } from '../support/problems.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

// Terms and sets as the manual defines them, evaluated straight from the file.
const ATOMS = {
  squares: (r) => (r * r) / 2,
  logistic: (r) => Math.log(1 + Math.exp(-r)),
  l1: Math.abs,
  hinge: (r) => Math.max(0, r),
  exp: Math.exp,
  huber: (r, delta) => (Math.abs(r) <= delta ? (r * r) / 2 : delta * (Math.abs(r) - delta / 2)),
};

function termValue({ type, A, b, c, P, delta, value }, x) {
  if (type === 'constant') return value;
  if (type === 'linear') return dot(c, x);
  if (type === 'quadratic') return sum(P.map((row, i) => x[i] * dot(row, x))) / 2;
  return sum((A?.map((row) => dot(row, x)) ?? x).map((r, i) => ATOMS[type](r - (b?.[i] ?? 0), delta)));
}

function statedObjective(problem, x) {
  const terms = agentsOf(problem, x).flatMap((own) => own.objective.map((term) => ({ term, x: own.x })));
  return sum(terms.map(({ term, x: own }) => (term.weight ?? 1) * termValue(term, own)));
}

const VIOLATIONS = {
  free: () => [0],
  nonnegative: (_, x) => x.map((value) => -value),
  simplex: (_, x) => [Math.abs(sum(x) - 1), ...x.map((value) => -value)],
  box: ({ lower, upper }, x) => x.flatMap((value, j) => [(lower[j] ?? value) - value, value - (upper[j] ?? value)]),
  ball: ({ center, radius }, x) => [Math.hypot(...x.map((value, j) => value - center[j])) - radius],
  halfspace: ({ a, b }, x) => [dot(a, x) - b],
  affine: ({ A, b }, x) => A.map((row, i) => Math.abs(dot(row, x) - b[i])),
};

function violation(problem, sample) {
  const all = agentsOf(problem, sample).flatMap(({ set, x }) =>
    [set].flat().flatMap((own) => VIOLATIONS[own.type](own, x.splice(0, own.size ?? x.length))),
  );
  return Math.max(...all);
}

test('the objective is as the file states it, and the gradient matches its finite differences', () =>
  forEveryProblem(async (problem) => {
    const { standard } = await prepare(problem);
    for (const seed of [1, 2, 3]) {
      const x = Float64Array.from(noise(standard.variables.length, seed), (value) => 2 * value);
      expect(objectiveValue(standard, x)).toBeCloseTo(statedObjective(problem, x), 9);
      const shifted = (j, by) => statedObjective(problem, x.with(j, x[j] + by));
      const found = x.slice();
      gradient(standard, x, 1e-9, found);
      const expected = x.map((_, j) => (shifted(j, 1e-6) - shifted(j, -1e-6)) / 2e-6);
      expect(distance(found, expected)).toBeLessThan(1e-6);
    }
  }));

test('x stays in its set', () =>
  forEveryProblem(async (problem) => {
    const { samples } = await (await prepare(problem, { rtol: 1e-9 })).reference();
    expect(Math.max(...samples.map((sample) => violation(problem, sample)))).toBeLessThan(1e-7);
  }));
