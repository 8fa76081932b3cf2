import { beforeAll, expect, test } from 'vitest';
import { spiceReader } from '../../src/verify/yield/spice.js';
import { blockReader, blockSimulator, boardOf, runTrial } from '../../src/verify/yield/trial.js';
import { distance } from '../support/pipeline.js';
import { setupOf } from './support.js';

let setup, inSpice;
beforeAll(async () => ({ setup, inSpice } = await setupOf('box-qp', { opamp: 'budget' }, 0.01)));

const timesOf = (span) => Array.from({ length: 100 }, (_, k) => (span * (k + 1)) / 100);
const xOf = (row) => setup.cells.outputs.slice(0, setup.answers).map((cell) => row[cell]);
const apart = (one, other) => Math.max(...one.map((row, k) => distance(xOf(row), xOf(other[k]))));
const changed = (board, id, change) => ({
  ...board,
  elements: board.elements.map((element) => (element.id === id ? { ...element, ...change(element) } : element)),
});

test("a drawn board's x follows ngspice, and would not without the op-amps' lag", async () => {
  const [board, times] = [boardOf(setup, { board: 1 }), timesOf(setup.span / 2)];
  const spice = await inSpice(board, times);
  const { opamp } = board.parts;
  const instant = {
    ...board,
    parts: { ...board.parts, opamp: { ...opamp, figures: { ...opamp.figures, bandwidth: 1e15 } } },
    elements: board.elements.filter(({ id }) => !id.endsWith('/damping')),
  };
  const volts = apart(await blockSimulator(setup)(board, times), spice);
  expect(volts).toBeLessThan(0.02);
  expect(apart(await blockSimulator(setup)(instant, times), spice)).toBeGreaterThan(3 * volts);
});

test('a board that runs into a rail ends where it does in ngspice, and is marked', async () => {
  const broken = { ...setup, board: changed(setup.board, 'x_2/from_x_2', ({ value }) => ({ value: 10 * value })) };
  const exact = { ...broken, tolerances: [] };
  const [blocks, spice] = [
    await runTrial(exact, {}, blockReader(exact)),
    await runTrial(exact, {}, spiceReader(exact, inSpice)),
  ];
  expect([blocks.onRail, spice.onRail]).toEqual([true, true]);
  expect(blocks.x[1]).toBeGreaterThan(1.2);
  expect(distance(blocks.x, spice.x)).toBeLessThan(0.02);
});

test('a board whose op-amps are too slow never settles, however long it is given', async () => {
  const { opamp } = setup.board.parts;
  const parts = { ...setup.board.parts, opamp: { ...opamp, figures: { ...opamp.figures, bandwidth: 3e4 } } };
  const slow = { ...setup, board: { ...setup.board, parts } };
  expect(await runTrial(slow, {}, blockReader(slow))).toMatchObject({ settled: false });
  expect(await runTrial(setup, {}, blockReader(setup))).toMatchObject({ settled: true, span: setup.span });
});

test('every resistor, capacitor and op-amp is drawn on its own, within its tolerance', () => {
  const drawn = boardOf(setup, { board: 7 }).elements;
  const shares = (kind) =>
    setup.board.elements.flatMap((element, k) => (element.kind === kind ? drawn[k].value / element.value - 1 : []));
  const offsets = drawn.flatMap(({ kind, figures }) => (kind === 'opamp' ? figures.offset : []));
  for (const [values, limit] of [
    [shares('resistor'), 0.01],
    [shares('capacitor'), 0.25],
    [offsets, 0.01],
  ]) {
    expect(new Set(values).size).toBeGreaterThanOrEqual(values.length - 1);
    expect(Math.max(...values.map(Math.abs))).toBeLessThanOrEqual(limit);
  }
  expect(Math.max(...shares('resistor'))).toBeGreaterThan(0.009);
});
