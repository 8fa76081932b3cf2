import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { entryOf } from '../../bench/application-cases.js';
import { objectiveAt, violationsAt } from '../../src/model/evaluate.js';
import { loadModel } from '../support/on-node.js';

const pathOf = (file) => fileURLToPath(new URL(`../fixtures/applications/${file}`, import.meta.url));
const references = JSON.parse(readFileSync(pathOf('reference.json'), 'utf8'));

/** Arrays by name, laid out as these flat names are. */
const flat = (names, values) => names.map((name) => entryOf(values, name));

test.each(Object.keys(references))('%s has its reference value, and meets its constraints', async (name) => {
  const { objective, values, size, points = [] } = references[name];
  const model = await loadModel(pathOf(`${name}.yaml`));
  const [{ names }] = model.agents;
  const inputs = model.inputs ?? [];
  const declared = { x: Float64Array.from(flat(names, values)), inputs: inputs.map(({ value }) => value) };
  expect(model.warnings).toEqual([]);
  expect(Math.abs(objectiveAt(model, declared).value / objective - 1)).toBeLessThan(1e-7);

  const others = points.map((point) => ({
    x: Float64Array.from(flat(names, point.values)),
    inputs: flat(
      inputs.map((input) => input.name),
      point.inputs,
    ),
  }));
  const allowance = { share: 1e-6, error: 0, size: Float64Array.from(names, (entry) => size[entry.split('[')[0]]) };
  for (const point of [declared, ...others]) expect(violationsAt(model, point, allowance)).toEqual([]);
});
