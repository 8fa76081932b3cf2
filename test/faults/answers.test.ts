import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readBoard } from '../../bench/random-boards.js';
import { check, netlist, solve } from '../../src/index.js';
import { runSpice } from '../support/on-node.js';

const FOLDER = 'test/fixtures/faults';
const expected = JSON.parse(readFileSync(`${FOLDER}/expected.json`, 'utf8'));
const named = (pattern) => Object.keys(expected).filter((name) => pattern.test(name));

test.each(named(/^(offset|mixed|infeasible)-/))('%s has its right result in every engine', async (name) => {
  const { status = 'optimal', objective, x = {} } = expected[name];
  const { engines, variables, accurate } = await check(`${FOLDER}/${name}`);
  expect(accurate).toBe(status === 'optimal');
  for (const found of Object.values(engines)) {
    expect(found.status).toBe(status);
    if (objective !== undefined) expect(found.objective).toBeCloseTo(objective, 2);
    for (const variable in x) {
      const error = Math.abs(found.x[variables.indexOf(variable)] - x[variable]);
      expect(error).toBeLessThan(1e-3 * Math.min(1, x[variable]));
    }
  }
});

test('two squares of mixed scale settle at once', async () => {
  expect((await solve(`${FOLDER}/mixed-scale-two-squares.yaml`)).settlingTime).toBeLessThan(50);
});

test.each(named(/^board-/))('the board of %s is right at other inputs', async (name) => {
  const deck = await netlist(`${FOLDER}/${name}`, { level: 'parts' });
  for (const { inputs, x, within } of expected[name].board) {
    const values = deck.inputs.map((input) => inputs[input.name]);
    const found = await readBoard(deck, values, (job) => runSpice(job, 'wasm'));
    deck.variables.forEach((variable, j) => expect(Math.abs(found[j] - x[variable])).toBeLessThan(within[variable]));
  }
});
