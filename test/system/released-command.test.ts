// A script that calls the released command keeps working.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apdmd, scratchFolder } from '../support/cli.js';
import { expectOutputs, expectResult } from '../promises/expect-call.js';
import { formatOf, furnish, recorded } from '../promises/observe.js';

test.each(recorded('commands').map((call) => [call.line, call]))('apdmd %s', async (line, call) => {
  const cwd = furnish(scratchFolder());
  const [words, stdin] = line.split(' < ');
  const run = await apdmd(words.split(' '), { cwd, input: stdin && readFileSync(join(cwd, stdin), 'utf8') });
  expect(run.code, run.stderr).toBe(call.exit);
  expect(formatOf(run.stdout)).toBe(call.prints);
  expectOutputs(cwd, call.outputs);
  if (call.shape) expectResult(JSON.parse(run.stdout), cwd, call);
});

// Flags and their values are checked before the first argument is used, so a complaint about that clears them all.
test.each(recorded('flags'))('$name takes all its released flags', async ({ line }) => {
  const run = await apdmd(line.split(' '), { cwd: furnish(scratchFolder()) });
  expect(run).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('absent.json') });
});

test.each([
  ['-V', /^\d+\.\d+\.\d+/],
  ['-h', /^Usage: apdmd/],
  ['help solve', /^Usage: apdmd solve/],
  ['examples dispatch --json', /^\{[^]*"name": "dispatch"/],
])('apdmd %s prints its text', async (line, text) => {
  expect(await apdmd(line.split(' '))).toMatchObject({ code: 0, stdout: expect.stringMatching(text) });
});
