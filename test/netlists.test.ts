import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../src/host/node/package.js';
import { netlist } from '../src/index.js';
import { quickExampleFiles } from './support/on-node.js';

const FIX = 'run "npm run generate", and read the diff';
const folder = packagePath('netlists');
const examples = quickExampleFiles();

test('netlists/ holds one netlist for each example that compiles quickly, and no other', () => {
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith('.cir')) : [];
  expect(files.sort(), FIX).toEqual(examples.map(([name]) => `${name}.cir`).sort());
});

test.each(examples)('netlists/%s.cir is what the compiler writes', async (name, path) => {
  const committed = readFileSync(packagePath('netlists', `${name}.cir`), 'utf8').split('\n');
  const lines = (await netlist(path)).netlist.split('\n');
  // A diff of two whole netlists is slow to make and too long to read.
  const first = lines.findIndex((line, i) => line !== committed[i]);
  expect(lines[first], `line ${first + 1}: ${FIX}`).toBe(committed[first]);
  expect(lines.length, FIX).toBe(committed.length);
});
