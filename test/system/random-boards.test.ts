import { expect, test } from 'vitest';
import { TOLERANCE, tryBoard } from '../../bench/random-boards.js';
import { check, netlist } from '../../src/index.js';
import { runSpice } from '../support/on-node.js';

const BOARDS = 20;

test('no random board that passes its check is wrong at random inputs, and nine in ten pass', async () => {
  const tools = { check, netlist, runSpice: (job) => runSpice(job, 'native') };
  const passed = [];
  for (let seed = 1; seed <= BOARDS; seed++) {
    const board = await tryBoard(seed, tools);
    if (board.passed) passed.push(board);
  }
  expect(passed.filter(({ error }) => !(error <= 2 * TOLERANCE))).toEqual([]);
  expect(passed.length).toBeGreaterThanOrEqual(0.9 * BOARDS);
});
