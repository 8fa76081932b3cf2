// Each run here would go on for minutes or for ever if it were not stopped. bench/stop.js measures how soon it stops.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { packagePath } from '../../src/host/node/package.js';
import { check, InputError, netlist, SimulatorError, solve } from '../../src/index.js';
import { apdmd, expectFailure, scratchFolder, smallProblem, start } from '../support/cli.js';

const HUGE = packagePath('test/fixtures/faults/timeout-ignored.yaml');
const WAIT = { timeout: 60_000 };

/** A job's process that, on writing the mark, never gives the event loop a turn again. */
function stuckJob(preamble = '') {
  const folder = scratchFolder();
  const [mark, preload] = [join(folder, 'pid'), join(folder, 'stuck.cjs')];
  const script = `if (process.send) {
    ${preamble}
    const fs = require('node:fs');
    fs.writeFileSync(${JSON.stringify(`${mark}.new`)}, String(process.pid));
    fs.renameSync(${JSON.stringify(`${mark}.new`)}, ${JSON.stringify(mark)});
    for (;;);
  }`;
  writeFileSync(preload, script);
  return { mark, env: { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } };
}

const expectGone = (mark) => expect(() => process.kill(Number(readFileSync(mark, 'utf8')), 0)).toThrow('ESRCH');

function namedPipe() {
  const path = join(scratchFolder(), 'pipe');
  execFileSync('mkfifo', [path]);
  return path;
}

describe('the command', () => {
  test.each([['solve'], ['build', '-o', 'out']])('%s of five million variables times out', async (name, ...flags) => {
    const cwd = scratchFolder();
    expectFailure(await apdmd([name, HUGE, ...flags, '--timeout', '0.5'], { cwd }), 3, /timed out after 0.5 s/);
    expect(readdirSync(cwd)).toEqual([]);
  });

  test.each([
    ['SIGINT', 130, ''],
    ['SIGTERM', 143, ''],
    ['SIGHUP', 129, ''],
    ['SIGTERM', 143, "process.on('SIGTERM', () => {});"],
  ] as const)('%s ends work that never pauses, with %i %s', async (signal, code, preamble) => {
    const { mark, env } = stuckJob(preamble);
    const { child, ended } = start(['solve', HUGE], { env });
    await vi.waitUntil(() => existsSync(mark), WAIT);
    child.kill(signal);
    expect(await ended).toEqual({ code, stdout: '', stderr: '' });
    expectGone(mark);
  });

  test('times out on a pipe that nobody writes to, or reads', async () => {
    const [pipe, cwd] = [namedPipe(), scratchFolder()];
    const timesOut = async (...args) =>
      expectFailure(await apdmd([...args, '--timeout', '1.5'], { cwd }), 3, /timed out/);
    await timesOut('solve', pipe);
    await timesOut('netlist', 'box-qp', '-o', pipe);
    expect(readdirSync(cwd)).toEqual([]);
  });

  test('writes no file if it is stopped while a pipe takes its waveforms', async () => {
    const [pipe, cwd] = [namedPipe(), scratchFolder()];
    const { child, ended } = start(['build', '-', '-o', 'out', '--csv', pipe], { cwd, input: smallProblem(30) });
    const reader = await open(pipe);
    child.kill('SIGINT');
    expect(await ended).toEqual({ code: 130, stdout: '', stderr: '' });
    await reader.close();
    expect(readdirSync(cwd)).toEqual([]);
  });

  test('writes every file if it is stopped while it replaces them', async () => {
    const [cwd, preload] = [scratchFolder(), join(scratchFolder(), 'signal.cjs')];
    const script = `const fs = require('node:fs'), rename = fs.renameSync;
      fs.renameSync = (...paths) => { rename(...paths); process.kill(process.pid, 'SIGTERM'); };
      require('node:module').syncBuiltinESMExports();`;
    writeFileSync(preload, script);
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
    const { stdout } = await apdmd(['build', '-', '-o', '.', '--json'], { cwd, env, input: smallProblem(1) });
    const written = ['.apdmd-files.json', 'sheets', ...JSON.parse(stdout).files];
    expect(readdirSync(cwd, { recursive: true }).sort()).toEqual(written.sort());
  });

  test("gives a job's process the descriptors that its paths name", () => {
    const script = '"$0" "$1" solve <(echo "$2") --csv /dev/fd/7 7>&1 >/dev/null';
    const args = [process.execPath, packagePath('dist/src/cli/main.js'), JSON.stringify(smallProblem(['a']))];
    const { status, stdout, stderr } = spawnSync('bash', ['-c', `set -o pipefail; (${script}) | cat`, ...args]);
    expect({ status, stderr: `${stderr}` }).toEqual({ status: 0, stderr: '' });
    expect(`${stdout}`).toMatch(/^t,rk45:a\r\n1,[^]*\n2,\S+\r\n$/);
  });
});

describe('the library', () => {
  const hugeObject = { variables: 5e6, objective: [{ type: 'squares', b: 1 }] };
  // Too large to run in the caller's process.
  const medium = smallProblem(2001);

  test.each([
    ['a file', HUGE],
    ['an object', hugeObject],
  ])('times out on %s', async (_, problem) => {
    const error = await solve(problem, { timeout: 0.5 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SimulatorError);
    expect(error.message).toMatch(/^timed out after 0.5 s/);
  });

  test('reports progress, and rejects with the reason of a signal or the error of onProgress', async () => {
    const [stopper, reason] = [new AbortController(), new Error('enough')];
    const onProgress = vi.fn(() => stopper.abort(reason));
    await expect(solve(medium, { tEnd: 1e9, signal: stopper.signal, onProgress })).rejects.toBe(reason);
    expect(onProgress.mock.calls).toMatchObject([[{ task: expect.any(String), t: expect.any(Number) }]]);
    const throwing = () => {
      throw reason;
    };
    await expect(solve(medium, { tEnd: 1e9, timeout: 600, onProgress: throwing })).rejects.toBe(reason);
  });

  test("gives the same results and errors from a job's process as from its own", async () => {
    expect(await netlist(medium, { timeout: 600 })).toStrictEqual(await netlist(medium));
    const bad = { ...medium, set: { type: 'bx' } };
    const [here, there] = await Promise.all(
      [{}, { timeout: 600 }].map((options) => check(bad, options).catch((e) => e)),
    );
    expect(there).toBeInstanceOf(InputError);
    expect([there.name, there.message]).toEqual([here.name, here.message]);
  });

  test('takes a problem that cannot be copied to another process', async () => {
    const expected = await solve(medium);
    expect(await solve(new Proxy(medium, {}), { timeout: 600 })).toEqual(expected);
    const inheriting = { ...medium, dynamics: Object.create(medium.dynamics) };
    expect(await solve(inheriting, { timeout: 600 })).toEqual(await solve(inheriting));
  });
});
