import type { AnyOptions } from '../../../api/option-rules.js';
import type { ProblemSource } from '../../../api/options.js';
import { STDIN, type Host } from '../../../base/host.js';

type Commands = typeof import('../../../api/commands.js');
export type CommandName = keyof Commands;
export type ResultOf<Name extends CommandName> = Awaited<ReturnType<Commands[Name]>>;

/** One call of a command, as data that another process can take. */
export interface Job {
  readonly command: CommandName;
  /** For `mergeYield`, the shards. */
  readonly problem: ProblemSource;
  /** Without `timeout` and the `Watchers`. */
  readonly options: AnyOptions;
  /** The folder of `build`, or the file of `netlist` and `schematic`. */
  readonly output?: string;
  /** Standard input, if an earlier attempt has taken it. */
  readonly input?: readonly Uint8Array[];
}

export type Watchers = Pick<AnyOptions, 'signal' | 'onProgress'>;

function withInput(host: Host, input: readonly Uint8Array[]): Host {
  async function* read(path: string): AsyncGenerator<Uint8Array> {
    yield* path === STDIN ? input : host.files.read(path);
  }
  return { ...host, files: { ...host.files, read } };
}

/** Does the job in this process. */
export async function execute(given: Host, job: Job, watchers: Watchers): Promise<unknown> {
  const commands = await import('../../../api/commands.js');
  const { command, problem, output, input } = job;
  const host = input ? withInput(given, input) : given;
  if (command === 'mergeYield') return commands.mergeYield(host, problem as (string | object)[], job.options);
  const options = { ...job.options, ...watchers };
  if (command === 'build') return commands.build(host, problem, output as string, options);
  // Each command checks that the options are its own.
  return commands[command](host, problem, options as never, output);
}
