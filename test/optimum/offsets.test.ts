import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build, netlist, solve } from '../../src/index.js';
import { scratchFolder } from '../support/cli.js';
import { distance } from '../support/pipeline.js';

const input = (name, min, max) => ({ name, min, max, value: min });
const offsetsOf = async (problem, options = {}) => (await netlist(problem, options)).probes.map(({ offset }) => offset);

test.each([
  ['narrow bounds', { minimize: '(x - 1000.3)^2', constraints: ['1000 <= x <= 1001'] }, [1000]],
  ['an input that it follows', { minimize: '(x - t)^2 + (y - x - 1)^2', inputs: [input('t', 295, 305)] }, [300, 300]],
  ['a square multiplied out', { minimize: 'x^2 - 2*t*x', inputs: [input('t', -1001, -1000)] }, [-1000]],
  ['targets close together', { minimize: '(x - 1000.3)^2 + (x - 1000.9)^2' }, [1000]],
  ['a steep term beside others', { minimize: '1e4*(x - 20.003)^2 + (y - 1)^2 + (y - 2)^2' }, [20, 0]],
  ['a chain of rows', { minimize: 'b', constraints: ['a >= 1.7e9', 'b >= a + 60', 'c = b'] }, [1.7e9, 1.7e9, 1.7e9]],
  [
    'a ball',
    { variables: 1, objective: [{ type: 'linear', c: 1 }], set: { type: 'ball', center: [500], radius: 1 } },
    [500],
  ],
])('a variable is put on an offset by %s', async (_, problem, offsets) => {
  expect(await offsetsOf(problem)).toEqual(offsets);
});

test.each([
  ['a plain target', { minimize: '(x - 1000)^2' }],
  ['a close fit', { minimize: '(x - 3)^2 + (x - 3.001)^2' }],
  ['a heavy weight', { minimize: '1e6*(x - 3)^2 + (x - y)^2 + (y - 2)^2' }],
  ['a start that is far away', { minimize: '(x - t)^2', inputs: [input('t', 1000, 1001)], start: 0 }],
  [
    'large neighbours',
    { minimize: 'a + 2*b', constraints: ['a + b = d', '0 <= a <= 300', 'b >= 0'], inputs: [input('d', 299, 600)] },
  ],
  ['a mirror', { minimize: '(x - 1000.3)^2 + (x - 1000.9)^2', set: { type: 'nonnegative', mirror: 'entropy' } }],
])('%s gives it none', async (_, problem) => {
  expect((await offsetsOf(problem)).filter(Boolean)).toEqual([]);
});

test.each([
  [{ minimize: '(a - 1.7e9)^2 + (b - 1.7e9)^2 + (a - 1.7e9)*(b - 1.7e9 - 3) + 1' }, -2],
  [{ minimize: '(a + b + c + d - 4e9)^2 + (a - 1e9)^2 + (b - 1e9 - 1)^2 + (c - 1e9)^2 + (d - 1e9)^2' }, 0.2],
  [{ maximize: '7 - (a - 3e8)^2', constraints: ['a <= 299999998'] }, 3],
  [{ minimize: 'abs(a - 1.7e9) + abs(a - 1700000010) + abs(a - 1700000004)' }, 10],
  [{ minimize: '(x - t)^2 + (x - t - 2)^2', inputs: [input('t', 1.7e9, 1.7e9 + 100)] }, 2],
  [{ variables: 2, objective: [{ type: 'squares', b: [1.7e9, 1.7e9 + 4] }], equalities: { A: [[1, -1]], b: [0] } }, 4],
  [{ coupling: 'consensus', graph: 'ring', agents: [1, 2, 6].map((k) => ({ minimize: `(x - ${1e6 + k})^2` })) }, 14],
])('no constant swamps the objective of %j', async (problem, objective) => {
  expect(await solve(problem)).toMatchObject({ status: 'optimal', objective: expect.closeTo(objective, 3) });
});

test('stated dynamics take the same path on an offset as without it', async () => {
  const at = (offset) => ({
    minimize: `(x - ${offset + 0.9})^2 + (y - x)^2`,
    constraints: [`${offset} <= x <= ${offset + 1}`, `${offset} <= y <= ${offset + 1}`, `x + y <= ${2 * offset + 1.2}`],
    dynamics: { tEnd: 4 },
  });
  const [plain, shifted] = [await solve(at(0)), await solve(at(1000))];
  expect(shifted.offsets).toEqual([1000, 1000]);
  expect(
    distance(
      shifted.x.map((value) => value - 1000),
      plain.x,
    ),
  ).toBeLessThan(1e-6);
});

test("every file of a build gives x in the user's terms, and says how to read it", async () => {
  const folder = scratchFolder();
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const result = await build('test/fixtures/faults/board-offset.yaml', folder, {
    level: 'parts',
    csv: join(folder, 'x.csv'),
  });
  expect(result).toMatchObject({ accurate: true, offsets: [1000, 1000], coverage: { proved: true } });
  expect(result.engines.spice.settlingTime).toBeGreaterThan(1);
  expect(result.accuracy.map(({ size }) => size)).toEqual([expect.closeTo(1, 0), expect.closeTo(1, 0)]);
  expect(read('circuit.cir')).toMatch(/"x" = \S+ \* v\(x_x\) \+ 1000\n[^]*"target" = \S+ \* v\(in_target\) \+ 1000,/);
  expect(read('bring-up.md')).toMatch(/^\| x \|.*\| 1000\.(5|49)\d* \| 1000 \|$/m);
  expect(read('sheets/parts-01.svg')).toContain('from 1000');
  expect(Number(read('x.csv').trim().split(',').at(-1))).toBeCloseTo(1000.7, 2);
});
