// Solves every file that a folder's index.csv lists, against its known optimum.
// Usage: npm run bench:public -- FOLDER [GROUP or FILE]...
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvParse } from 'd3';
import { InputError, solve } from '../dist/src/index.js';
import { publish, table } from './page.js';

const BOUND = 1e-3;
const METHOD = `\`solve\` with the default options, on each file that the folder's \`index.csv\` lists (columns \`file\`, \`group\` and
\`expected\`). The error is the objective's, over max(1, |optimum|), and the settling time is in time constants.

The files are not part of apdmd. The \`.QPS\` files are from the Maros-Meszaros collection, the format samples are from
HiGHS, GLPK, PuLP, JuMP, SCIP and QPSReader.jl, and the rest are from Netlib. A file with integer variables is refused.`;

const [folder, ...chosen] = process.argv.slice(2);
if (!folder) {
  console.error('Name a folder whose index.csv has the columns file, group and expected.');
  process.exit(2);
}

async function outcome(path) {
  try {
    return await solve(path);
  } catch (error) {
    if (error instanceof InputError) return { status: 'refused' };
    throw error;
  }
}

const rows = [];
for (const { file, group, expected } of csvParse(readFileSync(join(folder, 'index.csv'), 'utf8'))) {
  if (chosen.length > 0 && !chosen.includes(group) && !chosen.includes(file)) continue;
  console.error(`Measuring ${file}`);
  const start = performance.now();
  const { status, objective, settlingTime } = await outcome(join(folder, file));
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const error = Math.abs(objective - Number(expected)) / Math.max(1, Math.abs(Number(expected)));
  // Not settling is an honest answer. Any other status has to be the right one.
  const isWrong = status === 'optimal' ? !(error <= BOUND) : status !== 'not-settled' && !expected.startsWith(status);
  if (isWrong) process.exitCode = 1;
  const cells = [file, group, isWrong ? `**WRONG** ${status}` : status, error >= 0 ? error.toExponential(1) : ''];
  rows.push([...cells, settlingTime?.toFixed(0) ?? '', seconds]);
}
const titles = ['File', 'Group', 'Status', 'Error', 'Settling time', 'Seconds'];
publish('public', [METHOD, table(titles, rows)], { isComplete: chosen.length === 0 });
