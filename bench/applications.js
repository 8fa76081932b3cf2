// Solves, checks and builds each application with the command, and reads its board in native ngspice.
// Usage: npm run bench:applications [-- NAME...]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runSpice } from '../dist/sim/ngspice/run.js';
import { nodeHost } from '../dist/src/host/node/index.js';
import { APPLICATIONS, casesOf, entryOf, pathOf, worstError } from './application-cases.js';
import { judged, publish, table } from './page.js';
import { readBoard } from './random-boards.js';
import { NGSPICE_ADVICE, ngspiceVersion } from './speed/ngspice.js';

const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const SOLVE = { seconds: 10, error: 0.005 };
const BOARD = { seconds: 60, error: 0.02, count: 18 };
const REQUIRED_BOARDS = [
  'mpc_linear',
  'arm_kinematics',
  'grasp_force',
  'water_filling',
  'portfolio_risk_cap',
  'tv_denoising',
];
const TIMEOUT_SECONDS = 180;

const percent = (share) => (share < 1e-5 ? 'under 0.001%' : `${Number((100 * share).toPrecision(2))}%`);
const timed = (seconds, limit) => judged(`${seconds.toFixed(1)} s`, seconds < limit);
const oneLine = (text) => text.trim().replace(/\s+/g, ' ').replaceAll('|', '\\|');

/** A command that exits with 1 still prints its result. */
function apdmd(...args) {
  const start = performance.now();
  const flags = ['--json', '--timeout', String(TIMEOUT_SECONDS)];
  const options = { encoding: 'utf8', maxBuffer: Infinity };
  const { stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args, ...flags], options);
  if (!stdout) throw new Error(stderr.trim().split('\n').at(-1));
  return { ...JSON.parse(stdout), seconds: (performance.now() - start) / 1000 };
}

function solveCells(name) {
  const runs = casesOf(name).map((wanted) => {
    const flags = Object.entries(wanted.inputs).flatMap(([input, to]) => ['--set', `${input}=${JSON.stringify(to)}`]);
    const { status, seconds, variables, x } = apdmd('solve', pathOf(name), ...flags);
    return { status, seconds, error: worstError(wanted, variables, x) };
  });
  const status = runs.find((run) => run.status !== 'optimal')?.status ?? 'optimal';
  const [seconds, error] = ['seconds', 'error'].map((key) => Math.max(...runs.map((run) => run[key])));
  return [
    judged(status, status === 'optimal'),
    timed(seconds, SOLVE.seconds),
    judged(percent(error), error <= SOLVE.error),
  ];
}

function checkCells(name) {
  const { agree } = apdmd('check', pathOf(name));
  return [judged(agree ? 'yes' : 'no', agree)];
}

/** What a `netlist` result holds, from the header of the file that `build` wrote. That saves compiling again. */
function deckOf(netlist) {
  const lines = netlist.matchAll(/^\* +"(.+)" = (\S+) \* v\((\w+)\)(?: ([+-]) ([^,\s]+))?(, from .*)?$/gm);
  const signals = Array.from(lines, ([, name, scale, node, sign = '+', offset = '0', range]) => ({
    name,
    node,
    scale: Number(scale),
    offset: Number(sign + offset),
    range,
  }));
  return {
    netlist,
    probes: signals.filter(({ range }) => !range),
    inputs: signals.filter(({ range }) => range),
    stopTime: Number(/^\.tran \S+ (\S+)/m.exec(netlist)[1]),
  };
}

async function boardError(name, deck, declared) {
  const names = deck.probes.map((probe) => probe.name);
  const errors = [];
  for (const wanted of casesOf(name)) {
    const values = deck.inputs.map((input, i) => entryOf(wanted.inputs, input.name) ?? declared[i].value);
    const x = await readBoard(deck, values, (job) => runSpice(job, nodeHost.ngspice('native')));
    errors.push(worstError(wanted, names, x));
  }
  return Math.max(...errors);
}

function opampCount(netlist) {
  const models = Array.from(netlist.matchAll(/^\.subckt (\S+) plus minus out vp vn/gm), ([, model]) => model);
  const instances = netlist.match(/^X.*$/gm) ?? [];
  return instances.filter((line) => models.includes(line.split(' ')[6])).length;
}

const causes = [];
let goodBoards = 0;

async function boardCells(name) {
  const folder = mkdtempSync(join(tmpdir(), 'apdmd-applications-'));
  try {
    const { seconds, agree, accurate, notes, inputs } = apdmd('build', pathOf(name), '--level', 'parts', '-o', folder);
    const netlist = readFileSync(join(folder, 'circuit.cir'), 'utf8');
    const error = await boardError(name, deckOf(netlist), inputs);
    const isGood = error <= BOARD.error;
    const cause = notes.find((note) => /not accurate/.test(note));
    if (isGood) goodBoards++;
    if (!accurate) causes.push(`- \`${name}\`: ${judged(oneLine(cause ?? 'No cause is given.'), cause !== undefined)}`);
    return [
      timed(seconds, BOARD.seconds),
      opampCount(netlist),
      agree ? 'yes' : 'no',
      judged(accurate ? 'yes' : 'no', isGood || !accurate),
      judged(percent(error), isGood || !REQUIRED_BOARDS.includes(name)),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A stage that fails keeps its columns, so that the later ones stay under their titles. */
async function cellsOf(stage, name, width) {
  try {
    return await stage(name);
  } catch (error) {
    process.exitCode = 1;
    return [`**FAILED** ${oneLine(error.message)}`, ...Array(width - 1).fill('-')];
  }
}

function usage(message) {
  console.error(message);
  process.exit(2);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : APPLICATIONS;
const unknown = names.find((name) => !APPLICATIONS.includes(name));
if (unknown !== undefined) usage(`There is no application "${unknown}". Choose from ${APPLICATIONS.join(', ')}.`);
const version = ngspiceVersion() ?? usage(NGSPICE_ADVICE);
const isComplete = names === APPLICATIONS;

const [idealRows, boardRows] = [[], []];
for (const name of names) {
  const ideal = [...(await cellsOf(solveCells, name, 3)), ...(await cellsOf(checkCells, name, 1))];
  const board = await cellsOf(boardCells, name, 5);
  console.error([name, ...ideal, ...board].join(' | '));
  idealRows.push([name, casesOf(name).length, ...ideal]);
  boardRows.push([name, ...board]);
}

const idealMethod = `The problems in \`test/fixtures/applications\`, at their declared inputs and at any further values stored with them. An error is the
largest in any variable, over its stored size, against another solver's optimum. Each time is one run of the command, with its
start-up. A row gives the worst of its values. \`solve\` should end \`optimal\` within ${SOLVE.seconds} s and ${percent(SOLVE.error)}, and \`check\` should agree. A miss is marked.`;
const boardMethod = `\`build --level parts\` with the embedded ngspice should take under ${BOARD.seconds} s. Its netlist, with nominal parts, then runs in native
${version} at each of the values, with only its input sources changed. At least ${BOARD.count} boards should end within ${percent(BOARD.error)}, and no other
should be called accurate. Those must include ${REQUIRED_BOARDS.map((name) => `\`${name}\``).join(', ')}.`;
const tally = `${goodBoards} of ${names.length} boards end within ${percent(BOARD.error)}.`;

publish(
  'applications',
  [
    idealMethod,
    table(['Problem', 'Values', '`solve`', 'Time', 'Error', '`check` agrees'], idealRows),
    boardMethod,
    table(['Problem', '`build`', 'Op-amps', 'Agrees', 'Accurate', 'Error in ngspice'], boardRows),
    judged(tally, !isComplete || goodBoards >= BOARD.count),
    ...(causes.length > 0 ? [causes.join('\n')] : []),
  ],
  { isComplete },
);
