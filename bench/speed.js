// Times RK45 against SciPy, and the block simulator against ngspice and RK45, at equal accuracy.
// Usage: npm run bench [-- NAME...]
import { execFileSync } from 'node:child_process';
import { loadavg } from 'node:os';
import { fileURLToPath } from 'node:url';
import { idealNetlist } from '../dist/src/export/ideal.js';
import { packageFiles } from '../dist/src/host/node/package.js';
import { idealOf } from './internals.js';
import { publish, table } from './page.js';
import { CASES, errorMeasure, planOf } from './speed/cases.js';
import { calibrate, median, timeInTurn } from './speed/measure.js';
import { NGSPICE_ADVICE, ngspiceVersion, runNgspice } from './speed/ngspice.js';
import { blocksEngine, rk45Engine } from './speed/ours.js';
import { SCIPY_ADVICE, scipyVersion, startScipy } from './speed/scipy.js';
import { comparisonTable, milliseconds } from './speed/tables.js';

const ROUNDS = 3;
const METHOD = `- The error is the largest in x over a run, as a share of the largest |x| at its start or end. The reference is RK45 at
  rtol 1e-12, whose end must match a run stored from another solver. Nonsmooth runs are chaotic, so they stop early.
- Each side gets the loosest tolerance, in quarter decades, that meets the target: 1e-6, or 1e-4 for
  \`consensus-basis-pursuit\`. Against ngspice, the target is ngspice's own error on the netlist as written.
- apdmd is timed once warm, with its set-up and sampling. ngspice reports its own analysis time. SciPy runs \`solve_ivp\`
  with RK45, with the linear part multiplied out into one matrix, sparse or dense as is faster.
- The sides take turns for ${ROUNDS} rounds. A ratio is the median, with the least and the greatest.`;

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function cold(...words) {
  const script = fileURLToPath(new URL('speed/cold.js', import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [script, ...words.map(String)], { encoding: 'utf8' }));
}

async function measure(name, plan, python) {
  const { tEnd, target } = CASES[name];
  const errorOf = await errorMeasure(name, plan);
  const circuit = await idealOf({ ...plan, tEnd });
  const deck = await idealNetlist(circuit, packageFiles);

  const { startup: spiceStartup, ...spiceRun } = runNgspice(deck, plan.times);
  const spice = { error: errorOf(spiceRun), run: () => runNgspice(deck, plan.times) };
  const scipy = await calibrate(python.engine, errorOf, target);
  const rk45 = await calibrate(rk45Engine(plan), errorOf, target);
  const blocks = await calibrate(blocksEngine(circuit, plan), errorOf, target);
  const blocksAsSpice = await calibrate(blocksEngine(circuit, plan), errorOf, spice.error);
  const sides = [scipy, rk45, blocks, blocksAsSpice, spice];
  // The first round only warms our side up.
  await timeInTurn([rk45, blocks], 1);
  (await timeInTurn(sides, ROUNDS)).forEach((seconds, i) => (sides[i].seconds = seconds));

  const [coldRk45, coldBlocks] = [cold(name, 'rk45', rk45.rtol), cold(name, 'blocks', blocks.rtol)];
  const startup = [coldRk45.load, coldRk45.first, coldBlocks.compile, coldBlocks.first, python.startup, spiceStartup];
  return { name, tEnd, scipy, rk45, blocks, blocksAsSpice, spice, startup };
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
const unknown = names.find((name) => !Object.hasOwn(CASES, name));
if (unknown !== undefined) refuse(`"${unknown}" is not benchmarked. Choose from ${Object.keys(CASES).join(', ')}.`);
const versions = [scipyVersion() ?? refuse(SCIPY_ADVICE), ngspiceVersion() ?? refuse(NGSPICE_ADVICE)];
const load = loadavg()[0].toFixed(1);

const results = [];
for (const name of names) {
  console.error(`Measuring ${name}`);
  const plan = await planOf(name);
  const python = await startScipy(plan);
  results.push(await measure(name, plan, python).finally(python.stop));
}

const comparison = (titles, keys) =>
  comparisonTable(
    titles,
    results.map((result) => ({ ...result, sides: keys.map((key) => result[key]) })),
  );
const modules = median(Array.from({ length: ROUNDS }, () => cold(names[0], 'modules').seconds));
const startupTitles = ['Node, imports, planning', 'first RK45 run', 'graph and pilot', 'first blocks run'];
const sections = [
  `This needs \`ngspice\` on the PATH, and SciPy for \`/usr/bin/python3\` or the interpreter that \`PYTHON\` names.\n` +
    `It ran with ${versions.join(', ')}, and a load of ${load} at the start.`,
  METHOD,
  '### RK45 against SciPy',
  comparison(['SciPy', 'RK45'], ['scipy', 'rk45']),
  '### Blocks against native ngspice',
  comparison(['ngspice', 'blocks'], ['spice', 'blocksAsSpice']),
  '### Blocks against RK45',
  comparison(['blocks', 'RK45'], ['blocks', 'rk45']),
  '### Start-up, in ms',
  table(
    ['example', ...startupTitles, 'Python, imports, matrices', 'ngspice launch, parsing'],
    results.map(({ name, startup }) => [name, ...startup.map(milliseconds)]),
  ),
  `Writing and compiling all three WebAssembly modules takes ${milliseconds(modules)} ms, once in a thread. ` +
    'The first runs and the pilot include their share.',
];
publish('speed', sections, { isComplete: process.argv.length === 2 });
