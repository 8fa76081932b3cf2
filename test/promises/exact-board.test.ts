// These hold only while the compiler builds the released board from the released models. A deliberate change to either
// is no broken promise, and may retire a test here. The other files in this folder must pass whatever the board.
import { expect, test } from 'vitest';
import { estimateYield, netlist } from '../../src/index.js';
import { fixture, modelOf, readJson, recorded } from './observe.js';

test('a seed draws the released boards', async () => {
  const { boards } = await estimateYield(fixture('workspace', 'one.json'), { runs: 3, workers: 1 });
  const released = readJson(fixture('..', 'shards-1', 'yield.json')).boards;
  // The boards differ from each other by 1e-4 or more.
  expect(boards).toMatchObject(released.map(({ board, x }) => ({ board, x: [expect.closeTo(x[0], 5)] })));
});

test('the figures of a parts file make the released models', async () => {
  const options = { level: 'parts', partsFile: fixture('workspace', 'parts.yaml') };
  const circuit = await netlist(fixture('workspace', 'every-part.yaml'), options);
  for (const { name, model } of recorded('parts')) expect(modelOf(circuit.netlist, name)).toEqual(model);
});
