import { expect, it } from 'vitest';
import { parse } from '../../src/read/formula/parse.js';
import { Source } from '../../src/read/formula/syntax.js';
import { SourceLocation } from '../../src/read/location.js';
import { readStandardFile } from '../../src/read/solver-files/index.js';
import { problemSection } from '../../src/report/math.js';
import { typeset } from '../../src/report/typeset.js';
import { loadModel } from '../support/on-node.js';
import { HOSTILE, ODD_PROBLEMS, xmlText } from './support.js';

const linesOf = async (source) => linesOfModel(await loadModel(source));
const linesOfModel = (model) =>
  problemSection(model).lines.map(({ lead, math }) =>
    `${lead} ${xmlText(math.replaceAll('<sup>', '<sup>^'))}`.replace(/\s/g, ' ').trim(),
  );

it('writes a small problem in full', async () => {
  expect(await linesOf('box-qp')).toEqual([
    'minimise x1^2 + 0.5 x1 x2 + 0.5 x2^2 + 0.75 x3^2 − x1 − 2 x2 + x3',
    'subject to x1 + x2 + x3 = 1.2',
    'x1, x2, x3 ∈ [0, 0.8]',
  ]);
});

it('shows where an input enters', async () => {
  const lines = await linesOf('dispatch');
  expect(lines).toContain('subject to coal + combined_cycle + gas_steam + peaker = demand');
  expect(lines.at(-1)).toBe('given 300 ≤ demand ≤ 800');
});

it('gives a maximised objective the user’s signs', async () => {
  const [first] = await linesOf({ variables: ['a', 'b'], maximize: '3*a - abs(b - 2) + 1' });
  expect(first).toBe('maximise 3 a − |b − 2| + 1');
});

it('sums the agents’ shares of a resource', async () => {
  expect(await linesOf(ODD_PROBLEMS.ownRows)).toContain('subject to x1[1] + x2[1] + x1[2] + x2[2] = 2');
});

it('gives a large problem’s structure', async () => {
  expect(await linesOf('consensus-basis-pursuit')).toEqual(['minimise ∑i |xi|', 'subject to xk = xl', 'Fx = g']);
});

it.each(Object.keys(ODD_PROBLEMS))('writes well-formed lines for %s', async (name) => {
  expect((await linesOf(ODD_PROBLEMS[name])).join('\n')).toMatch(/^minimise (?![^]*(NaN|undefined|Infinity))/);
});

it('keeps a hostile name as text', async () => {
  const [first] = await linesOf({ variables: [HOSTILE], objective: [{ type: 'linear', c: 2 }] });
  expect(first).toContain('2 &lt;/text&gt;&lt;script&gt;');
});

it('writes the squares and cones of an LP file', async () => {
  const text = 'Maximize\n x\nSubject To\n [ x^2 + 2 x*y + 3 y^2 ] <= 3\n [ x^2 + 4 y^2 - t^2 ] <= 0\nEnd\n';
  expect(linesOfModel(await readStandardFile(text, 'lp')).slice(1, 3)).toEqual([
    'subject to (x + y)^2 + 2 y^2 ≤ 3',
    '−t + ‖(x, 2 y)‖ ≤ 0',
  ]);
});

it('gives the subexpressions of a large problem’s structure', async () => {
  const squares = Array.from({ length: 30 }, (_, j) => `x${j}^2`).join(' + ');
  const text = `Maximize\n x0\nSubject To\n [ ${squares} ] <= 3\n [ ${squares} - t^2 ] <= 0\nEnd\n`;
  expect(linesOfModel(await readStandardFile(text, 'lp'))).toEqual([
    'maximise − c^Tz',
    'subject to p ≤ Gz ≤ q',
    'x ≥ 0',
    'where z = (x, φ)',
    'φi = 0.5 (ai^Tz − bi)^2',
    'φi = ‖Aiz − bi‖',
  ]);
});

const flat = (math) =>
  xmlText(math.replace(/<su([bp])>/g, (_, kind) => (kind === 'b' ? '_{' : '^{')).replace(/<\/su[bp]>/g, '}')).replace(
    /\s+/g,
    ' ',
  );

it.each([
  ['sum(quad_form(X[:, k+1], Q) + r*u[k] for k in 1..N)', '∑_{k=1…N} (X_{:,k+1}^{T}Q X_{:,k+1} + r u_{k})'],
  ['norm(A*x - b, inf) + norm(x, 1) + sum_squares(x)', '‖A x − b‖_{∞} + ‖x‖_{1} + ‖x‖^{2}'],
  ["(A*B)'*x <= 2*3 for i in 1..2, j in S", '(A B)^{T} x ≤ 2 · 3 for i = 1…2, j ∈ S'],
  ['a - (b - c) - -d', 'a − (b − c) − (−d)'],
  ['a/(b*c) + a/b*c', 'a/(b c) + (a/b) c'],
  ['A*x .* y + A*(x .* y)', '(A x) ∘ y + A (x ∘ y)'],
  ['(-x)^2 - x^2 + (x^2)^3 + x.^2', '(−x)^{2} − x^{2} + (x^{2})^{3} + x^{∘2}'],
  ['sum(x)/2 + 2*sum(x) + sum(x)^2 + sum(x/2)', '(∑ x)/2 + 2 ∑ x + (∑ x)^{2} + ∑ x/2'],
  ['sum(X, 1)*[1; -a]', 'sum(X, 1) [1; −a]'],
])('typesets %s', (text, expected) => {
  expect(flat(typeset(parse(new Source(text, new SourceLocation()))))).toBe(expected);
});

it('keeps a problem in vector form, with its shapes and data', async () => {
  const problem = {
    data: { A: [[1, 2]], r: 0.5 },
    inputs: [{ name: 'y', min: 0, max: 1, value: [1, 0] }],
    variables: { x: 2 },
    minimize: 'sum_squares(x - y)',
    constraints: { cap: 'A*x <= r' },
    equalities: { A: [[1, -1]], b: [0] },
  };
  expect(problemSection(await loadModel(problem)).lines.map(({ math }) => flat(math))).toEqual([
    '‖x − y‖^{2}',
    'A x ≤ r',
    'x_{1} − x_{2} = 0',
    'x ∈ ℝ^{2}',
    'y ∈ ℝ^{2}',
    'A ∈ ℝ^{1×2}',
    'r = 0.5',
  ]);
});

it('writes out live coefficients and nested functions where a formula is only part of the objective', async () => {
  const lines = await linesOf({
    inputs: ['p', 'q'].map((name) => ({ name, min: 1, max: 3, value: 2 })),
    variables: ['a', 'b'],
    objective: [{ type: 'linear', c: [5, 0] }],
    minimize: 'p*abs(q*a - 1) - log(b)',
    constraints: ['exp(abs(a)) + p*q*b <= 9'],
  });
  expect(lines.slice(0, -2)).toEqual([
    'minimise 5 a + p |q a − 1| − log(b)',
    'subject to θ1 b + φ1 ≤ 9',
    'where φ1 = exp(|a|)',
    'θ1 = p q',
  ]);
});

it('adds the file’s constant to a formula', async () => {
  expect(await linesOf({ maximize: '-a^2', constant: -3 })).toEqual(['maximise −a^2', '− 3']);
});
