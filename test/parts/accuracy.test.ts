import { beforeAll, describe, expect, test } from 'vitest';
import { check, solve } from '../../src/index.js';
import { errorOf, PARTS, TUNED } from './boards.js';
import { BOARDS, orthant, together } from './cases.js';

describe.each(Object.entries(BOARDS))('a tuned board with %s', (_, cases) => {
  const { problem, pieces } = together(cases);
  let result;
  beforeAll(async () => {
    result = await solve(problem, { ...TUNED, engine: 'spice' });
  });

  test('needs no warning, and no other mirror', () => expect(result.notes).toEqual([]));

  test.each(cases.map((one, k) => ({ ...one, from: pieces[k].from })))(
    'ends at the optimum: $name',
    ({ optimum, from, tolerance = 0.01 }) => {
      expect(errorOf(result.x.slice(from, from + optimum.length), optimum)).toBeLessThan(tolerance);
    },
  );
});

test("box-qp with the paper's gains follows RK45 up to t = 10", async () => {
  const { agree, comparisons, notes } = await check('box-qp', { ...PARTS, tEnd: 10 });
  expect({ agree, notes }).toEqual({ agree: true, notes: [expect.stringContaining('The run stops before')] });
  expect(comparisons.spice.error).toBeLessThan(0.03);
});

test("a board's limits do not keep a tuned Burg mirror from settling at its boundary", async () => {
  const { problem } = together([{ set: orthant('burg'), optimum: [1.5, 0] }]);
  expect(await solve(problem, { ...TUNED, timeout: 60 })).toMatchObject({ status: 'optimal', notes: [] });
});

test('tuning replaces a Burg mirror that would pass the range of a logarithm', async () => {
  const problem = { variables: 2, objective: [{ type: 'squares', b: [1.5, -20] }], set: orthant('burg') };
  const { x, notes } = await solve(problem, { ...TUNED, engine: 'spice' });
  expect(notes).toEqual([expect.stringContaining('put a projection in its place')]);
  expect(errorOf(x, [1.5, 0])).toBeLessThan(0.01);
});

test('an entropy mirror that falls fast follows RK45', async () => {
  const problem = { variables: 2, objective: [{ type: 'squares', b: [1.5, -0.7] }], set: orthant('entropy') };
  expect(await check(problem, TUNED)).toMatchObject({ agree: true, settled: true, notes: [] });
});

test('a board that rings agrees with RK45', async () => {
  const result = await check({ minimize: '(p - 1000)^2 + (q - 2)^2', constraints: ['p + q = 1001'] }, TUNED);
  expect(result).toMatchObject({ agree: true, settled: true });
});

test('the embedded ngspice powers up a slow board, whose capacitors are large', async () => {
  const inputs = [{ name: 'p', min: 0, max: 10, value: 5 }];
  const problem = { inputs, minimize: '(a - p)^2 + b^2 + 5*max(0, a - b)', constraints: ['a + b <= 8'] };
  expect(await check(problem, { ...TUNED, tEnd: 20 })).toMatchObject({ agree: true });
});
