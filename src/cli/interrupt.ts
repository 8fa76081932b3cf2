import { constants } from 'node:os';

/** How long the job has to end, and a pipe to take what was printed, before the signal takes its usual course. */
const GRACE_MILLISECONDS = 1500;

const controller = new AbortController();

/** Aborts on Ctrl-C, or when the process is asked to end. */
export const interruption: AbortSignal = controller.signal;

export function watchSignals(): void {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    // Not `once`: under npx, one Ctrl-C arrives twice.
    process.on(name, () => {
      if (interruption.aborted) return;
      process.exitCode = 128 + constants.signals[name];
      controller.abort();
      setTimeout(() => process.removeAllListeners(name).kill(process.pid, name), GRACE_MILLISECONDS).unref();
    });
  }
}
