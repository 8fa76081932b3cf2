import { expect, test } from 'vitest';
import { exactVerdict } from '../../src/certify/exact-verdict.js';
import { ExactSolver } from '../../src/optimum/solver.js';
import { Target } from '../../src/optimum/target.js';
import { projectPrices } from '../../src/reduce/one-sided.js';
import { userPoint } from '../../src/reduce/shift.js';
import { standardise } from '../../src/reduce/standardise.js';
import { loadModel } from '../support/on-node.js';
import { distance } from '../support/pipeline.js';
import { surveyed } from './support.js';

const PAIR = { variables: { x: 2 } };
const fromZero = (name) => ({ ...PAIR, inputs: [{ name, min: 0, max: 2, value: 0 }] });
const solverOf = async (problem) => new ExactSolver(standardise(await loadModel(problem)));

test.each([
  [{ ...PAIR, minimize: 'sum_squares(x - 0.1) + norm(x)' }, [0, 0]],
  [{ ...fromZero('r'), minimize: 'sum(x)', constraints: ['norm(x) <= r'] }, [0, 0]],
  [{ ...fromZero('w'), minimize: 'w*norm(x, 1) + w*norm(x) + w*sum(huber(x)) + sum_squares(x - 1)' }, [1, 1]],
  [{ ...PAIR, minimize: '200*x[1] - sum(entr(x))', constraints: ['sum(x) == 1'] }, [0, 1]],
  [{ ...PAIR, minimize: 'log_sum_exp(x)', constraints: ['sum(x) == 2000'] }, [1000, 1000]],
  [{ minimize: '-x', constraints: ['exp(x) <= 5'], start: [300] }, [Math.log(5)]],
  [{ minimize: 'inv_pos(x) + 1e-8*x' }, [1e4]],
  [{ minimize: 'abs(x - 2)^1.5' }, [2]],
  [{ minimize: 'x^8 - x' }, [8 ** (-1 / 7)]],
])('solves %j', async (problem, expected) => {
  const { standard, samples } = await surveyed(problem);
  const x = userPoint(standard, samples[0].optimum.x);
  expect(distance(x, expected)).toBeLessThan(1e-7 * Math.max(1, ...expected));
});

test.each([
  [
    'infeasible',
    { variables: { x: 2, t: 1 }, minimize: 'sum(x)', constraints: ['norm(x) <= t', 't <= 1', 'sum(x) >= 1.4143'] },
  ],
  ['infeasible', { minimize: 'x', constraints: ['x^2 + y^2 <= 1', '(x - 2.001)^2 + y^2 <= 1'] }],
  ['infeasible', { minimize: 'x', constraints: ['exp(x) + exp(-x) <= 1.99'] }],
  ['infeasible', { minimize: 'x', constraints: ['log(x) + log(y) >= 1', 'x + y <= -1'] }],
  ['infeasible', { minimize: '-log(x)', constraints: ['x <= -1'] }],
  ['unbounded', { ...PAIR, minimize: 'norm(x) - 2*x[1]' }],
  ['unbounded', { minimize: 'x', constraints: ['exp(x) <= y'] }],
  ['optimal', { minimize: 'x', constraints: ['exp(x) + exp(-x) <= 2.01'] }],
])('is %s: %j', async (verdict, problem) => expect(exactVerdict(await surveyed(problem), [])).toBe(verdict));

test('the weights of a conflict lie in the dual cone', async () => {
  const constraints = ['norm(x) <= t', 'exp(t) <= 2', 'sum(x) >= 3'];
  const solver = await solverOf({ variables: { x: 2, t: 1 }, minimize: 'sum(x)', constraints });
  const y = solver.solve('feasibility', [], solver.standard.start).ending.y.slice(0, solver.standard.b.length);
  expect(y[solver.standard.cones[0].at]).toBeGreaterThan(0.01);
  expect(distance(projectPrices(solver.standard, y.slice()), y)).toBeLessThan(1e-12);
});

test('the best inputs leave a coefficient as it is', async () => {
  const inputs = ['gain', 'level'].map((name) => ({ name, min: 1, max: 4, value: 2 }));
  const solver = await solverOf({ inputs, minimize: '(gain*x - level)^2 + (x - 1.5)^2' });
  expect(solver.bestInputs([2, 2])).toEqual([2, expect.closeTo(3, 6)]);
});

const SITES = { ...PAIR, data: { a: [52000, 41000], b: [52500, 41100], c: [52200, 41700] } };
const READINGS = {
  variables: { x: 4 },
  data: { y: [1000.2, 1000.7, 1000.4, 1000.8] },
  minimize: 'sum_squares(x - y) + 0.2*norm(diff(x), 1)',
};

test.each([
  ['sites', { ...SITES, minimize: 'norm(x - a) + norm(x - b) + norm(x - c)' }, [52000, 41000], 350],
  [
    'a ball beside a bound',
    { ...SITES, minimize: '-x[1]', constraints: ['norm(x - a) <= 30', 'x[2] >= 0'] },
    [52000, 41000],
    30,
  ],
  ['readings', READINGS, [1000, 1000, 1000, 1000], 0.7],
  ['readings within bounds', { ...READINGS, constraints: ['1000 <= x <= 1001'] }, [1000, 1000, 1000, 1000], 0.7],
  ['logarithms', { ...PAIR, minimize: 'sum(x) - 1e6*sum(log(x))' }, [0, 0], 1e6],
  ['an entry that stays at 0', { ...PAIR, minimize: '(x[1] - 0.03)^2 + 1e-6*x[2]^2' }, [0, 0], 0.03],
])('an array has its offsets and one size with %s', async (_, problem, offsets, size) => {
  const found = await surveyed(problem);
  expect([...found.standard.offset]).toEqual(offsets);
  const sizes = new Target(found, found.samples[0].optimum.x).size;
  expect(Array.from(sizes, (own) => own / size)).toEqual(offsets.map(() => expect.closeTo(1, 4)));
});
