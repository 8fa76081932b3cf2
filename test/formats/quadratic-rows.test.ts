import fc from 'fast-check';
import { expect, test } from 'vitest';
import { multiply } from '../../src/base/linalg/sparse.js';
import { columnsAt } from '../../src/model/columns.js';
import { readStandardFile } from '../../src/read/solver-files/index.js';
import { faultOf, notesOf } from './support.js';

/** `rows` start on line 4. */
const lp = (rows, bounds = '') => `Minimize\n x + y + z\nSubject To\n${rows}\nBounds\n x free\n${bounds}\nEnd\n`;
/** `rest` starts on line 10. */
const mps = (rest, type = 'L') =>
  `ROWS\n N cost\n ${type} q\nCOLUMNS\n x cost 1 q 2\n y cost 1\n z cost 1\nRHS\n rhs q 5\n${rest}\nENDATA\n`;

/** By how much each row is broken at a point. */
async function excess(text, format) {
  const [agent] = (await readStandardFile(text, format)).agents;
  const { A, lower, upper } = agent.constraints;
  return (...x) =>
    Array.from(multiply(A, columnsAt(agent, Float64Array.from(x), new Float64Array())), (value, i) =>
      Math.max(value - upper[i], lower[i] - value),
    );
}

const coordinate = fc.integer({ min: 0, max: 400 }).map((n) => n / 100);
const points = fc.sample(fc.tuple(coordinate, coordinate, coordinate), { numRuns: 30, seed: 1 });
const tilted = (x, y) => 2 * x + x * x + x * y + 3 * y * y - 5;

test.each([
  [lp('q: 2 x + [ x ^2 + x * y + 3 y ^ 2 ] <= 5'), tilted],
  [lp('q: - 2 x - [ x^2 + x * y ] + [ - 6 y^2 ] / 2 >= -5'), tilted],
  [lp('5 >= [ x^2 + 2 x * y - y * x + 3 y * y ] + 2 x'), tilted],
  [lp('[ x^2 - 2 x * y + y^2 ] - 20 x + 20 y - z <= -100'), (x, y, z) => (x - y - 10) ** 2 - z],
  [lp('x + [ y^2 - y^2 ] = 1'), (x) => Math.abs(x - 1)],
  [lp('[ x^2 + 4 y^2 - 9 z^2 ] <= 0'), (x, y, z) => Math.hypot(x, 2 * y) - 3 * z],
  [lp('2 x + [ z^2 - x^2 ] >= 5'), (x, _y, z) => Math.hypot(x - 1, 2) - z],
  [lp('[ x^2 - z^2 ] <= 0', '-inf <= z <= 0'), (x, _y, z) => Math.abs(x) + z],
  [lp('[ x^2 - 4 y * z ] <= 0'), (x, y, z) => Math.hypot(x, y - z) - y - z],
  [lp('[ y * z ] >= 4'), (_x, y, z) => Math.hypot(2, (y - z) / 2) - (y + z) / 2],
  [lp('[ z^2 ] >= 0'), (_x, _y, z) => -z],
  [mps('QCMATRIX q\n x x 1\n x y 0.5\n y x 0.5\n y y 3'), tilted],
  [mps('QSECTION q $ half\n x x 2\n y x 1\n y y 6'), tilted],
  [mps('QCMATRIX q\n y y -1', 'G'), (x, y) => 5 - 2 * x + y * y],
])('%j', async (text, expected) => {
  const at = await excess(text, text.startsWith('ROWS') ? 'mps' : 'lp');
  for (const point of points) expect(at(...point)[0]).toBeCloseTo(expected(...point), 10);
});

test('cones, squares and linear rows keep their own columns in one file', async () => {
  const at = await excess(lp('[ x^2 - z^2 ] <= 0\n x + y >= 1\n [ y^2 + z^2 ] <= 2\n [ x^2 - y^2 ] <= 0'), 'lp');
  expect(at(-3, 2, 5)).toEqual([-2, 2, 27, 1]);
});

test('a singular matrix that was rounded is repaired, with a warning', async () => {
  const notes = await notesOf(lp('[ 0.333 x^2 + 0.944 x * y + 0.667 y^2 ] <= 1'), 'lp');
  expect(notes).toEqual([expect.stringMatching(/slightly indefinite in "x"/)]);
});

test.each([
  [lp('q: [ x^2 + y^2 ] = 1'), /^4:6: .*"q" is an equality/],
  [lp('q: 1 <= [ x^2 ] <= 4'), /"q" is a range/],
  [lp('q: [ x^2 + y^2 ] >= 1'), /^4:6: .*"q" is not convex in "y"/],
  [lp('q: [ x^2 + 4 x * y + y^2 ] <= 1'), /not convex in "x", "y"/],
  [lp('q: [ x^2 - z^2 ] <= 1'), /not convex in "z"/],
  [lp('q: y + [ x^2 - z^2 ] <= 0'), /not convex in "z"/],
  [lp('q: [ x^2 + y * z ] <= 0'), /not convex in "y", "z"/],
  [lp('q: [ y^2 - x^2 ] <= 0'), /cone only where "x" cannot be negative/],
  [lp('q: [ 1e308 x^2 + 1e308 x^2 ] <= 1'), /overflow/],
  [mps('QCMATRIX q\n x x 1', 'E'), /^11:1: .*an equality/],
  [mps('RANGES\n r q 1\nQCMATRIX q\n x x 1'), /a range/],
  [mps('QCMATRIX q\n x x 1\n x y 1\n y y 1'), /^12:1: .*both triangles, each with half/],
  [mps('QCMATRIX q\n x x 1\nQCMATRIX q\n y y 1'), /^12:10: .*two quadratic sections/],
  [mps('QCMATRIX\n x x 1'), /names no row/],
  [mps('QCMATRIX cost\n x x 1'), /is the objective/],
  [mps('QCMATRIX qq\n x x 1'), /"qq" is not listed under ROWS/],
])('%j is refused', async (text, message) => {
  expect(await faultOf(text, text.startsWith('ROWS') ? 'mps' : 'lp')).toMatch(message);
});
