import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../src/host/node/package.js';
import { build, estimateYield, InputError, mergeYield, solve } from '../../src/index.js';
import { apdmd, expectFailure, scratchFolder, start } from '../support/cli.js';
import { distance } from '../support/pipeline.js';
import { optimumOf } from '../tuning/support.js';
import { boardDifference } from '../yield/support.js';

const TUNED = { tune: true, runs: 200, workers: 1 };
const ONE_VARIABLE = { variables: 1, objective: [{ type: 'squares', b: 2 }] };
let result;
beforeAll(async () => void (result = await estimateYield('box-qp', TUNED)));

test('tuned box-qp meets 1% with 0.1% resistors, measured from the true optimum', () => {
  expect(result).toMatchObject({
    runs: 200,
    passed: 200,
    unsettled: 0,
    onRail: 0,
    referenceStatus: 'optimal',
    notes: [],
  });
  expect(result.error.p95).toBeLessThan(0.01);
  expect(result.error.median).toBeGreaterThan(2 * result.nominalError);
  expect(distance(result.optimum, optimumOf('box-qp').solution)).toBeLessThan(1e-4);
});

test('the grade of the parts and the spec decide the yield', async () => {
  const coarse = await estimateYield('box-qp', { ...TUNED, runs: 50, resistorTolerance: 0.01, spec: 0.012 });
  expect(coarse.error.median / result.error.median).toBeGreaterThan(6);
  expect(coarse.passed).toBe(coarse.boards.filter(({ error }) => error <= 0.012).length);
  const budget = await estimateYield('box-qp', { ...TUNED, runs: 5, resistorTolerance: 0, opamp: 'budget' });
  expect(budget.sensitivity.parts[0]).toMatchObject({ quantity: 'offset', limit: 0.01 });
});

test('a seed gives the same numbers on any number of workers, and another seed gives others', async () => {
  expect(await estimateYield('box-qp', { ...TUNED, workers: 3 })).toEqual(result);
  const [other] = (await estimateYield('box-qp', { ...TUNED, runs: 1, seed: 2 })).boards;
  expect(other.x).not.toEqual(result.boards[0].x);
});

test('ngspice runs the same draws to the same ends', async () => {
  const spice = await estimateYield('box-qp', { ...TUNED, runs: 2, workers: 2, engine: 'spice' });
  expect(boardDifference(spice, result)).toBeLessThan(result.error.p95 / 20);
  expect(boardDifference(spice, result)).toBeGreaterThan(0);
});

test("a part's effect is what circuit theory gives", async () => {
  // x is the reference over the ratio of two resistances, each of which is one resistor or two in series.
  const { parts } = (await estimateYield(ONE_VARIABLE, { runs: 1 })).sensitivity;
  const total = (job) => parts.reduce((sum, part) => sum + (part.job.startsWith(job) ? part.effect : 0), 0);
  expect(total('u_1/offset')).toBeCloseTo(1e-3, 4);
  expect(total('u_1/from_x_1')).toBeCloseTo(1e-3, 4);
});

test.each([
  ['its upper bound', 100, 1],
  ['its lower bound', -100, 0.2],
])('a variable that is pressed hard on %s is no more sensitive than a free one', async (_, pull, bound) => {
  const problem = { minimize: `(x - (${pull}))^2 + (y - 0.5)^2`, constraints: ['0.2 <= x <= 1', '0 <= y <= 1'] };
  const { optimum, error, unsettled } = await estimateYield(problem, { runs: 100, workers: 1 });
  expect(distance(optimum, [bound, 0.5])).toBeLessThan(1e-3);
  expect(error.p95).toBeLessThan(0.005);
  expect(unsettled).toBe(0);
});

test('an input is held at the value that is set', async () => {
  const set = { demand: 400 };
  const { optimum, error } = await estimateYield('dispatch', { runs: 5, set });
  expect(distance(optimum, (await solve('dispatch', { set })).x)).toBeLessThan(0.1);
  expect(error.worst).toBeLessThan(0.01);
});

test.each([0.1, 6])('a run that is stopped at t = %d counts as unsettled, and says why', async (tEnd) => {
  const { unsettled, passed, notes } = await estimateYield('box-qp', { ...TUNED, runs: 4, tEnd });
  expect({ unsettled, passed }).toEqual({ unsettled: 4, passed: 0 });
  expect(notes.join()).toMatch(/still moving/);
});

test('a small variable that the spec hides is named', async () => {
  const { passed, notes } = await estimateYield({ minimize: '(a - 1000)^2 + (b - a + 999)^2' }, { runs: 20 });
  expect(passed).toBeGreaterThan(10);
  expect(notes.join()).toMatch(/can pass with "b" off/);
});

describe('variables on an offset', () => {
  const problem = {
    minimize: '(x - 1000000.3)^2 + (y - 1000000.9)^2 + (x - y)^2',
    constraints: ['1000000 <= x <= 1000001', '1000000 <= y <= 1000001'],
  };

  test("are given in the user's terms, and judged by their own size", async () => {
    const { optimum, boards, scale, accuracy, notes } = await estimateYield(problem, { runs: 20 });
    expect(distance(optimum, [1000000.5, 1000000.7])).toBeLessThan(1e-6);
    expect(scale).toBeCloseTo(1000000.7, 3);
    for (const { x, error } of boards) expect((error * scale) / distance(x, optimum)).toBeCloseTo(1, 4);
    const misses = boards.map(({ x }) => Math.abs(x[1] - optimum[1])).sort((a, b) => a - b);
    expect(accuracy[1]).toEqual({
      variable: 'y',
      size: 1,
      error: expect.closeTo(misses[18], 8),
    });
    expect(accuracy[1].error).toBeLessThan(0.005);
    expect(notes).toEqual([]);
  });

  test('are printed with enough digits, and named if they scatter on boards that pass', async () => {
    const { stdout, stderr } = await apdmd(['yield', '-', '--runs', '20', '--resistor-tolerance', '2%'], {
      input: problem,
    });
    expect(stdout).toMatch(/20 of 20 boards[^]*\ny +1000000\.7 +1000000\.6\d+ +1000000\.7\d+ +1 +[\d.]+%/);
    expect(stderr).toMatch(/can pass with "[xy]" off by [\d.]+% of its size/);
  });
});

test("build adds the boards to its reports, and a user's name stays text", async () => {
  const folder = scratchFolder();
  const built = await build({ ...ONE_VARIABLE, name: '<script>{{x}}' }, folder, { level: 'parts', runs: 10 });
  expect(built.yield.runs).toBe(10);
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toMatch(/10 of 10 boards[^]*class="trace bars colour-0"/);
  await estimateYield({ ...ONE_VARIABLE, name: '<script>{{x}}' }, { runs: 10, output: folder });
  const page = readFileSync(join(folder, 'yield.html'), 'utf8');
  expect(page).toContain('&lt;script&gt;{{x}}');
  expect(page).not.toContain('<script');
});

describe('shards', () => {
  let shards;
  beforeAll(async () => {
    shards = await Promise.all([2, 3, 1].map((i) => estimateYield('box-qp', { ...TUNED, shard: `${i}/3` })));
  });

  test('merge into exactly the result of one run', async () => {
    expect(shards.map(({ runs }) => runs)).toEqual([67, 66, 67]);
    expect(JSON.stringify(await mergeYield(shards))).toBe(JSON.stringify(result));
  });

  test('of format version 1 still merge', async () => {
    const merged = await mergeYield([1, 2].map((i) => packagePath(`test/fixtures/shards-1/shard-${i}-of-2.json`)));
    const { accuracy, ...released } = merged;
    expect(released).toEqual(JSON.parse(readFileSync(packagePath('test/fixtures/shards-1/yield.json'), 'utf8')));
    expect(accuracy.map(({ variable }) => variable)).toEqual(merged.variables);
    for (const { error } of accuracy) expect(error).toBeGreaterThan(0);
  });

  test.each([
    ['one missing', ([a, b]) => [a, b], /missing: 1\b/],
    ['one twice', (all) => [...all, all[0]], /shard 2\/3, as shards\[0\] is/],
    ['boards cut', ([a, b, c]) => [a, b, { ...c, boards: c.boards.slice(1) }], /shards\[2\]: some of its boards/],
    ['a whole result', () => [result], /not a shard/],
    ['a later version', ([a]) => [{ ...a, shard: { ...a.shard, data: { version: 2 } } }], /Upgrade apdmd/],
    ['a damaged number', ([a]) => [{ ...a, spec: 'x' }], /shards\[0\]: spec/],
    ['nothing', () => [], /nothing to merge/],
  ])('are refused with %s', async (_, choose, message) => {
    const failure = await mergeYield(choose(shards)).catch((error) => error);
    expect(failure).toBeInstanceOf(InputError);
    expect(failure.message).toMatch(message);
  });

  test('of another seed are refused', async () => {
    const other = await estimateYield('box-qp', { ...TUNED, shard: '1/3', seed: 2 });
    await expect(mergeYield([shards[0], shards[1], other])).rejects.toThrow(/another run/);
  });
});

describe('the command', () => {
  test('takes per cent, prints the figures, and merges what it printed', async () => {
    const cwd = scratchFolder();
    const args = ['yield', '-', '--runs', '3', '--spec', '2%', '--resistor-tolerance', '0.5%'];
    const whole = await apdmd(args, { input: ONE_VARIABLE });
    expect(whole).toMatchObject({ code: 0, stderr: '' });
    expect(whole.stdout).toMatch(
      /3 of 3 boards \(100%\) settle within 2% \(±0\.04\)[^]*0\.5% resistors[^]*95th percentile/,
    );
    writeFileSync(join(cwd, 'a.json'), (await apdmd([...args, '--shard', '1/1'], { input: ONE_VARIABLE })).stdout);
    expect(await apdmd(['merge', 'a.json'], { cwd })).toEqual(whole);
  });

  test('exits 1 if there is no optimum', async () => {
    const input = { minimize: 'x^2 + y^2', constraints: ['x + y = 1', 'x + y = 2'] };
    const { code, stdout } = await apdmd(['yield', '-', '--runs', '2'], { input });
    expect({ code, stdout }).toEqual({ code: 1, stdout: expect.stringContaining('the problem is infeasible') });
  });

  test('stops its workers at the time-out', async () => {
    const args = ['yield', 'box-qp', '--tune', '--runs', '500000', '--workers', '2', '--timeout', '1.5'];
    expectFailure(await start(args).ended, 3, /^apdmd: timed out/);
  });

  test.each([
    [['--resistor-tolerance', '0.1'], /--resistor-tolerance 0\.1%/],
    [['--runs', '2.5'], /whole number/],
    [['--shard', '0/4'], /i from 1 to n/],
    [['--shard', '1/9', '--runs', '8'], /more shards than boards/],
    [['--engine', 'rk45'], /blocks or spice/],
    [['--level', 'ideal'], /no tolerances/],
    [['--sweep', 'demand'], /--set/],
  ])('refuses %j', async (flags, message) => expectFailure(await apdmd(['yield', 'dispatch', ...flags]), 2, message));
});
