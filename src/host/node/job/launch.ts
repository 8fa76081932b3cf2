// Starts a job's process with this one's limits and open files.
import { fork, type ChildProcess } from 'node:child_process';
import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';
import { heapLimit, machineLimit, MEBIBYTE } from '../memory.js';
import { DESCRIPTOR } from '../write.js';
import type { Job } from './job.js';

/** The caller's other flags, such as --eval or --inspect, would be wrong for a child. */
const MEMORY_FLAG = /^--(max[-_][\w-]+[-_]size(-percentage)?=|stack[-_]size=|disable-wasm-trap-handler$)/;

function nodeFlags(): string[] {
  const flags = process.execArgv.filter((flag) => MEMORY_FLAG.test(flag));
  // A heap that outgrew the machine would swap for minutes before it failed.
  if (heapLimit() > machineLimit()) flags.push(`--max-old-space-size=${Math.floor(machineLimit() / MEBIBYTE)}`);
  return flags;
}

function isOpen(descriptor: number): boolean {
  try {
    return Boolean(fstatSync(descriptor));
  } catch {
    return false;
  }
}

/** A path such as /dev/fd/63, which a shell makes of `<(...)`, must mean the same to the child. */
function descriptorsFor({ problem, options, output }: Job): (number | 'pipe' | 'ignore' | 'ipc')[] {
  const paths = [problem, output, options.csv, options.partsFile].flat().filter((path) => typeof path === 'string');
  const named = paths.map((path) => Number(DESCRIPTOR.exec(path)?.[2])).filter(isOpen);
  const inherited = Array.from({ length: Math.max(2, ...named) + 1 }, (_, k) => (named.includes(k) ? k : 'ignore'));
  return [0, 'pipe', 'pipe', ...inherited.slice(3), 'ipc'];
}

/** Undefined if no process can be started, as under Node's permission model. */
export function launch(job: Job): ChildProcess | undefined {
  try {
    const entry = createRequire(import.meta.url).resolve('#job-process');
    const child = fork(entry, { execArgv: nodeFlags(), serialization: 'advanced', stdio: descriptorsFor(job) });
    // A failed start shows in the pid, and a lost message in how the child ends.
    child.on('error', () => undefined);
    return child.pid === undefined ? undefined : child;
  } catch {
    return undefined;
  }
}
