import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { provenBounds } from '../../src/dynamics/lyapunov/bounds.js';
import { EXPERIMENTS } from '../../src/paper/experiments.js';
import { minimisedValue } from '../../src/reduce/objective.js';
import { isSmooth } from '../../src/reduce/standard-form.js';
import { brokenClaims, setUp } from '../paper/support.js';
import { scratchFolder, start } from '../support/cli.js';
import { distance, exampleData, REFERENCE } from '../support/pipeline.js';

describe.each(EXPERIMENTS)('$name', ({ name, alphas }) => {
  test.each(alphas)('keeps every claim of its theorem with alpha = %d', async (alpha) => {
    const run = await setUp(exampleData(name), { alpha });
    const { standard, dynamics, optimum } = run;
    expect(minimisedValue(standard, optimum) / REFERENCE[name].objective).toBeCloseTo(1, 6);
    expect(distance(optimum.subarray(0, standard.userSize), REFERENCE[name].solution)).toBeLessThan(1e-5);
    // Its optimum is on the boundary of a Burg mirror, where V is infinite.
    expect(provenBounds(standard, dynamics, optimum) === undefined).toBe(name === 'consensus-logistic');
    expect(await brokenClaims({ ...run, rtol: isSmooth(standard) ? 1e-10 : 1e-7 })).toEqual([]);
  });
});

test('Ctrl-C stops apdmd paper, which leaves nothing behind', async () => {
  const folder = join(scratchFolder(), 'out');
  const { child, ended } = start(['paper', '-o', folder]);
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect((await ended).code).toBe(130);
  expect(existsSync(folder)).toBe(false);
});
