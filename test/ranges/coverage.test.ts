import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withInputs } from '../../sim/blocks/inputs.js';
import { measureRanges } from '../../sim/blocks/simulate.js';
import { blockGraph } from '../../src/blocks/index.js';
import { chooseCells } from '../../src/circuit/choose-cells.js';
import { buildCircuit } from '../../src/circuit/circuit.js';
import { partsNetlist } from '../../src/export/parts.js';
import { check, netlist } from '../../src/index.js';
import { surveyProblem } from '../../src/optimum/index.js';
import { stopTime } from '../../src/ranges/scaled-graph.js';
import { wording } from '../../src/report/warnings.js';
import { bundled, choosePartSet, loadModel } from '../support/on-node.js';
import { prepare } from '../support/pipeline.js';
import { noise } from '../support/problems.js';

const input = (name, min, max, value = min) => ({ name, min, max, value });
const tent = (name, from, to) => `2*max(0, x - ${name} + ${from}) + 2*max(0, x - ${to} + ${name})`;
const SIGNS = [1, -1, -1, 1, -1, 1, 1, -1, -1, -1];
const SUM = {
  inputs: SIGNS.map((_, i) => input(`p${i}`, -1, 1, 0)),
  minimize: `(x - (${SIGNS.map((sign, i) => `${sign}*p${i}`).join(' + ')}))^2`,
};
const BOXED = {
  inputs: [input('a', -1, 1), input('b', 0, 2)],
  minimize: '(x - a - b)^2 + (y - x)^2 + huber(y - a)',
  constraints: ['-1 <= x <= 2', '0 <= y <= 1'],
};

test.each([
  ['at one corner in a thousand', SUM, 10],
  [
    'narrow',
    { inputs: [input('a', 0, 1000)], minimize: `0.01*x^2 - x + ${tent('a', 700, 704)}`, constraints: ['x >= 0'] },
    2,
  ],
  [
    'narrow in two inputs',
    {
      inputs: [input('a', 0, 100), input('b', 0, 100)],
      minimize: `0.01*x^2 - x + ${tent('a', 7, 8)} + ${tent('b', 2, 3)}`,
      constraints: ['x >= 0'],
    },
    0.5,
  ],
  [
    'at the edge of what is feasible',
    { inputs: [input('d', 0, 9)], minimize: 'x^2', constraints: ['x >= d', 'x <= 5'] },
    5,
  ],
])('the survey finds a peak that is %s', async (_, problem, peak) => {
  const { span } = await surveyProblem(await loadModel(problem), { isStated: false, tolerance: 1e-4 });
  expect(span.high[0] / peak).toBeCloseTo(1, 1);
});

/** The most volts of any signal while the inputs step through these shares of their ranges. */
async function peakVolts(ideal, shares, hold) {
  const at = ({ min, max }, share) => min + share * (max - min);
  const graph = withInputs(ideal.graph, (block, i) => ({
    value: at(block, shares[0][i]),
    steps: shares.slice(1).map((own, k) => ({ time: (k + 1) * hold, value: at(block, own[i]) })),
  }));
  const run = { rtol: 1e-6, smallSize: ideal.smallVolts };
  const { low, high } = await measureRanges(graph, shares.length * hold, Infinity, run);
  return Math.max(...high, ...low.map(Math.abs));
}

const walks = (inputs, steps) => {
  const share = fc.oneof(
    fc.constantFrom(0, 1),
    fc.integer({ min: 0, max: 100 }).map((k) => k / 100),
  );
  const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });
  return fc.sample(listOf(listOf(share, inputs), steps), { seed: 3, numRuns: 10 });
};

test('proved ranges hold however fast the inputs move', async () => {
  const ideal = await (await prepare(BOXED)).circuit();
  expect(ideal.proof.proved).toBe(ideal.proof.signals);
  for (const shares of walks(2, 30))
    expect(await peakVolts(ideal, shares, 2 * ideal.secondsPerUnit)).toBeLessThan(10.001);
  expect((await netlist(BOXED)).netlist).toContain("* Every signal's range is proved");
});

test.each([
  ['mpc', 2],
  [SUM, 10],
])('searched ranges hold for random steps (%#)', async (problem, inputs) => {
  const ideal = await (await prepare(problem)).circuit();
  expect(ideal.proof.proved).toBeLessThan(ideal.proof.signals);
  for (const shares of walks(inputs, 6)) expect(await peakVolts(ideal, shares, stopTime(ideal))).toBeLessThan(10.5);
});

test('check reports the values that it tried, and the worst of them is as it says', async () => {
  const { coverage, accuracy, accurate } = await check(BOXED, { level: 'parts' });
  expect({ accurate, proved: coverage.proved }).toEqual({ accurate: true, proved: true });
  expect(coverage.points).toBeGreaterThan(10);
  const worstOf = (own) => Math.max(...own.map(({ error }) => error));
  const there = await check(BOXED, { level: 'parts', set: coverage.worst.inputs });
  expect(coverage.worst.error).toBeGreaterThan(worstOf(accuracy));
  expect(worstOf(there.accuracy)).toBeCloseTo(coverage.worst.error, 4);
});

test('a board that is scaled for only a part of its range does not agree', async () => {
  const run = await prepare({ inputs: [input('p', 0, 10, 1)], minimize: '(x - p)^2' }, { level: 'parts' });
  const ideal = await run.circuit();
  const cells = await chooseCells(blockGraph(run.standard, run.dynamics), {
    ...ideal,
    scenarios: [{ from: [1], to: [2] }],
  });
  const circuit = await buildCircuit(cells, ideal, await choosePartSet());
  const result = await run.crossCheck({ ideal, circuit, deck: await partsNetlist(circuit, bundled) });
  expect(result).toMatchObject({ agree: false, settled: true, accurate: false, saturated: [] });
  expect(result.coverage.worst.inputs).toEqual({ p: 10 });
  expect(result.accuracy).toEqual([
    { variable: 'x', size: expect.closeTo(10, 4), error: result.coverage.worst.error, inputs: { p: 10 } },
  ]);
  expect(result.warnings.map(wording)).toContainEqual(expect.stringMatching(/^At \(p = 10\), .* runs into a rail/));
});

test('values without an optimum are no fault of the board', async () => {
  const problem = { inputs: [input('d', 0, 9, 1)], minimize: 'x^2', constraints: ['x >= d', 'x <= 5'] };
  const { agree, accurate, notes } = await check(problem, { level: 'parts' });
  expect({ agree, accurate, notes }).toEqual({
    agree: true,
    accurate: true,
    notes: [expect.stringContaining('infeasible at')],
  });
});

test('the last of many variables has its own corner tried', async () => {
  const [inputs, signs] = [SIGNS.map((_, i) => input(`p${i}`, -1, 1, 0)), noise(300, 5).map(Math.sign)];
  const signsOf = (j) => signs.slice(10 * j, 10 * j + 10);
  const square = (_, j) =>
    `(x${j} - (${signsOf(j)
      .map((sign, i) => `${sign}*p${i}`)
      .join(' + ')}))^2`;
  const ideal = await (
    await prepare({ inputs, minimize: Array.from({ length: 30 }, square).join(' + ') }, { tol: 0.01 })
  ).circuit();
  const corner = signsOf(29).map((sign) => (sign + 1) / 2);
  expect(await peakVolts(ideal, [corner, corner.map((share) => 1 - share)], stopTime(ideal))).toBeLessThan(10.5);
});
