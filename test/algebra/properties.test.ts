import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataError } from '../../src/read/location.js';
import { objectiveAt, read } from './support.js';

// Each formula is a pair: its text, and a function that computes it directly.
const variables = ['a', 'b', 'c', 'd', 'e'];
const number = fc.integer({ min: -12, max: 12 }).map((n) => n / 10);
const positive = fc.integer({ min: 1, max: 30 }).map((n) => n / 10);
const made = (parts, make) => fc.tuple(...parts).map((values) => make(...values));
const affine = made([fc.array(fc.tuple(number, fc.nat(4)), { minLength: 1, maxLength: 7 }), number], (terms, k) => [
  `${terms.map(([c, j]) => `${c}*${variables[j]}`).join(' + ')} - ${k}`,
  (x) => terms.reduce((sum, [c, j]) => sum + c * x[j], -k),
]);
const softplus = (r) => Math.log(1 + Math.exp(r));
const huber = (r, delta) => (Math.abs(r) <= delta ? (r * r) / 2 : delta * (Math.abs(r) - delta / 2));
const ATOMS = [
  ['R', (r) => r],
  ['(R)^2', (r) => r * r],
  ['(R)*(R)', (r) => r * r],
  ['(R)² - (R)*(S) + (S)**2', (r, s) => r * r - r * s + s * s],
  ['abs(R)', (r) => Math.abs(r)],
  ['max(0, R)', (r) => Math.max(0, r)],
  ['max(R, S)', Math.max],
  ['-min(R, S)', (r, s) => -Math.min(r, s)],
  ['exp(R)', Math.exp],
  ['log(1 + exp(R))', softplus],
  ['log(exp(R) + 1)', softplus],
  ['log1p(exp(R))', softplus],
  ['softplus(R)', softplus],
  ['huber(R)', (r) => huber(r, 1)],
  ['huber(R, 0.4)', (r) => huber(r, 0.4)],
];
const atom = made([fc.constantFrom(...ATOMS), affine, affine], ([text, f], [R, r], [S, s]) => [
  text.replaceAll('R', R).replaceAll('S', S),
  (x) => f(r(x), s(x)),
]);
const { convex } = fc.letrec((tie) => ({
  convex: fc.oneof(
    { maxDepth: 4 },
    atom,
    made([tie('convex'), tie('convex')], ([F, f], [G, g]) => [`${F} + ${G}`, (x) => f(x) + g(x)]),
    made([tie('convex'), positive], ([F, f], k) => [`${k}*(${F})`, (x) => k * f(x)]),
    made([tie('convex'), positive], ([F, f], k) => [`1 - (${F})/-${k}`, (x) => 1 + f(x) / k]),
  ),
}));
const point = fc.array(number, { minLength: 5, maxLength: 5 });

test('the model has the value of the formula', async () => {
  const check = async ([text, f], x, maximise) => {
    const problem = await read(maximise ? { variables, maximize: `-(${text})` } : { variables, minimize: text });
    const value = objectiveAt(problem, x) * (maximise ? -1 : 1);
    expect(Math.abs(value - f(x))).toBeLessThan(1e-10 * (1 + Math.abs(f(x))));
  };
  await fc.assert(fc.asyncProperty(convex, point, fc.boolean(), check), { seed: 1, numRuns: 400 });
});

function numbersIn({ constant, agents: [{ terms, constraints }] }) {
  const arrays = terms.flatMap(({ c, P, A, b, weight }) => [c, P?.value, A?.value, b, weight]);
  return [constant, ...constraints.A.value, ...arrays.flatMap((array) => [...(array ?? [])])];
}

test('a damaged formula gives a located error, or a finite and convex problem', async () => {
  const scraps = [...'-+*/^(),.<=≤²e0 "[?\n😀', '', '1e308', '1e-320', '*a', '-abs(a)', 'max(', '<= 1'];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...scraps)), { minLength: 1, maxLength: 2 });
  const inequality = made([affine, affine], ([R], [S]) => [`${R} <= ${S}`]);
  let accepted = 0;
  const check = async ([text], changes, p, q) => {
    const key = text.includes('<=') ? 'constraints' : 'minimize';
    for (const [where, cut, scrap] of changes) {
      const at = where % (text.length + 1);
      text = text.slice(0, at) + scrap + text.slice(at + cut);
    }
    const outcome = await read({ variables, [key]: key === 'minimize' ? text : [text] }).catch((error) => error);
    if (outcome instanceof DataError) return void expect(outcome.path[0]).toBe(key);
    if (outcome instanceof Error) throw outcome;
    accepted++;
    expect(numbersIn(outcome).every(Number.isFinite)).toBe(true);
    const [f, g, middle] = [p, q, p.map((value, j) => (value + q[j]) / 2)].map((x) => objectiveAt(outcome, x));
    if (isFinite(f + g)) expect(middle).toBeLessThanOrEqual((f + g) / 2 + 1e-9 * (1 + Math.abs(f) + Math.abs(g)));
  };
  await fc.assert(fc.asyncProperty(fc.oneof(convex, inequality), edits, point, point, check), {
    seed: 2,
    numRuns: 1500,
  });
  expect(accepted).toBeGreaterThan(100);
});
