import { dirname, join } from 'node:path';
import type { AnyOptions } from '../api/option-rules.js';
import type { SchematicOptions, YieldOptions } from '../api/options.js';
import { InputError } from '../base/errors.js';
import type { Host } from '../base/host.js';
import { counted } from '../base/text.js';
import { nodeHost } from '../host/node/index.js';
import { listExamples, readExample } from '../read/examples.js';
import type { Context } from '../tune/context.js';
import type { CheckResult } from '../verify/results.js';
import type { YieldResult } from '../verify/yield/results.js';
import { checkText } from './check-text.js';
import { checkExit, solutionExit } from './exit.js';
import { interruption } from './interrupt.js';
import { progressLine } from './progress.js';
import { heading, solveText } from './solve-text.js';
import { complain, printJson, printLines, warn } from './terminal.js';

type Commands = typeof import('../api/commands.js');

export interface Flags extends AnyOptions {
  readonly json?: boolean;
}

const STDOUT = ['-', '/dev/stdout'];

/** Runs a library command with progress and Ctrl-C, and prints its warnings and, if asked, its JSON. */
async function run<Result extends Context>(
  problem: string,
  { json, ...options }: Flags,
  command: (commands: Commands, options: AnyOptions) => Promise<Result>,
): Promise<Result> {
  const commands = await import('../api/commands.js');
  const progress = progressLine(process.stderr);
  const result = await command(commands, { ...options, signal: interruption, onProgress: progress.update }).finally(
    () => {
      progress.close();
      // A read that was given up would keep the process alive.
      if (problem === '-') process.stdin.destroy();
    },
  );
  warn(result.notes);
  if (json) printJson(result);
  return result;
}

export async function solve(problem: string, flags: Flags): Promise<void> {
  const result = await run(problem, flags, (commands, options) => commands.solve(nodeHost, problem, options));
  if (!flags.json) printLines(solveText(result));
  process.exitCode = solutionExit(result, result.dynamics);
}

function finishCheck(result: CheckResult, { json }: Flags, lastLines: readonly string[] = []): void {
  if (!json) printLines([...checkText(result), ...lastLines]);
  process.exitCode = checkExit(result);
}

export async function check(problem: string, flags: Flags): Promise<void> {
  finishCheck(await run(problem, flags, (commands, options) => commands.check(nodeHost, problem, options)), flags);
}

export async function build(problem: string, { output = '', ...flags }: Flags): Promise<void> {
  if (output === '' || STDOUT.includes(output)) {
    throw new InputError('build writes several files, so -o needs a folder, as in "-o out".');
  }
  const result = await run(problem, flags, (commands, options) => commands.build(nodeHost, problem, output, options));
  const folder = join(output, 'sheets');
  const others = result.files.filter((path) => path === flags.csv || dirname(path) !== folder);
  const sheets = `${counted(result.files.length - others.length, 'sheet')} in ${folder}`;
  const tried = result.yield ? ['', ...(await import('./yield-text.js')).yieldText(result.yield)] : [];
  finishCheck(result, flags, [...tried, '', ...[...others, sheets].map((what) => `wrote ${what}`)]);
}

async function finishYield(result: YieldResult, { json }: Flags): Promise<void> {
  const wrote = result.files ? ['', ...result.files.map((path) => `wrote ${path}`)] : [];
  if (!json) printLines([...heading(result), ...(await import('./yield-text.js')).yieldText(result), ...wrote]);
  process.exitCode = solutionExit({ status: result.referenceStatus }, result.dynamics);
}

export async function estimateYield(problem: string, given: Flags): Promise<void> {
  // A shard is of no use unless it is kept.
  const flags = { ...given, json: given.json || (given.shard !== undefined && given.output === undefined) };
  const result = await run(problem, flags, (commands, options) =>
    commands.estimateYield(nodeHost, problem, options as YieldOptions),
  );
  await finishYield(result, flags);
}

export async function merge(shards: string[], flags: Flags): Promise<void> {
  const result = await (await import('../api/commands.js')).mergeYield(nodeHost, shards, { output: flags.output });
  warn(result.notes);
  if (flags.json) printJson(result);
  await finishYield(result, flags);
}

/** The action of a command whose result is one file's text. */
function fileAction<Result extends Context>(
  command: (
    commands: Commands,
  ) => (host: Host, problem: string, options: AnyOptions, output?: string) => Promise<Result>,
  textOf: (result: Result) => string,
  remarksOn: (result: Result) => string[] = () => [],
): (problem: string, flags: Flags) => Promise<void> {
  return async (problem, { output = '-', ...flags }) => {
    const path = STDOUT.includes(output) ? undefined : output;
    const result = await run(problem, flags, (commands, options) =>
      command(commands)(nodeHost, problem, options, path),
    );
    remarksOn(result).forEach(complain);
    if (path === undefined && !flags.json) process.stdout.write(textOf(result));
  };
}

export const netlist = fileAction(
  (commands) => commands.netlist,
  (result) => result.netlist,
);

export const schematic = fileAction(
  (commands) => (host, problem, options, path) => commands.schematic(host, problem, options as SchematicOptions, path),
  (result) => result.svg,
  ({ view, sheet, sheets }) =>
    sheets > 1 ? [`this is sheet ${sheet} of ${sheets} in the ${view} view. --sheet N draws another.`] : [],
);

export async function examples(name: string | undefined, { json }: Flags): Promise<void> {
  if (name !== undefined) {
    const text = readExample(nodeHost.bundled, name);
    if (json && !text.startsWith('{')) printJson((await import('../read/yaml.js')).parseYaml(text).data);
    else process.stdout.write(text);
    return;
  }
  const all = listExamples(nodeHost.bundled);
  const width = Math.max(...all.map((example) => example.name.length));
  if (json) printJson(all);
  else printLines(all.map((example) => `${example.name.padEnd(width)}  ${example.description}`));
}
