import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvParse } from 'd3';
import { expect, test } from 'vitest';
import { Rk45 } from '../../sim/ode/rk45.js';
import { firstOrderFlow, penaltyFlow } from '../../src/paper/baselines.js';
import { acceleratedClock } from '../../src/paper/clock.js';
import { envelope, violation } from '../../src/paper/measures.js';
import { apdmd, expectFailure, scratchFolder } from '../support/cli.js';
import { distance } from '../support/pipeline.js';
import { PROBLEMS } from './problems.js';
import { setUp } from './support.js';

async function endOf({ system, sampleOf }, tEnd) {
  const solver = new Rk45(system, { rtol: 1e-8, tEnd });
  await solver.advance(tEnd);
  return sampleOf(solver.y);
}

test.each(['APDMD', 'ADPDMD', 'ADMD'])('both rivals solve the problem of %s', async (name) => {
  const { standard, dynamics, optimum } = await setUp(PROBLEMS[name]);
  const miss = (sample) => distance(sample.subarray(0, standard.userSize), optimum.subarray(0, standard.userSize));
  expect(violation(standard, optimum)).toBeLessThan(1e-7);
  expect(miss(await endOf(firstOrderFlow(standard, dynamics), 400))).toBeLessThan(1e-5);

  // A penalty leaves an error in proportion to 1/K.
  const [low, high] = await Promise.all([30, 300].map((gain) => endOf(penaltyFlow(standard, dynamics, gain), 12)));
  for (const ratio of [miss(low) / miss(high), violation(standard, low) / violation(standard, high)]) {
    expect(ratio).toBeGreaterThan(8);
    expect(ratio).toBeLessThan(12);
  }
});

test('circuit time runs at the rate of the larger gain', () => {
  const clock = acceleratedClock(1, 4);
  expect(clock(1)).toBe(0);
  for (const t of [1.5, 4, 9])
    expect((clock(t + 1e-6) - clock(t - 1e-6)) / 2e-6).toBeCloseTo(Math.max(4 / t, t / 4), 5);
});

test('an envelope keeps every peak', () => {
  expect(envelope([1, 5, 0, 3, 0, 1])).toEqual([5, 5, 3, 3, 1, 1]);
});

test('apdmd paper writes the figure, the data and the page', async () => {
  const folder = scratchFolder();
  expect(await apdmd(['paper', '-o', folder, '1', 'simplex-logistic'])).toMatchObject({ code: 0, stderr: '' });
  const read = (file) => readFileSync(join(folder, file), 'utf8');
  const linked = [...read('index.html').matchAll(/href="(simplex.*?)"/g)].map(([, file]) => file);
  expect(readdirSync(folder).sort()).toEqual(['index.html', ...linked].sort());
  expect(read('simplex-logistic.svg')).not.toMatch(/NaN|Infinity|undefined/);
  for (const label of ['α = 2', 'α = 4', 'α = 6', 'First-order', 'Kennedy', 'Tuned', 'Proven bound', '(f) ']) {
    expect(read('simplex-logistic.svg')).toContain(label);
  }
  // Here w settles early, and then the filter alone makes the residual fall as t^-alpha.
  const rows = csvParse(read('simplex-logistic-errors.csv')).filter(({ method }) => method === 'APDMD, alpha = 4');
  const [early, late] = [rows.at(-20), rows.at(-1)];
  expect(late.t).toBe('60');
  expect(Math.log(late.residual / early.residual) / Math.log(late.t / early.t)).toBeCloseTo(-4, 2);
  const [optimum] = csvParse(read('simplex-logistic-states.csv'));
  expect(
    distance(
      [1, 2, 3, 4].map((j) => Number(optimum[`x${j}`])),
      [0, 1, 0, 0],
    ),
  ).toBeLessThan(1e-9);
});

test('apdmd paper refuses what it cannot do, and writes nothing', async () => {
  const folder = join(scratchFolder(), 'out');
  expectFailure(await apdmd(['paper', '-o', folder, 'resource-pq']), 2, /Did you mean "resource-qp"/);
  expectFailure(await apdmd(['paper', '-o', '-']), 2, /needs a folder/);
  expect(existsSync(folder)).toBe(false);
});
