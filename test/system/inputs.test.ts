import { expect, test } from 'vitest';
import { measureRanges } from '../../sim/blocks/simulate.js';
import { sharedOptions } from '../../src/cli/options.js';
import { solveText } from '../../src/cli/solve-text.js';
import { check, netlist, solve } from '../../src/index.js';
import { stopTime } from '../../src/ranges/scaled-graph.js';
import { distance, prepare } from '../support/pipeline.js';

/** The dispatch example's optimum, by bisection on the price. */
function dispatched(demand) {
  const generators = [
    [18, 0.01, 100, 300],
    [22, 0.02, 50, 250],
    [24, 0.025, 40, 200],
    [28, 0.05, 10, 100],
  ];
  const at = (price) => generators.map(([c, q, low, high]) => Math.min(high, Math.max(low, (price - c) / (2 * q))));
  let price = 0;
  for (let step = 64; step > 1e-12; step /= 2) if (at(price + step).reduce((a, b) => a + b) <= demand) price += step;
  return at(price);
}

// At its declared values the start is the optimum and the cap is idle, which tells tuning nothing.
const TRACKER = {
  inputs: [
    { name: 'target', min: -1, max: 3, value: 0 },
    { name: 'cap', min: 1, max: 2, value: 2 },
  ],
  minimize: '(x - target)^2',
  constraints: ['x <= cap'],
};

test.each([
  ['dispatch', {}, { demand: 333 }, /^Vin_demand in_demand 0 dc /],
  [TRACKER, {}, { target: 2.5 }, /^Vin_target /],
  [{ ...TRACKER, dynamics: { tEnd: 10 } }, {}, { cap: 1 }, /^Vin_cap /],
  [TRACKER, { sweep: 'target' }, { cap: 1.5 }, /^Vin_cap /],
])('setting an input changes only its source (%#)', async (problem, options, set, source) => {
  const [before, after] = [await netlist(problem, options), await netlist(problem, { ...options, set })];
  const [old, lines] = [before.netlist.split('\n'), after.netlist.split('\n')];
  const changed = lines.filter((line, i) => line !== old[i]);
  expect(lines).toHaveLength(old.length);
  expect(changed).toEqual([expect.stringMatching(source)]);
  const [, node, , , volts] = changed[0].split(' ');
  const { name, scale, offset, value } = after.inputs.find((input) => input.node === node);
  expect([value, scale * Number(volts) + offset]).toEqual([set[name], expect.closeTo(set[name], 9)]);
});

test('one dispatch circuit tracks five demands in all three engines', async () => {
  const { agree, settled, engines, sweep } = await check('dispatch', { sweep: 'demand' });
  expect([agree, settled]).toEqual([true, true]);
  expect(sweep.points.map(({ value }) => value)).toEqual([300, 425, 550, 675, 800]);
  for (const { value, x, optimum, error } of Object.values(engines).flatMap((engine) => engine.sweep.points)) {
    expect(distance(x, dispatched(value))).toBeLessThan(0.01);
    expect(distance(optimum, dispatched(value))).toBeLessThan(0.3);
    expect(error).toBeLessThan(1e-3);
  }
});

test('results are for the values set, and a bound that holds an input moves', async () => {
  const result = await solve(TRACKER, { engine: 'blocks', set: { target: 3, cap: 1.25 } });
  expect(result).toMatchObject({ status: 'optimal', inputs: [{ value: 3 }, { value: 1.25 }] });
  expect(distance([...result.x, result.objective, ...result.lambda], [1.25, 1.75 ** 2, 3.5])).toBeLessThan(2e-3);
});

test('a kink that an input moves into the set stays a kink', async () => {
  const inputs = [{ name: 'p', min: -1, max: 2, value: -1 }];
  const problem = { inputs, minimize: 'abs(x - p) + abs(x + 1)/4 + x^2/10', set: { type: 'nonnegative' } };
  const { status, x } = await solve(problem, { engine: 'blocks', set: { p: 1.5 } });
  expect([status, x]).toEqual(['optimal', [expect.closeTo(1.5, 2)]]);
});

test('a kink is narrow even if no value tried puts the optimum on it', async () => {
  const inputs = [{ name: 'p', min: -4, max: 4, value: 4 }];
  const { status, x } = await solve({ inputs, minimize: '(x - p)^2 + abs(x - 1)' }, { set: { p: 1.3 } });
  expect([status, x]).toEqual(['optimal', [expect.closeTo(1, 2)]]);
});

test('agents share an input, and equal inputs stay apart', async () => {
  const inputs = ['p', 'P'].map((name) => ({ name, min: 0, max: 4, value: 1 }));
  const agents = [
    { minimize: '(x - p)^2', A: [[1]], d: 'P' },
    { minimize: 'x^2', A: [[1]], d: 'p' },
  ];
  const { x } = await solve(
    { inputs, coupling: 'resource', graph: 'path', agents },
    { engine: 'spice', set: { P: 4 } },
  );
  expect(distance(x, [3, 2])).toBeLessThan(1e-3);
});

test('a range with an infeasible end is reported, and the rest of it works', async () => {
  const inputs = [{ name: 'total', min: 0, max: 2.4, value: 1 }];
  const problem = { inputs, minimize: 'x^2 + y^2', constraints: ['x + y = total'], set: { type: 'box', upper: 1 } };
  const swept = await solve(problem, { sweep: 'total' });
  expect(swept.notes).toEqual([expect.stringContaining('infeasible at (total = 2.4)')]);
  expect(swept.sweep.points.map(({ status }) => status)).toEqual([...Array(4).fill('optimal'), 'infeasible']);
  expect(solveText(swept).join('\n')).toMatch(/^total +0 +0.6 +1.2 +1.8 +2.4$/m);
  expect((await solve(problem, { set: { total: 2.2 } })).status).toBe('infeasible');
});

test('stated gains can be swept once they freeze', async () => {
  await expect(solve({ ...TRACKER, dynamics: {} }, { sweep: 'target' })).rejects.toThrow(/--tune, or "tHold"/);
  const { agree, sweep } = await check({ ...TRACKER, dynamics: { tHold: 3 } }, { sweep: 'target' });
  expect(agree).toBe(true);
  expect(sweep.points.map(({ x }) => x[0])).toEqual([-1, 0, 1, 2, 2].map((x) => expect.closeTo(x, 3)));
});

test.each([{ set: { target: 3, cap: 1 } }, { sweep: 'target' }])('signals stay in range with %j', async (options) => {
  const circuit = await (await prepare(TRACKER, options)).circuit();
  const run = { rtol: 1e-6, smallSize: circuit.smallVolts };
  const { low, high } = await measureRanges(circuit.graph, stopTime(circuit), Infinity, run);
  expect(Math.max(...high, ...low.map(Math.abs))).toBeLessThan(10.01);
});

test.each([
  [{ set: { targt: 1 } }, /Did you mean "target"/],
  [{ set: { cap: 5 } }, /outside the range.* 1 to 2/],
  [{ set: { cap: '1' } }, /the option set/],
  [{ sweep: 'x' }, /--sweep: "x" is not among the inputs/],
  [{ sweep: 'cap', set: { cap: 1 } }, /both name "cap"/],
])('refuses the options %j', (options, message) => expect(solve(TRACKER, options)).rejects.toThrow(message));

test('--set gathers names and numbers', () => {
  const { parseArg } = sharedOptions().find(({ long }) => long === '--set');
  expect(parseArg('b=-2e1', parseArg('a=1', undefined))).toEqual({ a: 1, b: -20 });
  for (const text of ['a', 'a=', '=1', 'a=0x1', 'a=1e999'])
    expect(() => parseArg(text, undefined)).toThrow(/a name and/);
  expect(() => parseArg('a=2', { a: 1 })).toThrow(/twice/);
});
