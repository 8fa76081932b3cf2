import type { Clock } from '../../sim/control.js';
import { SimulatorError } from '../../sim/errors.js';
import type { AnyOptions } from './option-rules.js';

/** Gives a job one signal, which aborts on the caller's own, at the timeout, and once the job has ended. */
export async function withStopSignal<Result>(
  clock: Clock,
  { signal, timeout, runs }: Pick<AnyOptions, 'signal' | 'timeout' | 'runs'>,
  job: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const stopper = new AbortController();
  const passOn = (): void => stopper.abort(signal?.reason);
  signal?.throwIfAborted();
  signal?.addEventListener('abort', passOn);
  const shorter = runs === undefined ? 'stop the run earlier' : 'lower --runs';
  const timedOut = (): void =>
    stopper.abort(new SimulatorError(`timed out after ${timeout} s. Allow more time, or ${shorter}.`));
  const cancelTimer = timeout === undefined ? undefined : clock.after(1000 * timeout, timedOut);
  try {
    return await job(stopper.signal);
  } finally {
    cancelTimer?.();
    signal?.removeEventListener('abort', passOn);
    stopper.abort();
  }
}

/** Stops waiting for work that cannot watch a signal itself, such as reading a pipe that stays open. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    work.then(resolve, reject);
    signal.addEventListener('abort', () => reject(signal.reason), { once: true });
  });
}

/** An abort that came during the last stretch of synchronous work must be seen before its result is used. */
export async function checkNotStopped(clock: Clock, signal: AbortSignal): Promise<void> {
  // Two turns of the event loop are sure to pass its poll for signals.
  await clock.nextTurn();
  await clock.nextTurn();
  signal.throwIfAborted();
}
