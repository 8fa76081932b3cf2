import { join } from 'node:path';
import { checkNotStopped } from '../api/stopping.js';
import { InputError } from '../base/errors.js';
import type { OutputFile } from '../base/host.js';
import { nodeHost } from '../host/node/index.js';
import { errorsCsv, statesCsv } from '../paper/data.js';
import { chooseExperiments } from '../paper/experiments.js';
import { drawIndex } from '../paper/figures/page.js';
import { drawExperiment, headingOf } from '../paper/figures/panels.js';
import { reproduce, type Reproduction } from '../paper/reproduce.js';
import { interruption } from './interrupt.js';
import { progressLine } from './progress.js';
import { printLines } from './terminal.js';

/** How the name of each of an experiment's files ends, and what it holds. */
const FILES = Object.entries({ '.svg': drawExperiment, '-errors.csv': errorsCsv, '-states.csv': statesCsv });

export async function paper(words: readonly string[], { output }: { readonly output: string }): Promise<void> {
  if (['', '-', '/dev/stdout'].includes(output)) {
    throw new InputError('paper writes several files, so -o needs a folder, as in "-o out".');
  }
  const experiments = chooseExperiments(words);
  const index = join(output, 'index.html');
  nodeHost.files.rehearse([
    index,
    ...experiments.flatMap(({ name }) => FILES.map(([end]) => join(output, name + end))),
  ]);
  const results: Reproduction[] = [];
  const files: OutputFile[] = [];
  for (const experiment of experiments) {
    const progress = progressLine(process.stderr);
    const result = await reproduce(experiment, nodeHost.bundled, (task, tEnd) => ({
      clock: nodeHost.clock,
      signal: interruption,
      onTime: (t) => progress.update({ task, t, tEnd }),
    })).finally(progress.close);
    results.push(result);
    files.push(...FILES.map(([end, textOf]) => ({ path: join(output, result.name + end), text: textOf(result) })));
    printLines([headingOf(result)]);
  }
  files.push({ path: index, text: await drawIndex(results, nodeHost.bundled) });
  await checkNotStopped(nodeHost.clock, interruption);
  nodeHost.files.write(files);
  printLines(['', ...files.map(({ path }) => `wrote ${path}`)]);
}
