import { expect, test } from 'vitest';
import { netlist } from '../../src/index.js';
import { warningsOf } from '../optimum/support.js';
import { apdmd } from '../support/cli.js';
import { quickExampleFiles } from '../support/on-node.js';

const SMALL_DIFFERENCE = { minimize: '(y - 2)^2', constraints: ['x + y == 2.02', '-3 <= x <= 3', '-3 <= y <= 3'] };

test.each(quickExampleFiles())('%s is not too sensitive for real parts', async (name) => {
  expect(await warningsOf(name)).toEqual([]);
});

test('the library is told before anything is run', async () => {
  const [stopper, times] = [new AbortController(), []];
  const onProgress = ({ note, t }) => (note ? stopper.abort(new Error(note)) : times.push(t));
  await expect(netlist(SMALL_DIFFERENCE, { level: 'parts', signal: stopper.signal, onProgress })).rejects.toThrow(
    /too sensitive/,
  );
  expect(times.filter((t) => t > 0)).toEqual([]);
});

test('the command prints it once, and the result holds it', async () => {
  const { stdout, stderr } = await apdmd(['netlist', '-', '--level', 'parts', '--json'], { input: SMALL_DIFFERENCE });
  expect(stderr.match(/too sensitive for 0\.1% parts/g)).toHaveLength(1);
  expect(stderr).toContain(JSON.parse(stdout).notes[0]);
});
