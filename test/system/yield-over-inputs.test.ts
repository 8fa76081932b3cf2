import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from 'd3';
import { beforeAll, expect, test } from 'vitest';
import { build, estimateYield, mergeYield } from '../../src/index.js';
import { apdmd, expectFailure, scratchFolder } from '../support/cli.js';
import { distance } from '../support/pipeline.js';
import { boardDifference } from '../yield/support.js';

// There is no optimum where total passes 4.
const PROBLEM = {
  inputs: [
    { name: 'total', min: 1, max: 5, value: 1.5 },
    { name: 'wish', min: 100, max: 101, value: 100.5 },
  ],
  variables: ['x', 'y', 'z'],
  minimize: 'x^2 + y^2 + (z - wish + 100)^2',
  constraints: ['x + y = total', 'x <= 2', 'y <= 2'],
};
const OPTIONS = { overInputs: true, runs: 60, workers: 1 };
let result;
beforeAll(async () => void (result = await estimateYield(PROBLEM, OPTIONS)));

test('each board is held to the optimum at its own inputs, on one scale', () => {
  expect(result).toMatchObject({ passed: 60, drawnInputs: ['total', 'wish'] });
  expect(result.scale).toBeCloseTo(2, 1);
  for (const { inputs, optimum, x, error } of result.boards) {
    expect(distance(optimum, [inputs.total / 2, inputs.total / 2, inputs.wish - 100])).toBeLessThan(1e-5);
    expect(error).toBeCloseTo(distance(x, optimum) / result.scale, 12);
  }
  expect(Math.max(...result.accuracy.map(({ error }) => error))).toBeLessThan(0.01);
});

test('the inputs cover the values that have an optimum', () => {
  const totals = result.boards.map(({ inputs }) => inputs.total);
  expect(Math.min(...totals)).toBeLessThan(1.3);
  expect(Math.max(...totals)).toSatisfy((most) => most > 3.7 && most <= 4);
  expect(Math.abs(mean(totals) - 2.5)).toBeLessThan(0.35);
});

test('inputs that are set stay fixed, and the parts are those drawn without the flag', async () => {
  const one = await estimateYield(PROBLEM, { ...OPTIONS, runs: 5, set: { total: 3 } });
  expect(one.boards.map(({ inputs }) => inputs.total)).toEqual([3, 3, 3, 3, 3]);
  expect(new Set(one.boards.map(({ inputs }) => inputs.wish)).size).toBe(5);
  const options = { runs: 5, set: { total: 3, wish: 100.2 } };
  const [fixed, plain] = await Promise.all(
    [true, false].map((overInputs) => estimateYield(PROBLEM, { ...options, overInputs })),
  );
  expect(fixed.boards.map(({ x }) => x)).toEqual(plain.boards.map(({ x }) => x));
  expect(plain.boards[0]).not.toHaveProperty('inputs');
});

test('shards and workers change nothing, and shards without the flag are of another run', async () => {
  const shards = await Promise.all([2, 1].map((i) => estimateYield(PROBLEM, { ...OPTIONS, shard: `${i}/2` })));
  expect(JSON.stringify(await mergeYield(JSON.parse(JSON.stringify(shards))))).toBe(JSON.stringify(result));
  const plain = await estimateYield(PROBLEM, { ...OPTIONS, overInputs: false, shard: '1/2' });
  await expect(mergeYield([shards[0], plain])).rejects.toThrow(/another run/);
  const many = await estimateYield(PROBLEM, { ...OPTIONS, runs: 400, workers: 2 });
  expect(many.boards.slice(0, 60)).toEqual(result.boards);
});

test('ngspice gets the same inputs', async () => {
  const spice = await estimateYield(PROBLEM, { ...OPTIONS, runs: 2, engine: 'spice' });
  expect(spice.boards[1].inputs).toEqual(result.boards[1].inputs);
  expect(spice.passed).toBe(2);
  expect(boardDifference(spice, result)).toBeLessThan(result.error.p95 / 10);
});

test('build puts them in its report', async () => {
  const problem = { inputs: [{ name: 'a', min: 0, max: 1, value: 0.5 }], minimize: '(x - a)^2' };
  const folder = scratchFolder();
  const built = await build(problem, folder, { level: 'parts', runs: 3, overInputs: true });
  expect(new Set(built.yield.boards.map(({ inputs }) => inputs.a)).size).toBe(3);
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toMatch(
    /at their own inputs[^]*The worst is board \d, at a/,
  );
  await expect(build(problem, folder, { level: 'parts', overInputs: true })).rejects.toThrow(/Add --runs/);
});

test('a problem without inputs is refused', async () => {
  expectFailure(await apdmd(['yield', '-', '--over-inputs'], { input: { minimize: '(x - 1)^2' } }), 2, /has no inputs/);
});
