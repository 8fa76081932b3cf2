import { expect, test } from 'vitest';
import { multiply } from '../../src/base/linalg/sparse.js';
import { corners } from '../../src/model/corners.js';
import { atInputs } from '../../src/reduce/input-schedule.js';
import { objectiveValue } from '../../src/reduce/objective.js';
import { standardise } from '../../src/reduce/standardise.js';
import { loadModel } from '../support/on-node.js';

const P = { name: 'p', min: -2, max: 3, value: 0 };
const Q = { name: 'q', min: 1, max: 4, value: 1 };
const XY = { variables: ['x', 'y'] };
const A = [
  [1, 2],
  [3, -1],
];

// Each is given either the inputs' names or their numbers.
const WRITTEN = {
  products: (p, q) => ({ ...XY, minimize: `${p}*x + (y - 2*${q} + 1)^2 + (x + ${p})*(x - ${q}) + ${p}*${q} + 3*${q}` }),
  losses: (p, q) => ({
    ...XY,
    minimize: `abs(x - ${p}) + abs(x) + max(y, ${q}) + huber(x + ${q}, 2) + log(1 + exp(y - ${p})) - exp(${p})`,
  }),
  'a long square': (p, q) => ({ minimize: `(a + b + 2*c + d - ${p})^2 + ${q}*a` }),
  maximised: (p, q) => ({ ...XY, maximize: `${q}*x - (x - ${p})^2 - abs(y + ${q}) + ${p}^2` }),
  rows: (p, q) => ({
    ...XY,
    equalities: { A, b: [1, q] },
    inequalities: { A, lower: [p, null], upper: [null, q] },
    constraints: [`${p} = x + y`, `${q} <= x - y <= ${q} + 2`, `abs(x + y - 2*${p}) <= 1`, `x + 2*y >= ${p} - ${q}`],
  }),
  terms: (p, q) => ({
    ...XY,
    sense: 'maximize',
    objective: [
      { type: 'linear', c: [p, 2], weight: 3 },
      { type: 'huber', A, b: q, delta: 0.5, weight: -1 },
      { type: 'l1', b: [1, p], weight: -2 },
    ],
  }),
  network: (p, q) => ({
    coupling: 'resource',
    graph: 'path',
    agents: [
      { minimize: `(x - ${q})^2`, A: [[1]], d: 1 },
      { ...XY, minimize: `x^2 + ${p}*y`, A: [[1, 2]], d: [p], equalities: { A: [[1, -1]], b: q } },
    ],
  }),
};

test.each(Object.entries(WRITTEN))('%s: an input acts as the number written in its place', async (_, written) => {
  const declared = standardise(await loadModel({ ...written('p', 'q'), inputs: [P, Q] }));
  for (const [p, q] of [
    [0, 1],
    [2.5, 3.25],
  ]) {
    const [live, fixed] = [atInputs(declared, [p, q]), standardise(await loadModel(written(p, q)))];
    const x = live.start.map((_, j) => 2 * Math.sin(1 + j));
    expect(objectiveValue(live, x)).toBeCloseTo(objectiveValue(fixed, x), 10);
    expect(multiply(live.A, x)).toEqual(multiply(fixed.A, x));
    expect([...live.b]).toEqual([...fixed.b].map((value) => expect.closeTo(value, 12)));
  }
});

test.each([
  [{ equalities: { A, b: [1, 'pp'] }, inputs: [{ ...P, name: 'ppp' }] }, /equalities.b\[1\].*Did you mean "ppp"/],
  [{ minimize: 'x^2 + prise*y', inputs: [{ ...P, name: 'price' }] }, /Did you mean "price"/],
  [{ minimize: 'x^2 + p' }, /inputs\[0\].name: "p" has no effect/],
  [{ variables: ['x', 'p'] }, /variables\[1\].*both a variable and an input/],
  [{ inputs: [P, P] }, /inputs\[1\].name.*two inputs/],
  [{ inputs: [{ ...P, min: 3 }] }, /inputs\[0\].min: 3 is not below/],
  [{ inputs: [{ ...P, value: 4 }] }, /inputs\[0\].value: 4 is outside/],
  [{ inputs: [{ ...P, name: 'a\n.end' }] }, /inputs\[0\].name.*letters, digits/],
  [{ minimize: 'p*x^2' }, /"p\*x\^2" is not provably convex in "x" for all inputs: a weight in it runs from -2 to 3/],
  [{ minimize: 'p*abs(x)' }, /"p\*abs\(x\)" is concave for some inputs.*its weight runs from -2 to 3/],
  [{ minimize: 'x/p' }, /"x\/p" divides by what runs from -2 to 3/],
  [{ minimize: 'sqrt(p)*x' }, /"sqrt\(p\)" .*needs an argument of at least 0, but that runs from -2 to 3/],
  [{ minimize: 'log(p + 2)*x' }, /needs an argument above 0, but that runs from 0 to 5/],
  [{ minimize: 'huber(x, p)' }, /threshold that is not a number above 0/],
  [{ minimize: 'x^p' }, /Make the exponent a number/],
  [{ inequalities: { A, lower: -5, upper: [1, 'p'] } }, /upper\[1\]: an input cannot move one bound/],
  [{ equalities: { A: [[1, 'p']], b: 1 } }, /A\[0\]\[1\]: the input "p" cannot stand here/],
  [{ set: { type: 'halfspace', a: 1, b: 'p' } }, /set.b: the input "p" cannot stand here. A set is fixed/],
  [{ set: { type: 'box', upper: 'p' } }, /set.upper: the input "p" cannot stand here/],
])('refuses %j', async (keys, message) => {
  await expect(loadModel({ ...XY, inputs: [P], ...keys })).rejects.toThrow(message);
});

test.each([2, 4, 5, 8, 17])('any two of %i inputs meet in all four ways', (count) => {
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) expect(new Set(corners(count).map((at) => `${at[i]}${at[j]}`)).size).toBe(4);
  }
});
