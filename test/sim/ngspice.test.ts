import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { RawSampler } from '../../sim/ngspice/raw.js';
import { runSpice } from '../support/on-node.js';
import { rcJob, testSpiceBuild } from './ngspice-cases.js';

const folder = mkdtempSync(join(tmpdir(), 'apdmd-test-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

describe('embedded ngspice', () => {
  testSpiceBuild('wasm');

  test('a shell line creates no file', async () => {
    const extra = `.control\nshell touch ${join(folder, 'escaped')}\nalter V1 dc=2\n.endc`;
    const rows = await runSpice(rcJob({ extra }), 'wasm');
    // The altered source shows that the control section ran past the shell line.
    expect(rows.at(-1)[1]).toBeCloseTo(2, 9);
    expect(readdirSync(folder)).toEqual([]);
    expect(process.exitCode).toBeUndefined();
  });
});

test('a missing native ngspice is explained, and leaves no files', async () => {
  vi.stubEnv('PATH', folder);
  vi.stubEnv('TMPDIR', folder);
  await expect(runSpice(rcJob(), 'native')).rejects.toThrow(/not on the PATH\. Install it/);
  expect(readdirSync(folder)).toEqual([]);
});

describe('the raw-file sampler', () => {
  const header =
    'Title: Variables:\nNo. Variables: 3\nVariables:\n\t0\ttime\ttime\n\t1\tv(a)\tv\n\t2\tv(b)\tv\nBinary:\n';
  const points = Float64Array.of(0.25, 1, 10, 1, 3, 20, 3, -1, 40);
  const file = Buffer.concat([Buffer.from(header), Buffer.from(points.buffer)]);

  function sampled(chunks) {
    const sampler = new RawSampler(['B', 'a'], [0, 1, 1.5, 2, 3]);
    for (const chunk of chunks) sampler.push(chunk);
    const { rows, last } = sampler.finish();
    return { rows: rows.flatMap((row) => [...row]), until: last?.time };
  }

  test('interpolates the requested nodes, wherever the chunks are split', () => {
    const whole = { rows: [10, 1, 20, 3, 25, 2, 30, 1, 40, -1], until: 3 };
    for (let cut = 0; cut <= file.length; cut++) {
      expect(sampled([file.subarray(0, cut), file.subarray(cut)])).toEqual(whole);
    }
    expect(sampled(Array.from(file, (byte) => Uint8Array.of(byte)))).toEqual(whole);
  });

  test('gives only what a truncated file reached', () => {
    expect(sampled([file.subarray(0, -1)])).toEqual({ rows: [10, 1, 20, 3], until: 1 });
    expect(sampled([file.subarray(0, header.length)])).toEqual({ rows: [], until: undefined });
  });
});
