import { expect, it } from 'vitest';
import { readStandardFile } from '../../src/read/solver-files/index.js';
import { problemSection } from '../../src/report/math.js';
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
