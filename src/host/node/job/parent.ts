// Watches a job's process: passes on its progress, runs native ngspice for it, ends it, and explains a crash.
import type { ChildProcess } from 'node:child_process';
import { SimulatorError } from '../../../../sim/errors.js';
import type { SpiceJob } from '../../../../sim/ngspice/job.js';
import { LIMITS } from '../../../read/limits.js';
import { nodeHost } from '../index.js';
import { heapExhausted, machineExhausted, machineLimit, memoryHeldBy } from '../memory.js';
import type { Job, Watchers } from './job.js';
import { launch } from './launch.js';
import { errorOf, failureOf, type ToChild, type ToParent } from './messages.js';

const REPEAT_MILLISECONDS = 50;
const PATIENCE_MILLISECONDS = 750;
const MEMORY_POLL_MILLISECONDS = 250;

/** The runs of native ngspice that the child has asked for. */
class SpiceRuns {
  private readonly running = new Map<number, { stopper: AbortController; ended: Promise<unknown> }>();

  constructor(private readonly reply: (message: ToChild) => void) {}

  start(run: number, job: SpiceJob): void {
    const stopper = new AbortController();
    const onTime = (time: number): void => this.reply({ kind: 'spice-time', run, time });
    const ended = nodeHost
      .ngspice('native')(job, { signal: stopper.signal, onTime })
      .then((outcome) => this.reply({ kind: 'spice-outcome', run, outcome }))
      .catch((error: unknown) => this.reply({ kind: 'spice-failure', run, failure: failureOf(error) }))
      .finally(() => this.running.delete(run));
    this.running.set(run, { stopper, ended });
  }

  stop(run: number): void {
    this.running.get(run)?.stopper.abort();
  }

  /** Resolves once none has a process or a folder left. */
  async stopAll(): Promise<void> {
    for (const run of this.running.keys()) this.stop(run);
    await Promise.all([...this.running.values()].map(({ ended }) => ended));
  }
}

/** SIGTERM waits for the child to put its files in order. SIGKILL is for one in which a preloaded module catches it. */
function endProcess(child: ChildProcess, isWriting: () => boolean): void {
  const lastChance = performance.now() + PATIENCE_MILLISECONDS;
  const signal = (): boolean => child.kill(performance.now() < lastChance || isWriting() ? 'SIGTERM' : 'SIGKILL');
  const timer = setInterval(signal, REPEAT_MILLISECONDS);
  child.once('close', () => clearInterval(timer));
  signal();
}

function crashOf({ exitCode, signalCode }: ChildProcess, complaints: string): Error {
  if (/heap out of memory|Fatal JavaScript (invalid size|out of memory)/.test(complaints)) return heapExhausted();
  if (/out of memory|bad_alloc/i.test(complaints)) return machineExhausted('an allocation failed');
  if (signalCode === 'SIGKILL') return machineExhausted('its process was killed, as happens when memory runs out');
  const fault = `the job's process ended with ${signalCode ?? `exit code ${exitCode}`}, and without a result`;
  return new SimulatorError([fault, ...complaints.trim().split('\n', 8).filter(Boolean)].join('\n  '));
}

async function watch(
  child: ChildProcess,
  stopSignal: AbortSignal,
  onProgress: Watchers['onProgress'],
): Promise<unknown> {
  const stopper = new AbortController();
  const { signal } = stopper;
  stopSignal.addEventListener('abort', () => stopper.abort(stopSignal.reason));
  const spice = new SpiceRuns((message) => child.send(message));
  const complaints: Buffer[] = [];
  let isWriting = false;
  let last: Extract<ToParent, { kind: 'result' | 'failure' }> | undefined;

  child.stdout?.on('data', (chunk: Buffer) => process.stdout.write(chunk));
  child.stderr?.on('data', (chunk: Buffer) => complaints.push(chunk));
  child.on('message', (message: ToParent) => {
    if (message.kind === 'spice-start') spice.start(message.run, message.job);
    else if (message.kind === 'spice-stop') spice.stop(message.run);
    else if (message.kind === 'writing') isWriting = true;
    else if (message.kind !== 'progress') last ??= message;
    else if (!signal.aborted) {
      try {
        onProgress?.(message.progress);
      } catch (error) {
        stopper.abort(error);
      }
    }
  });

  // Typed arrays and WebAssembly memories lie outside the heap, and so outside its limit.
  const memoryPoll = setInterval(() => {
    if (memoryHeldBy(child.pid) > machineLimit()) stopper.abort(machineExhausted('it filled all that there is'));
  }, MEMORY_POLL_MILLISECONDS);
  const end = (): void => endProcess(child, () => isWriting);
  signal.addEventListener('abort', end);
  process.on('exit', end);
  await new Promise((resolve) => child.once('close', resolve));
  clearInterval(memoryPoll);
  signal.removeEventListener('abort', end);
  process.off('exit', end);
  await spice.stopAll();

  // A stop that came once the files were being replaced came too late.
  if (!isWriting || !last) signal.throwIfAborted();
  if (!last) throw crashOf(child, Buffer.concat(complaints).toString());
  for (const chunk of complaints) process.stderr.write(chunk);
  if (last.kind === 'failure') throw errorOf(last.failure);
  return last.result;
}

/** A copy would lose what an object inherits. */
function isPlainData(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return true;
  const prototype: unknown = Object.getPrototypeOf(value);
  const isPlain = Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
  return isPlain && depth <= LIMITS.nesting && Object.values(value).every((entry) => isPlainData(entry, depth + 1));
}

/** Settles once the process is gone. Undefined if none can be started, or the job holds more than plain data. */
export function startProcess(
  job: Job,
  signal: AbortSignal,
  onProgress: Watchers['onProgress'],
): Promise<unknown> | undefined {
  const child = isPlainData(job) ? launch(job) : undefined;
  if (!child) return undefined;
  try {
    child.send({ kind: 'job', job } satisfies ToChild);
  } catch {
    child.kill('SIGKILL');
    return undefined;
  }
  return watch(child, signal, onProgress);
}
