import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { packagePath } from '../../src/host/node/package.js';

interface Launch {
  cwd?: string;
  env?: Record<string, string>;
  /** Text, or a value to send as JSON. `null` leaves standard input open. */
  input?: string | object | null;
}

/** An empty folder that lasts as long as the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'apdmd-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the built command. */
export function start(args: string[], { cwd, env, input = '' }: Launch = {}) {
  const child = spawn(process.execPath, [packagePath('dist/src/cli/main.js'), ...args], {
    cwd,
    env: { ...process.env, APDMD_DEBUG: '', ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  if (input !== null) child.stdin.end(typeof input === 'string' ? input : JSON.stringify(input));
  return { child, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

export function apdmd(args: string[], launch?: Launch) {
  return start(args, launch).ended;
}

/** A failure is one line on standard error, which leaves no room for a stack trace. */
export function expectFailure(run: Awaited<ReturnType<typeof apdmd>>, code: number, message: RegExp) {
  expect(run).toEqual({ code, stdout: '', stderr: expect.stringMatching(/^apdmd: .*\n$/) });
  expect(run.stderr).toMatch(message);
}

/** min |x - 1|^2 / 2, stopped early. */
export function smallProblem(variables: number | string[]) {
  return { variables, objective: [{ type: 'squares', b: 1 }], dynamics: { tEnd: 2 } };
}
