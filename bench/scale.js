// Times the command on large problems and at start-up.
// Usage: npm run bench:scale [-- [FOLDER] [SHAPE...] [controller]], where FOLDER holds CVXQP1_M.QPS, AUG3DQP.QPS and their index.csv.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { csvParse, median, quantile, sum } from 'd3';
import { judged, publish, table } from './page.js';
import { SHAPES } from './scale-problems.js';

const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const PUBLIC_FILES = ['CVXQP1_M.QPS', 'AUG3DQP.QPS'];
const START_REPEATS = 21;
// Extra certificates are read at every start, which would slow `node -e 0` and flatter the comparison.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const words = process.argv.slice(2);
const PARTS = [...Object.keys(SHAPES), 'controller'];
const chosen = words.filter((word) => PARTS.includes(word));
const parts = chosen.length > 0 ? chosen : PARTS;
const shapes = parts.filter((part) => Object.hasOwn(SHAPES, part));
const publicFolder = words.find((word) => !chosen.includes(word));
const missing = publicFolder && [...PUBLIC_FILES, 'index.csv'].find((file) => !existsSync(join(publicFolder, file)));
if (missing) {
  console.error(`${publicFolder} has no ${missing}. Name a folder that does, or none.`);
  process.exit(2);
}
const folder = mkdtempSync(join(tmpdir(), 'apdmd-scale-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const output = join(folder, 'circuit.cir');

const peaks = join(folder, 'peaks');
const REPORT_MEMORY = `import { appendFileSync } from 'node:fs';
  process.on('exit', () => appendFileSync(${JSON.stringify(peaks)}, process.resourceUsage().maxRSS + ' '));`;

function runNode(args, NODE_OPTIONS) {
  const start = performance.now();
  const run = spawnSync(process.execPath, args, { env: { ...env, NODE_OPTIONS }, maxBuffer: 2 ** 26 });
  if (run.status !== 0) throw new Error(`${args.slice(-5).join(' ')} failed: ${run.error ?? run.stderr}`);
  return { seconds: (performance.now() - start) / 1000 };
}

/** The memory is the sum of the peaks of the command and of its job's process. */
function apdmd(...args) {
  rmSync(peaks, { force: true });
  const { seconds } = runNode([COMMAND, ...args], `--import=data:text/javascript,${encodeURIComponent(REPORT_MEMORY)}`);
  return { seconds, megabytes: (1024 * sum(readFileSync(peaks, 'utf8').split(' '))) / 1e6 };
}

/** In a process of its own, because a child starts with its parent's peak memory. */
function problemFile(shape, n, writer = 'writeQp') {
  const script = `import { ${writer} } from ${JSON.stringify(new URL('scale-problems.js', import.meta.url))};
    process.stdout.write(${writer}(...${JSON.stringify([folder, shape, n])}));`;
  return execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
}

/** The median of some runs. */
function netlistCost(file, repeats, ...flags) {
  const runs = Array.from({ length: repeats }, () => apdmd('netlist', file, '-o', output, ...flags));
  return {
    seconds: median(runs, (run) => run.seconds),
    megabytes: median(runs, (run) => run.megabytes),
    text: `${(statSync(output).size / 1e6).toFixed(0)} MB`,
  };
}

const costText = ({ seconds, megabytes }) => `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`;

function startUp() {
  const pairs = Array.from({ length: START_REPEATS }, () =>
    [
      ['-e', '0'],
      [COMMAND, 'solve', 'box-qp'],
    ].map((args) => 1000 * runNode(args).seconds),
  );
  const [bare, solve] = [0, 1].map((k) =>
    [0.5, 0.25, 0.75].map((p) => Math.round(quantile(pairs, p, (pair) => pair[k]))),
  );
  const spread = ([middle, low, high]) => `${middle} ms (${low} to ${high})`;
  const limit = 3 * bare[0] + 100;
  return [
    `Start-up is the median of ${START_REPEATS} runs in turn, with its quartiles. The target is three times \`node -e 0\`, plus 100 ms.`,
    table(
      ['`node -e 0`', '`apdmd solve box-qp`', 'Target'],
      [[spread(bare), judged(spread(solve), solve[0] < limit), `under ${limit} ms`]],
    ),
  ];
}

function idealNetlists() {
  if (shapes.length === 0) return [];
  const rows = shapes.map((shape) => {
    console.error(`Measuring ${shape}`);
    const [small, middle, large] = [1e3, 1e4, 1e5].map((n) => netlistCost(problemFile(shape, n), n === 1e4 ? 3 : 1));
    const growths = ['seconds', 'megabytes'].map((key) => large[key] / middle[key]);
    return [
      shape,
      costText(small),
      judged(costText(middle), middle.seconds < 5 && middle.megabytes < 1000),
      costText(large),
      ...growths.map((growth) => judged(growth.toFixed(1), growth <= 12)),
      large.text,
    ];
  });
  return [
    `\`apdmd netlist\` on generated sparse QPs with stated dynamics, by number of variables: wall time with start-up, and peak
resident memory summed over its processes, under Node's default heap limit. \`bench/scale-problems.js\` defines the shapes. Figures at 10,000 are
the median of three runs. The target there is under 5 s and 1 GB, with a growth of at most 12 to 100,000; a miss is marked.`,
    table(['Shape', '1,000', '10,000', '100,000', 'Growth in time', 'Growth in memory', 'Netlist at 100,000'], rows),
  ];
}

function controller() {
  console.error('Measuring the controller');
  const costOf = (written, n) => netlistCost(problemFile(written, n, 'writeController'), n === 1e4 ? 3 : 1);
  const [matrices, loops, large] = [costOf('matrices', 1e4), costOf('loops', 1e4), costOf('loops', 1e5)];
  const [ratio, growth] = [loops.seconds / matrices.seconds, large.seconds / loops.seconds];
  return [
    `A predictive controller with 10,000 unknowns, written as matrices and with loops. The loops may take twice as long, and
ten times the size 12 times as long again.`,
    table(
      ['Matrices', 'Loops', 'Ratio', 'Loops at 100,000', 'Growth in time'],
      [
        [
          costText(matrices),
          costText(loops),
          judged(ratio.toFixed(2), ratio <= 2),
          costText(large),
          judged(growth.toFixed(1), growth <= 12),
        ],
      ],
    ),
  ];
}

function partsNetlists() {
  const rows = ['banded', 'random']
    .filter((shape) => shapes.includes(shape))
    .map((shape) => {
      console.error(`Measuring ${shape} with real parts`);
      const cost = netlistCost(problemFile(shape, 1e4), 1, '--level', 'parts');
      return [shape, costText(cost), cost.text];
    });
  return rows.length > 0 ? [table(['Shape', '`--level parts` at 10,000', 'Netlist'], rows)] : [];
}

function publicFiles() {
  const index = csvParse(readFileSync(join(publicFolder, 'index.csv'), 'utf8'));
  const cells = index
    .filter(({ file }) => PUBLIC_FILES.includes(file))
    .map(({ file, variables, rows }) => [file, variables, rows, costText(netlistCost(join(publicFolder, file), 1))]);
  return [
    '`FOLDER` is optional, and holds these [public problems](#public-test-problems). Their time includes tuning.',
    table(['File', 'Variables', 'Rows', '`netlist`'], cells),
  ];
}

const paragraphs = [
  ...startUp(),
  ...idealNetlists(),
  ...partsNetlists(),
  ...(parts.includes('controller') ? controller() : []),
  ...(publicFolder ? publicFiles() : []),
];
publish('scale', paragraphs, { isComplete: chosen.length === 0 });
