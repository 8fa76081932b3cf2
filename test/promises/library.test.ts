// A program that imports the released library keeps working.
import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { scratchFolder } from '../support/cli.js';
import { expectOutputs, expectResult } from './expect-call.js';
import { argumentsIn, fixture, furnish, recorded } from './observe.js';

const { InputError, SimulatorError } = library;
const ONE = fixture('workspace', 'one.json');
const require = createRequire(import.meta.url);

test('the released exports and examples remain', () => {
  const { exports, examples } = recorded('names');
  expect(exports.filter((name) => typeof library[name] !== 'function')).toEqual([]);
  expect(library.examples().map(({ name }) => name)).toEqual(expect.arrayContaining(examples));
  for (const name of examples) expect(library.exampleText(name)).toContain(name);
  expect(require('apdmd/problem.schema.json').title).toBe('apdmd problem');
  expect(require('apdmd/package.json').bin).toHaveProperty('apdmd');
});

// The call of build is made in stored.test.ts, into a folder that the release wrote.
const calls = recorded('functions').filter(({ name }) => name !== 'build');

test.each(calls.map((call) => [call.name, call.args, call]))('%s of %j', async (name, args, call) => {
  const folder = furnish(scratchFolder());
  const result = await library[name](...argumentsIn(folder, args));
  expectOutputs(folder, call.outputs);
  expectResult(result, folder, call);
});

test('failures keep their classes and names', async () => {
  const refused = await library.solve(fixture('workspace', 'concave.yaml')).catch((error) => error);
  const late = await library.check(ONE, { timeout: 0.001 }).catch((error) => error);
  expect(refused).toBeInstanceOf(InputError);
  expect(late).toBeInstanceOf(SimulatorError);
  expect([refused.name, late.name]).toEqual(['InputError', 'SimulatorError']);
});

test('onProgress counts the boards, and a signal rejects the call with its reason', async () => {
  const [stopper, reason] = [new AbortController(), new Error('enough')];
  const seen = [];
  const onProgress = (progress) => {
    if (progress.task !== 'boards') return;
    seen.push(progress);
    stopper.abort(reason);
  };
  const options = { runs: 2, tEnd: 2, workers: 1, signal: stopper.signal, onProgress };
  await expect(library.estimateYield(ONE, options)).rejects.toBe(reason);
  expect(seen[0]).toMatchObject({ t: expect.any(Number), tEnd: expect.any(Number) });
});

test('a program written against the released types compiles', async () => {
  const args = [require.resolve('typescript/bin/tsc'), '--project', fixture('tsconfig.json')];
  const outcome = await new Promise((resolve) =>
    execFile(process.execPath, args, (error, stdout) => resolve({ failed: error !== null, stdout })),
  );
  expect(outcome).toEqual({ failed: false, stdout: '' });
});
