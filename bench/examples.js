// Runs the paper's examples in full, against stored trajectories and both ngspice builds.
// Usage: npm run bench:examples [-- NAME...]
import { readFileSync } from 'node:fs';
import { largest } from '../dist/src/base/linalg/vector.js';
import { check, solve } from '../dist/src/index.js';
import { isSmooth } from '../dist/src/reduce/standard-form.js';
import { standardise } from '../dist/src/reduce/standardise.js';
import { modelOf } from './internals.js';
import { publish, table } from './page.js';
import { NGSPICE_ADVICE, ngspiceVersion } from './speed/ngspice.js';

const reference = JSON.parse(readFileSync(new URL('../test/fixtures/reference.json', import.meta.url), 'utf8'));
const short = (value) => value.toExponential(1);

function verdict(text, passed) {
  if (!passed) process.exitCode = 1;
  return passed ? text : `**FAILED** ${text}`;
}

/** Nonsmooth trajectories part later on whatever the integrator, so only t = 5 is held to a bound. */
async function againstReference(name, engine) {
  const standard = standardise(await modelOf(name));
  const points = Object.entries(reference[name].trajectory);
  const scale = Math.max(largest(standard.start), largest(points.at(-1)[1]));
  const cells = [];
  for (const [t, expected] of points) {
    const { x } = await solve(name, { engine, tEnd: Number(t), rtol: 1e-9 });
    const error = largest(expected.map((value, i) => x[i] - value)) / scale;
    cells.push(verdict(short(error), error <= (isSmooth(standard) ? 1e-6 : t === '5' ? 1e-3 : Infinity)));
  }
  return cells.join(', ');
}

async function crossCheck(name, spice) {
  const start = performance.now();
  const { agree, comparisons } = await check(name, { spice });
  const { error, widenedBound } = comparisons.spice;
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  return verdict(`${short(error)} (${short(widenedBound)}), ${seconds} s`, agree);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(reference);
const unknown = names.find((name) => !Object.hasOwn(reference, name));
if (unknown !== undefined) {
  console.error(`There is no reference for "${unknown}". Choose from ${Object.keys(reference).join(', ')}.`);
  process.exit(2);
}

const version = ngspiceVersion();
if (!version) {
  console.error(NGSPICE_ADVICE);
  process.exit(2);
}

const method = `Ideal blocks, with the stated dynamics. \`rk45\` and \`blocks\` run with \`--rtol 1e-9\`, and their errors at each t are against
stored runs of SciPy's DOP853 at a tolerance of 1e-11. The last two columns give ngspice's
[error](checking.md#agree) against RK45 over the whole run, its bound at the end, and the time that \`check\` takes.`;

const failed = (error) => verdict(error.message.replace(/\s+/g, ' '), false);
const rows = [];
for (const name of names) {
  console.error(`Measuring ${name}`);
  const cells = [name, Object.keys(reference[name].trajectory).join(', ')];
  for (const engine of ['rk45', 'blocks']) cells.push(await againstReference(name, engine).catch(failed));
  for (const spice of ['wasm', 'native']) cells.push(await crossCheck(name, spice).catch(failed));
  rows.push(cells);
}
const titles = ['Example', 't', '`rk45`', '`blocks`', 'Embedded ngspice', `Native ${version}`];
publish('examples', [method, table(titles, rows)], { isComplete: process.argv.length === 2 });
