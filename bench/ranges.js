// Builds boards for random problems, and reads each at random inputs against an independent solver. It needs ngspice.
// Usage: npm run bench:ranges -- [COUNT]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { max, median, quantile } from 'd3';
import { runSpice } from '../dist/sim/ngspice/run.js';
import { nodeHost } from '../dist/src/host/node/index.js';
import { build, check, netlist } from '../dist/src/index.js';
import { publish, table } from './page.js';
import { TOLERANCE, tryBoard } from './random-boards.js';

const ALL_BOARDS = 300;
const EXAMPLES = ['dispatch', 'mpc'];
const METHODS = [
  `Each random problem has 1 to 4 variables and 1 to 10 inputs, scales over six decades, offsets of up to 100,000 scales,
and some bounds, rows and kinks. A board passes if \`check --level parts\` finds that it agrees, has settled and is accurate.
It is then read in ngspice at three random values of its inputs, one of them a corner. Its error is the largest in any
variable, over that variable's size, against a solver that shares no code with apdmd.`,
  'The examples with inputs, by `build --level parts` with the embedded ngspice. The time is the median of three builds.',
];

const percent = (share) => `${(100 * share).toPrecision(2)}%`;

async function exampleRow(name) {
  const folder = mkdtempSync(join(tmpdir(), 'apdmd-ranges-'));
  const seconds = [];
  let coverage;
  for (let round = 0; round < 3; round++) {
    const start = performance.now();
    ({ coverage } = await build(name, folder, { level: 'parts' }));
    seconds.push((performance.now() - start) / 1000);
  }
  rmSync(folder, { recursive: true });
  return [name, coverage.points, percent(coverage.worst.error), median(seconds).toFixed(1)];
}

const examples = [];
for (const name of EXAMPLES) examples.push(await exampleRow(name));

const count = Number(process.argv[2] ?? ALL_BOARDS);
const tools = { check, netlist, runSpice: (job) => runSpice(job, nodeHost.ngspice('native')) };
const errors = [];
for (let seed = 1; seed <= count; seed++) {
  const { passed, error } = await tryBoard(seed, tools);
  console.error(`Board ${seed} ${passed ? 'passes' : 'fails'} its check, and is off by ${percent(error)}`);
  if (passed) errors.push(error);
}
const wrong = errors.filter((error) => !(error <= 2 * TOLERANCE)).length;
if (wrong > 0) process.exitCode = 1;

const spread = [median(errors), quantile(errors, 0.95), max(errors)].map(percent);
const titles = [
  'Boards',
  'Passed',
  `Passed, but off by over ${percent(2 * TOLERANCE)}`,
  'Median error',
  '95th percentile',
  'Worst',
];
publish(
  'ranges',
  [
    METHODS[0],
    table(titles, [[count, errors.length, wrong, ...spread]]),
    METHODS[1],
    table(['Example', 'Values tried', 'Worst error', 'Seconds'], examples),
  ],
  { isComplete: count === ALL_BOARDS },
);
