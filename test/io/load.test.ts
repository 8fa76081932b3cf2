import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { toRows } from '../../src/base/linalg/sparse.js';
import { solve } from '../../src/index.js';
import { loadModel } from '../support/on-node.js';

const folder = fs.mkdtempSync(join(tmpdir(), 'apdmd-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

const at = (name) => join(folder, name);
function save(name, contents) {
  fs.writeFileSync(at(name), contents);
  return at(name);
}
const load = (name, contents) => loadModel(save(name, contents));
const withMatrix = (name) => load('p.yaml', `variables: 2\nequalities:\n  A: ${name}\n  b: 0`);
const rowsOf = (problem) => toRows(problem.agents[0].constraints.A);

const table = 'coût,gaz\r\n1,–2\r\n';
test.each([
  ['A.CSV', `\ufeff${table}`],
  ['A.tsv', Buffer.from(`\ufeff${table}`, 'utf16le')],
  ['A.txt', Buffer.from(table, 'utf16le')],
  ['A.txt', Buffer.from(table, 'utf16le').swap16()],
  ['A.csv', Buffer.from('co\xfbt,gaz\r1,\x962\r\x1a', 'latin1')],
  ['A.csv.gz', gzipSync(table)],
  ['A.mtx.GZ', gzipSync('%%MatrixMarket matrix array real general\r\n1 2\r\n1\r\n-2')],
])('reads encoding %#, as %s', async (name, contents) => {
  save(name, contents);
  expect(rowsOf(await withMatrix(name))).toEqual([[1, -2]]);
});

test('files stand for every kind of matrix and vector', async () => {
  save('P.csv', '2,1\n1,2');
  save('v.mtx', '%%MatrixMarket matrix coordinate real general\n2 1 1\n2 1 3');
  save('u.csv', 'inf,4');
  const agent = (P, v, u) => ({
    variables: 2,
    objective: [
      { type: 'quadratic', P },
      { type: 'linear', c: v },
      { type: 'l1', A: P, b: v },
    ],
    inequalities: { A: P, lower: v, upper: u },
    set: [{ type: 'box', upper: u }],
    start: v,
    A: P,
    d: v,
  });
  const network = (...arrays) => ({ coupling: 'resource', graph: 'ring', agents: Array(2).fill(agent(...arrays)) });
  const written = await loadModel(network(JSON.parse('[[2, 1], [1, 2]]'), [0, 3], [null, 4]));
  const beside = await load('problem.json', JSON.stringify(network('P.csv', '.\\v.mtx', at('u.csv'))));
  const fromHere = await loadModel(network(...['P.csv', 'v.mtx', 'u.csv'].map((name) => relative('.', at(name)))));
  for (const problem of [beside, fromHere]) expect(JSON.stringify(problem)).toBe(JSON.stringify(written));
});

test('an error names the key, the file and the cell, and nothing else in the file', async () => {
  save('bad.csv', 'private,words\n1,2\n3,oops');
  await expect(withMatrix('bad.csv')).rejects.toMatchObject({
    message: `${at('p.yaml')}:3:3: equalities.A: ${at('bad.csv')}:3:3: "oops" is not a number. Write a plain number, as in -1.5e3.`,
  });
  await expect(withMatrix('badd.csv')).rejects.toThrow('there is no such file. Did you mean "bad.csv"?');
  await expect(withMatrix('A.xlsx')).rejects.toThrow('or the name of a .csv');
  fs.mkdirSync(at('folder.csv'));
  await expect(withMatrix('folder.csv')).rejects.toThrow('this is not a regular file');
});

test('a matrix file is never overwritten', async () => {
  save('kept.csv', '1,2');
  const problem = { variables: 2, equalities: { A: at('kept.csv'), b: 1 } };
  await expect(solve(problem, { csv: at('kept.csv') })).rejects.toThrow('the problem reads a matrix from it');
  expect(fs.readFileSync(at('kept.csv'), 'utf8')).toBe('1,2');
});

test('gzip is known by its first bytes, and unpacked only up to the limit', async () => {
  expect((await load('plant.YAML.gz', gzipSync('variables: 1'))).name).toBe('plant');
  expect((await load('plant.json', gzipSync('{"variables": 1}'))).name).toBe('plant');
  const lp = await load('plant.LP.gz', gzipSync('Minimize\n obj: x\nSubject To\n c: 2 x >= 1\nEnd\n'));
  expect([lp.name, rowsOf(lp)]).toEqual(['plant', [[2]]]);
  await expect(load('p.gz', gzipSync('variables: 1').subarray(0, 15))).rejects.toThrow('damaged or cut short');
  const bomb = Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(2 ** 20, ' '))));
  await expect(load('p.gz', bomb)).rejects.toThrow('the unpacked file is over the limit of 256 MiB');
});

test.each([
  ['p.json', '{"variables": ["1d3−", "b"],\u00a0"start": [−1e3, 1D+3]}'],
  ['p.yaml', 'variables:\t[“1d3−”, ‘b’]\n“start”:\n\u00a0\u00a0- −1e3\n\u00a0\u00a0- 1D+3'],
])('reads %s as typed in a word processor', async (name, text) => {
  const [{ names, start }] = (await load(name, text)).agents;
  expect([...names, ...start]).toEqual(['1d3−', 'b', -1000, 1000]);
});

test.each([
  ['p.json', '{“variables”: 1}', '1:2: curly quotes'],
  ['p.json', '{"variables": 1, "start": "1,5"}', 'Use a decimal point'],
  ['p.yaml', 'variables: 1\nstart: 1,5', 'Use a decimal point'],
  ['p.yaml', 'variables: [“a, b”]', '1:13: this curly quote'],
  ['p.yaml', 'variables: 1\nset:\n\ttype: box', 'Indent with spaces'],
  ['p.yaml', 'variables: 1\nequalities: {A: {shape: [1e12, 1e12], entries: []}, b: 0}', 'over the limit'],
])('explains %s %j', async (name, text, message) => {
  await expect(load(name, text)).rejects.toThrow(message);
});

test('any names and numbers survive JSON and YAML', async () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const name = fc.string({ unit: 'grapheme-ascii' }).map((text) => `x${text}`);
  const check = async (variables, row) => {
    const data = { variables, equalities: { A: [row], b: 0 } };
    for (const problem of [await load('p.json', JSON.stringify(data)), await load('p.yaml', stringify(data))]) {
      expect([problem.agents[0].names, ...rowsOf(problem)]).toEqual([variables, row]);
    }
  };
  const three = { minLength: 3, maxLength: 3 };
  await fc.assert(fc.asyncProperty(fc.uniqueArray(name, three), fc.array(number, three), check), {
    seed: 3,
    numRuns: 40,
  });
});
