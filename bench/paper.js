// Runs `apdmd paper`, and compares its circuits at equal circuit time. Usage: npm run bench:paper [-- EXPERIMENT...]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { least } from 'd3';
import { publish, table } from './page.js';

const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
/** Each column, and the labels of the runs that it takes the best of. */
const CIRCUITS = {
  "The paper's": /^S?A[DP]+MD/,
  'First-order': /^First-order/,
  'Kennedy-Chua': /^Kennedy/,
  Tuned: /^Tuned/,
};
const CONSTANT_OBJECTIVE = 'simplex-logistic';

const METHOD = `The objective's error at equal [circuit time](paper.md#what-the-acceleration-is-worth) \`s\`, as \`apdmd paper\` reports it.
Each circuit has its best \`alpha\` or \`K\`. \`${CONSTANT_OBJECTIVE}\` has a constant objective, so its row gives the violation.
Nonsmooth experiments are not tuned.`;

/** From one experiment's table in index.html. The CSV files hold too few samples to give the errors at one time. */
function rowOf([, name, html]) {
  const cells = html.matchAll(/<tr><td>(.*?)<\/td><td>(.*?)<\/td><td>(.*?)<\/td>/g);
  const runs = Array.from(cells, ([, label, objective, violation]) => ({
    label,
    error: (name === CONSTANT_OBJECTIVE ? violation : objective).replace('−', '-'),
  }));
  const time = /At s = ([^<]+)/.exec(html)?.[1];
  if (!time || runs.length === 0) throw new Error(`index.html has no table of errors for ${name}`);
  const size = ({ error }) => (error.startsWith('below') ? 0 : Number(error));
  const best = (pattern) =>
    least(
      runs.filter(({ label }) => pattern.test(label)),
      size,
    )?.error ?? '';
  return [name, time, ...Object.values(CIRCUITS).map(best)];
}

const experiments = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'apdmd-paper-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const start = performance.now();
const { status } = spawnSync(process.execPath, [COMMAND, 'paper', '-o', folder, ...experiments], {
  stdio: ['ignore', 'ignore', 'inherit'],
});
if (status !== 0) process.exit(status ?? 1);
const seconds = ((performance.now() - start) / 1000).toFixed(0);

const sections = readFileSync(join(folder, 'index.html'), 'utf8').matchAll(/<section id="(.*?)">(.*?)<\/section>/gs);
const errors = table(['Experiment', '`s`', ...Object.keys(CIRCUITS)], Array.from(sections, rowOf));
publish('paper', [METHOD, errors, `The command took ${seconds} s.`], { isComplete: experiments.length === 0 });
