import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { toRows } from '../../src/base/linalg/sparse.js';
import { loadModel } from '../support/on-node.js';

const folder = mkdtempSync(join(tmpdir(), 'apdmd-data-'));
afterAll(() => rmSync(folder, { recursive: true }));

function written(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const MATRIX = [
  [1.5, 2, 0],
  [4, -5, 6],
];
const VECTOR = [[1.5], [2], [0]];

test.each([
  ['plain.csv', '1.5,2,0\n4,-5,6\n', MATRIX],
  ['labelled.csv', 'site;north;east;up\nfirst;1,5;2;0\nsecond;4;-5;6\n', MATRIX],
  ['pandas.csv', ',0,1,2\n0,1.5,2,0\n1,4,-5,6\n', MATRIX],
  [
    'sparse.mtx',
    '%%MatrixMarket matrix coordinate real general\n2 3 5\n1 1 1.5\n1 2 2\n2 1 4\n2 2 -5\n2 3 6\n',
    MATRIX,
  ],
  ['row.txt', '1.5 2 0\n', VECTOR],
  ['column.csv', 'price\n1.5\n2\n0\n', VECTOR],
  ['bounds.csv', '1\ninf\n', [[1], [Infinity]]],
])('%s gives a datum its shape', async (name, text, rows) => {
  written(name, text);
  const model = await loadModel(written('table.yaml', `data: { D: ${name} }\nvariables: { x: "size(D, 1)" }\n`));
  expect(toRows(model.data[0].numbers)).toEqual(rows);
  expect(model.agents[0].names).toHaveLength(rows.length);
  expect(model.warnings).toEqual([]);
});

test('a damaged first entry is not taken for a heading', async () => {
  const data = { D: written('damaged.csv', 'price\nabout 1.5\n2\n0\n') };
  await expect(loadModel({ data, variables: 1 })).rejects.toThrow('damaged.csv:2:1: "about 1.5" is not a number');
});

test.each([
  ['key.yaml', 'variables: { x: 2 }\nminimize: norm(x) + x[3]\n', '2:21'],
  ['folded.yaml', 'variables: { x: 2 }\nminimize: >\n  norm(x)\n    + x[3]\n', '4:7'],
  ['list.yaml', 'variables: { x: 2 }\nconstraints:\n  - x[:] <= x[3]\n', '3:13'],
  ['quoted.json', '{"variables": {"x": 2},\n "constraints": ["x >= 0", "x <= x[3]"]}', '2:34'],
])('%s: an error has the line and column of the part at fault', async (name, text, place) => {
  await expect(loadModel(written(name, text))).rejects.toThrow(`${name}:${place}: `);
});
