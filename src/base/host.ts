// All that the core needs from the machine on which it runs. src/host has the implementations.
import type { Clock } from '../../sim/control.js';
import type { Ngspice } from '../../sim/ngspice/job.js';

export interface Host {
  readonly files: Files;
  readonly bundled: Bundled;
  readonly workers: Workers;
  readonly clock: Clock;
  ngspice(build: SpiceBuild): Ngspice;
  /** Called once a problem has been read. Throws if the host has no room for it. */
  admit?(need: MemoryNeed): void;
}

/** The least that a command will hold at once, in bytes. */
export interface MemoryNeed {
  /** In JavaScript's objects and texts. */
  readonly heap: number;
  /** With typed arrays and WebAssembly memories. */
  readonly total: number;
}

export type SpiceBuild = 'wasm' | 'native';

/** The path of standard input. */
export const STDIN = '-';

/** The user's files. A failure is an `InputError` that says why, and how to fix it. */
export interface Files {
  /** With `absoluteWins`, a name that is a whole path stands as it is. */
  join(folder: string, name: string, absoluteWins?: boolean): string;
  /** The folder that a path is in, and its name there. */
  split(path: string): [folder: string, name: string];
  /** Undefined if nothing is there. */
  info(path: string): FileInfo | undefined;
  /** Empty if the folder cannot be listed. */
  list(folder: string): string[];
  read(path: string): AsyncIterable<Uint8Array>;
  /** Fails as `write` would, and leaves nothing behind. */
  rehearse(paths: readonly string[]): void;
  /** Writes all of them, or none. */
  write(files: readonly OutputFile[]): void;
  remove(path: string): void;
}

export interface FileInfo {
  /** `other` is a pipe or a device. */
  readonly kind: 'file' | 'folder' | 'other';
  /** The same for every name and link of one file. */
  readonly identity: string;
  readonly bytes: number;
  /** Whether it is a file, and no link to one, in a folder that may be changed. */
  readonly isRemovable: boolean;
}

export interface OutputFile {
  readonly path: string;
  readonly text: string;
}

/** The package's own templates and examples, by paths such as `examples/mpc.yaml`. */
export interface Bundled {
  readonly version: string;
  list(folder: string): string[];
  read(path: string): string;
  /** Where a file lies among the user's, if it does, so that no output replaces it. */
  locate?(path: string): string;
}

export interface Workers {
  /** How many can run at once. */
  readonly cores: number;
  /** Starts workers for one kind of job. Each gets a copy of `shared`. */
  start<Task, Result>(job: 'yield', shared: unknown, count: number): Promise<WorkerPool<Task, Result>>;
}

export interface WorkerPool<Task, Result> {
  run(task: Task, signal?: AbortSignal): Promise<Result>;
  close(): Promise<void>;
}
