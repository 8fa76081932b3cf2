// Decides where a command runs. Synchronous work cannot be interrupted, and a full heap ends its process, so a job gets
// a process of its own, which can be ended at any moment. Only a small job, which would notice that start, runs here.
import { DEFAULTS, validate, type AnyOptions } from '../../../api/option-rules.js';
import type { ProblemSource } from '../../../api/options.js';
import { withStopSignal } from '../../../api/stopping.js';
import { nodeHost } from '../index.js';
import { heapLimit } from '../memory.js';
import { attemptWithin, type Budget } from './attempt.js';
import { execute, type CommandName, type Job, type ResultOf } from './job.js';

/** Within this, the quick commands never go long without a pause. An affine set is factorised as it is read. */
const BRIEF: Budget = { characters: 2 ** 14, count: 2000, slowWords: /affine/i, memory: 2 ** 16 };
const QUICK_COMMANDS: readonly CommandName[] = ['solve', 'netlist', 'schematic'];

function budgetFor({ command, options }: Job, mayBeStopped: boolean): Budget | undefined {
  if (mayBeStopped) return QUICK_COMMANDS.includes(command) && options.level !== 'parts' ? BRIEF : undefined;
  // All that matters then is to stay far from the heap's limit.
  const limit = heapLimit();
  return { characters: limit / 1000, count: limit / 1000, memory: limit / 32 };
}

function withInherited(options: AnyOptions): AnyOptions {
  const all: Record<string, unknown> = {};
  for (const key in options) all[key] = options[key as keyof AnyOptions];
  return all;
}

export async function runJob<Name extends CommandName>(
  command: Name,
  problem: ProblemSource,
  given: AnyOptions = {},
  output?: string,
): Promise<ResultOf<Name>> {
  validate(given);
  const { signal: callers, timeout, onProgress, ...options } = withInherited(given);
  const job = { command, problem, options, output };
  const budget = budgetFor(job, callers !== undefined || timeout !== undefined);
  const runs = options.runs ?? (command === 'estimateYield' ? DEFAULTS.runs : undefined);

  const result = await withStopSignal(nodeHost.clock, { signal: callers, timeout, runs }, async (signal) => {
    const watchers = { signal, onProgress };
    const next = budget ? await attemptWithin(budget, job, watchers) : { job };
    if ('result' in next) return next.result;
    const { startProcess } = await import('./parent.js');
    signal.throwIfAborted();
    return startProcess(next.job, signal, onProgress) ?? execute(nodeHost, next.job, watchers);
  });
  return result as ResultOf<Name>;
}
