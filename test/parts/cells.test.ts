import { expect, test } from 'vitest';
import { CURVES } from '../../sim/blocks/curves.js';
import { InputError } from '../../src/base/errors.js';
import { blockGraph } from '../../src/blocks/index.js';
import { chooseCells } from '../../src/circuit/choose-cells.js';
import { mapToCells } from '../../src/circuit/map-to-cells.js';
import { choosePartSet } from '../support/on-node.js';
import { designFor, prepare } from '../support/pipeline.js';
import { BOARDS, together } from './cases.js';

test('a curve that has no cell is refused, with its signal and the way out', () => {
  const origin = { stage: 2, agent: 0, role: 'slope', variable: '' };
  const graphWith = (shape) => ({
    blocks: [
      { name: 'x_1', origin, inputs: [1], kind: 'integrator', initial: 0, rate: 1 },
      { name: 'slope_1', origin, inputs: [0], kind: 'function', curve: { shape }, inputGain: 1, gain: 1 },
    ],
    outputs: [0],
  });
  expect(mapToCells(graphWith('exp')).cells.map(({ kind }) => kind)).toEqual(['integrator', 'exp']);
  expect(CURVES).not.toHaveProperty('sum');
  expect(() => mapToCells(graphWith('sum'))).toThrow(InputError);
  expect(() => mapToCells(graphWith('sum'))).toThrow(/ needs the curve "sum".*--level ideal/);
});

test('the cells do not depend on what the signals are called', async () => {
  // The first variable winds far past its bound, and nothing reads the row's filter.
  const plan = await prepare(
    { variables: ['a', 'b'], minimize: '(a - 30)^2 + (b - 1)^2', constraints: ['a + b = 1.5', '0 <= a <= 1'] },
    { tEnd: 20 },
  );
  const { graph, smallSize } = blockGraph(plan.standard, plan.dynamics);
  const blocks = graph.blocks.map((block, index) => ({ ...block, name: `n${index}` }));
  const oldName = new Map(blocks.map(({ name }, index) => [name, graph.blocks[index].name]));
  const renamed = { graph: { ...graph, blocks }, smallSize: (name) => smallSize(oldName.get(name)) };
  const summary = async (unscaled) => {
    const { cells, scale } = (await chooseCells(unscaled, plan)).cells;
    return cells.map(({ kind, origin, purpose }, index) => `${kind} ${origin.role} ${purpose} ${scale[index]}`);
  };
  const named = await summary({ graph, smallSize });
  expect(named.join()).toMatch(/rectifier w cap/);
  expect(named.join()).not.toMatch(/integrator lambda/);
  expect(await summary(renamed)).toEqual(named);
});

test('every element knows its cell and its job', async () => {
  const plan = await prepare(together(BOARDS['transistor cells']).problem, { level: 'parts', tune: true });
  const { board, cells } = (await designFor(plan, await choosePartSet())).circuit;
  for (const { name, kind, inputs } of cells.cells) {
    const own = board.elements.filter(({ cell }) => cell === name);
    const drivers = own.filter(({ job }) => job === (kind === 'product' ? 'chip' : 'amp'));
    expect(drivers, name).toHaveLength(1);
    if (kind !== 'sum') continue;
    const summingNode = drivers[0].nodes[1];
    const arriving = own.filter(({ job, nodes }) => job === 'input' && nodes.includes(summingNode));
    expect(arriving, name).toHaveLength(inputs[0].terms.size);
  }
});
