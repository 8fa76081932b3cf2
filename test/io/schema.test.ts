import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { problemSchemaText } from '../../scripts/problem-schema.js';
import { exampleFiles } from '../support/on-node.js';

const published = readFileSync(createRequire(import.meta.url).resolve('apdmd/problem.schema.json'), 'utf8');
const accepts = new Ajv({ strictTuples: false }).compile(JSON.parse(published));

test('the published schema is current (run "npm run generate")', () => {
  expect(published.replaceAll('\r\n', '\n')).toBe(problemSchemaText());
});

test('every key is described', () => {
  const described = new Map();
  JSON.parse(published, (key, value) => {
    if (key === 'properties') for (const name in value) described.set(name, Boolean(value[name].description));
    return value;
  });
  expect(described.get('alpha')).toBe(true);
  expect([...described].filter(([, has]) => !has)).toEqual([]);
});

test.each(exampleFiles())('accepts %s', (_name, path) => {
  expect(accepts(parse(readFileSync(path, 'utf8')))).toBe(true);
});

test.each([
  ['variables: 2, equalities: {A: data/A.CSV, b: b.mtx.gz}', true],
  ['minimize: x^2, constraints: [x >= 1]', true],
  ['coupling: consensus, graph: {edges: [[1, 2]]}, agents: [{variables: 1}, {variables: 1}]', true],
  ['variables: 2, equalities: {A: A.xlsx, b: 1}', false],
  ['variables: 2, objectve: []', false],
  ['variables: 2, set: {type: box, uper: 1}', false],
  ['variables: 2, dynamics: {alpha: 1}', false],
])('judges %s', (flow, valid) => {
  expect(accepts(parse(`{${flow}}`))).toBe(valid);
});
