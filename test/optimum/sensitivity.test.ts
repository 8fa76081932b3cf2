import { expect, test } from 'vitest';
import { warningsOf } from './support.js';

// Bounds rule out a change of coordinates.
const BOUNDS = ['-3 <= x <= 3', '-3 <= y <= 3'];
const SUPPLY = ['x + y >= 1', 'x >= 0', 'y >= 0'];
const PARALLEL = ['x + 1.01*y <= 2.01', '1.01*x + y <= 2.01'];
const SQUARES = 'x^2 + y^2';
const TIED = { minimize: 'x + 1.0002*y', constraints: SUPPLY };
const either = { rising: [expect.stringMatching(/^[xy]$/)], falling: [expect.stringMatching(/^[xy]$/)] };

test.each([
  [
    { minimize: 'z^2 - x - y', constraints: [...PARALLEL, 'z >= 3', ...BOUNDS] },
    {
      kind: 'parallel',
      constraints: expect.toSatisfy((names) => String(names.toSorted()) === String(PARALLEL.toSorted())),
    },
  ],
  [
    { minimize: '(x + y - 2)^2 + 1e-3*(x - y)^2 + (z - 1)^2', constraints: BOUNDS },
    { kind: 'flat', ...either },
  ],
  [TIED, { kind: 'tie', ...either }],
  [
    { minimize: '(y - 2)^2', constraints: ['x + y == 2.02', ...BOUNDS] },
    { kind: 'difference', constraint: 'x + y == 2.02' },
  ],
])('%j is too sensitive, for its own reason', async (problem, reason) => {
  expect(await warningsOf(problem)).toMatchObject([{ code: 'too-sensitive', reason }]);
});

test('the figure is that of the inverse matrix', async () => {
  // Each row has terms of 1, 1 and 2, whose errors lie evenly within 0.1%, and x is 50 times the rows' difference.
  const expected = 50 * 1e-3 * Math.sqrt((2 * 6) / 3);
  const [{ misses }] = await warningsOf({ minimize: '-x - y', constraints: [...PARALLEL, ...BOUNDS] });
  expect(misses[0].error / expected).toBeCloseTo(1, 0);
});

test.each([
  ['several optima', { minimize: 'x + y', constraints: SUPPLY }],
  ['a clear choice', { minimize: 'x + 1.02*y', constraints: SUPPLY }],
  ['a repeated row', { minimize: SQUARES, constraints: ['x + y == 2', '2*x + 2*y == 4'] }],
  ['two sides that meet', { minimize: SQUARES, constraints: ['x + y >= 2', 'x + y <= 2'] }],
  [
    'a tie that an input crosses',
    { minimize: 'x + p*y', constraints: SUPPLY, inputs: [{ name: 'p', min: 0.5, max: 2, value: 1.0001 }] },
  ],
])('%s is not', async (_, problem) => expect(await warningsOf(problem)).toEqual([]));

test('rows that the compiler mixes are judged as they are built', async () => {
  expect(await warningsOf({ minimize: SQUARES, constraints: ['x + y == 2', 'x + 1.01*y == 2.01'] })).toEqual([]);
});

test('declared inputs at which all is 0 do not hide it', async () => {
  const inputs = [{ name: 'a', min: -2, max: 2, value: 0 }];
  const constraints = ['x + y == 1.01*a', ...BOUNDS];
  const [{ inputs: at }] = await warningsOf({ minimize: '(y - a)^2', constraints, inputs });
  expect(at).toEqual([{ name: 'a', value: expect.toSatisfy((value) => Math.abs(value) > 0) }]);
});
