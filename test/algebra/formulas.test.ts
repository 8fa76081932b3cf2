import { expect, test } from 'vitest';
import { objectiveAt, read, rowsOf } from './support.js';

const variables = ['x', 'y'];
const [x, y] = [0.7, -1.3];
const kindsOf = ({ agents }) => agents[0].terms.map((term) => term.loss?.type ?? term.kind);

test.each([
  ['-x^2 + 2*x**2', x * x],
  ['2^3^2*x - 2^-1*y - -2^2', 512 * x - y / 2 + 4],
  ['x - y - 1 - (x - y)/2/4*3', x - y - 1 - ((x - y) * 3) / 8],
  ['3·x² −\u00a02×y + 1e−1 + .5 + 2.', 3 * x * x - 2 * y + 2.6],
  ['sqrt(2)*x + log(3) + abs(-2) + min(1, 2, 3)', Math.SQRT2 * x + Math.log(3) + 3],
  ['x*y + x^2 + y^2', x * y + x * x + y * y],
  ['2*(x-1)^2 - x^2', 2 * (x - 1) ** 2 - x * x],
  ['0.3*x^2 - 0.1*x^2 - 0.2*x^2 + x*y - y*x', 0],
  ['2*abs(x + y) - abs(y + x)', 0.6],
  ['log(exp(x) + 3*exp(y)) + 2^x', Math.log(Math.exp(x) + 3 * Math.exp(y)) + 2 ** x],
  [-2.5, -2.5],
])('%s has its mathematical value', async (minimize, value) => {
  expect(objectiveAt(await read({ variables, minimize }), [x, y])).toBeCloseTo(value, 11);
});

test('a long square stays a row unless the rest needs it', async () => {
  expect(kindsOf(await read({ minimize: '(a+b+c+d-1)^2 + a^2' }))).toEqual(['products', 'squares']);
  const needed = await read({ minimize: '(a+b+c+d)^2 - 2*a*b + 9*c^2 + 9*d^2' });
  expect(kindsOf(needed)).toEqual(['products']);
  expect(objectiveAt(needed, [1, 2, 3, 4])).toBe(321);
  expect(kindsOf(await read({ minimize: 'max(0, a) + max(b - 1, 0)' }))).toEqual(['hinge']);
});

test.each([
  ['x + 2*y <= 3', [-Infinity, [1, 2], 3]],
  ['3 ≥ x + 2*y', [-Infinity, [1, 2], 3]],
  ['x + 1 >= y', [-1, [1, -1], Infinity]],
  ['x = y', [0, [1, -1], 0]],
  ['4 == 2*y', [4, [0, 2], 4]],
  ['0 ≤ x + 1 ≤ 3', [-1, [1, 0], 2]],
  ['y + 2 >= x >= y - 1', [-1, [1, -1], 2]],
  ['2*abs(x - 1) + 1 <= 7', [-4, [2, 0], 8]],
  ['1 >= abs(x - y)', [-1, [1, -1], 1]],
  ['0.1*x + 0.2*x + y <= 0.3*x', [-Infinity, [0, 1], 0]],
])('%s is one row', async (text, row) => {
  expect(rowsOf((await read({ variables, constraints: [text] })).agents[0])).toEqual([row]);
});

test('formulas mix with matrices, and their rows come last', async () => {
  const problem = await read({
    constraints: ['x1 +\n x2 >= 1'],
    variables: 2,
    maximise: 'x2 + 1',
    sense: 'maximize',
    constant: 10,
    objective: [{ type: 'linear', c: [2, 0] }],
    inequalities: { A: [[1, 0]], b: 1 },
    equalities: { A: [[0, 1]], b: 1 },
  });
  expect(problem.agents[0].constraints.names).toEqual(['equality 1', 'inequality 1', 'x1 + x2 >= 1']);
  expect(objectiveAt(problem, [3, 4])).toBe(21);
});

test('any name serves for a variable or a constraint', async () => {
  const names = ['constructor', '__proto__', 'e', 'this', 'true', 'null', 'exp', 'θ₁', 'p[1,2]'];
  const constraints = Object.fromEntries(names.map((name) => [name, `${name} + last <= 1`]));
  const { agents } = await read({ constraints, minimise: names.join(' + ') });
  expect(agents[0].names).toEqual([...names, 'last']);
  expect(agents[0].constraints.names).toEqual(names);
});

test('agents that must agree match their variables by name', async () => {
  const agents = [{ maximize: '-a^2' }, { maximize: '-b^2', constraints: ['b + 2*a <= 1'] }, {}];
  const problem = await read({ coupling: 'consensus', graph: 'path', agents });
  expect(problem.sense).toBe('maximize');
  expect(problem.agents.map(({ names }) => names.join())).toEqual(['a,b', 'a,b', 'a,b']);
  expect(rowsOf(problem.agents[1])).toEqual([[-Infinity, [2, 1], 1]]);
});

test('agents that share a resource keep their own variables', async () => {
  const agents = ['a^2', 'b^2'].map((minimize) => ({ minimize, A: [[1]], d: 1 }));
  const problem = await read({ coupling: 'resource', graph: 'path', agents });
  expect(problem.agents.map(({ names }) => names)).toEqual([['a'], ['b']]);
});

test('a sum of 100,000 terms is read, and can be squared', async () => {
  const sum = Array.from({ length: 100_000 }, (_, i) => `v${i}`).join(' + ');
  const problem = await read({ minimize: `(${sum})^2` });
  expect(objectiveAt(problem, Array(100_000).fill(1))).toBe(1e10);
});
