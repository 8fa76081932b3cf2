import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';

const FOLDER = 'test/fixtures/faults';
const expected = JSON.parse(readFileSync(`${FOLDER}/expected.json`, 'utf8'));
const READERS = /^(covariance|csv|json|lp|mps|yaml)-/;
/** These could as well mean what the release took them for. They keep that reading, and say so. */
const AMBIGUOUS = ['csv-pandas-012-heading-as-data.yaml', 'yaml-overindented-constraint-merged.yaml'];
const names = Object.keys(expected).filter((name) => READERS.test(name) && !AMBIGUOUS.includes(name));

test.each(names)('%s has its right result', async (name) => {
  const { status = 'optimal', objective, x = {} } = expected[name];
  const result = await solve(`${FOLDER}/${name}`);
  const expectNear = (found, wanted) =>
    expect(Math.abs(found - wanted)).toBeLessThan(1e-3 * Math.max(1, Math.abs(wanted)));
  expect(result.status).toBe(status);
  if (objective !== undefined) expectNear(result.objective, objective);
  for (const variable in x) expectNear(result.x[result.variables.indexOf(variable)], x[variable]);
});

test.each(AMBIGUOUS)('%s has a warning that names the cause', async (name) => {
  const { notes } = await solve(`${FOLDER}/${name}`);
  const causes = notes.map((note) => note.replace(/^\S+:\d+:\d+: /, ''));
  expect(causes).toEqual([expect.stringMatching(expected[name].orNames)]);
});
