// Times the same commands in this checkout and in another built one, in turn, and prints each one's median ratio.
// Usage: npm run bench:paired -- OTHER_CHECKOUT [CALL...]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { group, median, range } from 'd3';
import { table } from './page.js';
import { SHAPES, sparseQp, writeQp } from './scale-problems.js';

const COMMAND = 'dist/src/cli/main.js';
const ROUNDS = 5;

const folder = mkdtempSync(join(tmpdir(), 'apdmd-paired-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

function written(name, lines) {
  writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
  return name;
}

/** A sparse QP in a box. MPS states no dynamics, so this call tunes too. */
function mpsFile(n) {
  const { objective, equalities, set } = sparseQp(SHAPES.banded, n);
  const [{ P }, { c }] = objective;
  const columns = group(equalities.A.entries, ([, j]) => j);
  const column = (j) => [
    ` x${j} cost ${c[j - 1]}`,
    ...(columns.get(j) ?? []).map(([i, , value]) => ` x${j} r${i} ${value}`),
  ];
  return written('banded.mps', [
    ...['NAME banded', 'ROWS', ' N cost', ...equalities.b.map((_, i) => ` E r${i + 1}`)],
    ...['COLUMNS', ...range(1, n + 1).flatMap(column)],
    ...['RHS', ...equalities.b.map((value, i) => ` rhs r${i + 1} ${value}`)],
    ...['BOUNDS', ...range(1, n + 1).map((j) => ` UP bnd x${j} ${set.upper}`)],
    ...['QUADOBJ', ...P.entries.filter(([i, j]) => i <= j).map(([i, j, value]) => ` x${i} x${j} ${value}`)],
    'ENDATA',
  ]);
}

/** A sparse matrix written out in full, which makes a large table for a short run. */
function csvProblem(n) {
  const problem = sparseQp(SHAPES.random, n);
  const { A, b } = problem.equalities;
  const rows = b.map(() => new Array(n).fill(0));
  for (const [i, j, value] of A.entries) rows[i - 1][j - 1] = value;
  const equalities = { A: written('A.csv', rows.map(String)), b };
  return written('table.json', [JSON.stringify({ ...problem, equalities, dynamics: { tEnd: 1.1 } })]);
}

/** Files are made only for the calls that run. */
const CALLS = {
  'start-up': { rounds: 31, args: () => ['solve', 'box-qp'] },
  check: { args: () => ['check', 'mpc'] },
  netlist: { args: () => ['netlist', 'consensus-basis-pursuit', '-o', 'out/circuit.cir'] },
  'build-ideal': { args: () => ['build', 'portfolio', '-o', 'out'] },
  'build-parts': { args: () => ['build', 'dispatch', '--level', 'parts', '-o', 'out'] },
  yield: { args: () => ['yield', 'box-qp', '--tune'] },
  large: { args: () => ['netlist', writeQp(folder, 'gram', 10_000), '-o', 'out/circuit.cir'] },
  mps: { args: () => ['solve', mpsFile(500)] },
  csv: { args: () => ['solve', csvProblem(2000)] },
};

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function secondsOf(command, args) {
  rmSync(join(folder, 'out'), { recursive: true, force: true });
  const start = performance.now();
  const run = spawnSync(process.execPath, [command, ...args], { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  if (run.status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${run.error ?? run.stderr}`);
  return (performance.now() - start) / 1000;
}

function rowOf(name, ours, theirs) {
  console.error(`Measuring ${name}`);
  const { rounds = ROUNDS } = CALLS[name];
  const args = CALLS[name].args();
  // Each goes first in turn, so that neither always finds the caches warm.
  const pairs = range(rounds).map((round) => {
    const seconds = (round % 2 === 0 ? [ours, theirs] : [theirs, ours]).map((command) => secondsOf(command, args));
    return round % 2 === 0 ? seconds : seconds.reverse();
  });
  const ratios = pairs.map(([here, there]) => here / there);
  const times = [0, 1].map((side) => median(pairs, (pair) => pair[side]).toFixed(3));
  const [middle, low, high] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((r) => r.toFixed(2));
  return [name, rounds, ...times, `${middle} (${low} to ${high})`];
}

const [other, ...chosen] = process.argv.slice(2);
if (!other) refuse('Name the other checkout, as in: npm run bench:paired -- ../released');
const theirs = resolve(other, COMMAND);
if (!existsSync(theirs)) refuse(`There is no ${theirs}. Run "npm ci" in that checkout.`);
const unknown = chosen.find((name) => !Object.hasOwn(CALLS, name));
if (unknown !== undefined) refuse(`There is no call "${unknown}". Choose from ${Object.keys(CALLS).join(', ')}.`);

const ours = fileURLToPath(new URL(`../${COMMAND}`, import.meta.url));
const rows = (chosen.length > 0 ? chosen : Object.keys(CALLS)).map((name) => rowOf(name, ours, theirs));
console.log(table(['Call', 'Pairs', 'Here, s', 'There, s', 'Here / there: median (least to greatest)'], rows));
