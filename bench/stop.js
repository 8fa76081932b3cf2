// Measures how soon --timeout, Ctrl-C and SIGTERM end the command, at moments spread over runs that are mostly one phase.
// Usage: npm run bench:stop [-- CASE...]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { publish, table } from './page.js';
import { writeQp } from './scale-problems.js';

const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const HUGE = fileURLToPath(new URL('../test/fixtures/faults/timeout-ignored.yaml', import.meta.url));
const TARGET_SECONDS = 2;
/** How each run is stopped, and after how many seconds. */
const STOPS = [
  ['SIGTERM', 1],
  ['timeout', 2.5],
  ['SIGINT', 5],
];

const folder = mkdtempSync(join(tmpdir(), 'apdmd-stop-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

function longYaml() {
  const path = join(folder, 'long.yaml');
  writeFileSync(path, `variables: 600000\nobjective: [{type: linear, c: [${'1.5, '.repeat(599_999)}1.5]}]\n`);
  return path;
}

const qp = (n) => writeQp(folder, 'random', n);
const ENDLESS = ['--t-end', '1e6'];

const CASES = {
  reading: () => ['solve', longYaml()],
  standardising: () => ['solve', HUGE],
  tuning: () => ['solve', qp(20_000), '--tune'],
  'small-run': () => ['solve', 'box-qp', ...ENDLESS],
  lowering: () => ['netlist', qp(50_000), '-o', 'out.cir'],
  parts: () => ['netlist', qp(10_000), '--level', 'parts', '-o', 'out.cir'],
  drawing: () => ['schematic', qp(3000), '--level', 'parts', '--view', 'parts', '-o', 'out.svg'],
  'embedded-ngspice': () => ['check', 'box-qp', ...ENDLESS],
  'native-ngspice': () => ['check', 'box-qp', ...ENDLESS, '--spice', 'native'],
  yield: () => ['yield', 'box-qp', '--tune', '--runs', '500000'],
  paper: () => ['paper', '-o', 'out'],
};

/** The seconds from the stop to the end, which for a timeout include start-up. Undefined if the run ended before. */
async function delayOf(args, how, seconds) {
  if (how === 'timeout' && args[0] === 'paper') return undefined;
  const flags = how === 'timeout' ? ['--timeout', String(seconds)] : [];
  const start = performance.now();
  const child = spawn(process.execPath, [COMMAND, ...args, ...flags], { cwd: folder, stdio: 'ignore' });
  const timer = how === 'timeout' ? undefined : setTimeout(() => child.kill(how), 1000 * seconds);
  const [code] = await once(child, 'close');
  clearTimeout(timer);
  if (code === 2) throw new Error(`apdmd ${args.join(' ')} was refused`);
  const delay = (performance.now() - start) / 1000 - seconds;
  return delay < 0 ? undefined : delay;
}

function delayText(delay) {
  if (delay === undefined) return '-';
  if (delay < TARGET_SECONDS) return `${delay.toFixed(2)} s`;
  process.exitCode = 1;
  return `**MISSED** ${delay.toFixed(2)} s`;
}

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(CASES, name));
if (unknown) {
  console.error(`There is no case ${unknown}. Choose from ${Object.keys(CASES).join(', ')}.`);
  process.exit(2);
}
const rows = [];
for (const name of chosen.length > 0 ? chosen : Object.keys(CASES)) {
  console.error(`Measuring ${name}`);
  const [args, cells] = [CASES[name](), []];
  for (const [how, seconds] of STOPS) cells.push(delayText(await delayOf(args, how, seconds)));
  rows.push([name, ...cells]);
}
const paragraphs = [
  `The time from the stop until the command has ended, in one run each. The target is under ${TARGET_SECONDS} s. A timeout's figure
includes start-up. A dash is a run that had ended by then, or \`paper\`, which has no timeout. \`bench/stop.js\` defines the cases.`,
  table(['Case', ...STOPS.map(([how, seconds]) => `${how} at ${seconds} s`)], rows),
];
publish('stop', paragraphs, { isComplete: chosen.length === 0 });
