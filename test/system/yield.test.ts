import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/host/node/package.js';
import { estimateYield } from '../../src/index.js';
import { BOARDS, together } from '../parts/cases.js';
import { apdmd, scratchFolder } from '../support/cli.js';
import { boardDifference } from '../yield/support.js';

const IN_SPICE = { engine: 'spice', spice: 'native' };

test('1,000 boards of box-qp meet 1%, and 20 of them end where they do in ngspice', async () => {
  const blocks = await estimateYield('box-qp', { tune: true });
  expect(blocks).toMatchObject({ runs: 1000, unsettled: 0 });
  expect(blocks.error.p95).toBeLessThan(0.01);
  const spice = await estimateYield('box-qp', { tune: true, runs: 20, ...IN_SPICE });
  expect(boardDifference(spice, blocks)).toBeLessThan(blocks.error.p95 / 5);
});

const CASES = Object.values(BOARDS).flatMap((cases) => cases.map((one) => [one.name, together([one]).problem, {}]));

const PRESSED = { minimize: '(x - 100)^2 + (y + 100)^2', constraints: ['0 <= x <= 1', '0.5 <= y <= 1'] };

test.each([...CASES, ['bounds that are pressed hard', PRESSED, {}], ["the paper's gains", 'box-qp', { tEnd: 10 }]])(
  'boards of coarse parts end where they do in ngspice: %s',
  async (_, problem, own) => {
    const options = { runs: 4, resistorTolerance: 0.01, ...own };
    const blocks = await estimateYield(problem, options);
    const spice = await estimateYield(problem, { ...options, ...IN_SPICE });
    expect(boardDifference(spice, blocks)).toBeLessThan(blocks.error.p95 / 5);
    expect(spice.unsettled).toBe(blocks.unsettled);
  },
);

test.each([
  ['box-qp', '100', 'measured'],
  ['mpc', '300', 'fitted'],
])('GNU parallel runs the shards of %s, and they merge into the result of one run', async (name, runs, method) => {
  const cwd = scratchFolder();
  const args = ['yield', name, '--tune', '--runs', runs, '--seed', '7'];
  const command = [process.execPath, packagePath('dist/src/cli/main.js'), ...args, '--workers', '1', '-o', 'shards'];
  execFileSync('parallel', ['--quote', ...command, '--shard', '{}/3', ':::', '1', '2', '3'], { cwd, stdio: 'pipe' });
  const files = readdirSync(join(cwd, 'shards')).map((file) => join('shards', file));
  const merged = await apdmd(['merge', ...files, '--json'], { cwd });
  expect(merged).toEqual(await apdmd([...args, '--json']));
  const { sensitivity } = JSON.parse(merged.stdout);
  expect(sensitivity.method).toBe(method);
  expect(sensitivity.parts.length).toBeGreaterThan(0);
});
