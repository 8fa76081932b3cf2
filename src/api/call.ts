import { InputError } from '../base/errors.js';
import type { Host, OutputFile } from '../base/host.js';
import type { Warning } from '../base/warning.js';
import { loadModel } from '../read/load.js';
import type { Purpose } from '../tune/plan.js';
import type { AnyOptions } from './option-rules.js';
import type { ProblemSource } from './options.js';
import { compile, type Pipeline } from './pipeline.js';
import { unlessAborted, withSettings, type Settings } from './settings.js';

export const YIELD_OPTIONS = ['runs', 'seed', 'spec', 'resistorTolerance', 'workers', 'shard', 'output'] as const;
const OWN_OPTIONS = ['engine', 'csv', 'view', 'sheet', ...YIELD_OPTIONS] as const;

export interface Call {
  readonly host: Host;
  readonly problem: ProblemSource;
  readonly options: AnyOptions;
  /** Which of the options that only some commands take. */
  readonly takes: readonly (typeof OWN_OPTIONS)[number][];
  /** The paths that it is sure to write, other than that of the option `csv`. */
  readonly outputs?: readonly string[];
  readonly purpose?: Purpose;
}

export interface Outcome<Result> {
  readonly result: Result;
  readonly files?: readonly OutputFile[];
}

/** Reads and compiles the problem, does a command's job, and writes its files. Bad paths are refused before the run. */
export async function perform<Result>(
  { host, problem, options, takes, outputs = [], purpose }: Call,
  job: (pipeline: Pipeline, settings: Settings) => Promise<Outcome<Result>>,
): Promise<Result> {
  const { result, files = [] } = await withSettings(host, options, async (settings, signal) => {
    const stray = OWN_OPTIONS.find((key) => options[key] !== undefined && !takes.includes(key));
    if (stray) throw new InputError(`the option ${stray} is for another command. Remove it.`);
    const model = await unlessAborted(loadModel(problem, settings.inputFiles, host.bundled), signal);
    // Only now are the problem's matrix files known.
    settings.inputFiles.checkOutputs(options.csv === undefined ? outputs : [...outputs, options.csv]);
    const outcome = await job(withWarnings(await compile(model, settings, purpose), settings.warnings), settings);
    // A Ctrl-C that came during the last stretch of work must be seen before the result is used.
    // Two turns of the event loop are sure to pass its poll for signals.
    await host.clock.nextTurn();
    await host.clock.nextTurn();
    signal.throwIfAborted();
    return outcome;
  });
  host.files.write(files);
  return result;
}

function withWarnings({ plan, ...stages }: Pipeline, first: readonly Warning[]): Pipeline {
  const context = { ...plan.context, warnings: [...first, ...plan.context.warnings] };
  return { ...stages, plan: { ...plan, context } };
}

/** The file that the option `csv` asks for, if it does. */
export async function csvFiles(
  { csv }: AnyOptions,
  ...content: Parameters<typeof import('../export/csv.js').waveformCsv>
): Promise<OutputFile[]> {
  return csv === undefined ? [] : [{ path: csv, text: (await import('../export/csv.js')).waveformCsv(...content) }];
}
