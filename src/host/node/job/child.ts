// The process of one job. It has no handler for signals, so that one ends it at once, whatever it is doing.
import { existsSync } from 'node:fs';
import type { Ngspice } from '../../../../sim/ngspice/job.js';
import type { Files, Host } from '../../../base/host.js';
import { nodeHost } from '../index.js';
import { explainedIfExhausted } from '../memory.js';
import { execute, type Job } from './job.js';
import { errorOf, failureOf, type ToChild, type ToParent } from './messages.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function send(message: ToParent, onSent: () => void = () => undefined): void {
  process.send?.(message, onSent);
}

/** Returns what lets them through again. The parent repeats a signal that is lost meanwhile. */
function ignoreSignals(): () => void {
  const ignore = (): void => undefined;
  for (const name of SIGNALS) process.on(name, ignore);
  return () => SIGNALS.forEach((name) => process.off(name, ignore));
}

/** No signal may leave temporary files, or only some of the outputs. */
const files: Files = {
  ...nodeHost.files,
  rehearse(paths) {
    const restore = ignoreSignals();
    try {
      nodeHost.files.rehearse(paths);
    } finally {
      restore();
    }
  },
  write(outputs) {
    // A pipe leaves nothing behind, and may never be read, so it goes first and can be given up.
    const streams = new Set(
      outputs.filter(({ path }) => existsSync(path) && nodeHost.files.info(path)?.kind === 'other'),
    );
    nodeHost.files.write([...streams]);
    if (streams.size === outputs.length) return;
    ignoreSignals();
    send({ kind: 'writing' });
    nodeHost.files.write(outputs.filter((output) => !streams.has(output)));
  },
};

const spiceRuns = new Map<number, (reply: ToChild) => void>();
let spiceCount = 0;

const parentsNgspice: Ngspice = (job, { signal, onTime }) =>
  new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const run = spiceCount++;
    const stop = (): void => send({ kind: 'spice-stop', run });
    signal?.addEventListener('abort', stop);
    spiceRuns.set(run, (reply) => {
      if (reply.kind === 'spice-time') return onTime?.(reply.time);
      spiceRuns.delete(run);
      signal?.removeEventListener('abort', stop);
      if (reply.kind === 'spice-outcome') resolve(reply.outcome);
      if (reply.kind === 'spice-failure') reject(signal?.aborted ? signal.reason : errorOf(reply.failure));
    });
    send({ kind: 'spice-start', run, job });
  });

const host: Host = {
  ...nodeHost,
  files,
  ngspice: (build) => (build === 'native' ? parentsNgspice : nodeHost.ngspice(build)),
};

/** With its parent gone, nobody wants the result. */
const abandon = (): never => process.exit(1);

/** The process then ends by itself: `process.exit` would cut a pipe's output short. */
function finish(message: ToParent): void {
  process.off('disconnect', abandon);
  send(message, () => process.connected && process.disconnect());
}

const failed = (error: unknown): ToParent => ({ kind: 'failure', failure: failureOf(explainedIfExhausted(error)) });

async function work(job: Job): Promise<void> {
  try {
    const result = await execute(host, job, { onProgress: (progress) => send({ kind: 'progress', progress }) });
    finish({ kind: 'result', result });
  } catch (error) {
    finish(failed(error));
  }
}

process.on('disconnect', abandon);
process.on('uncaughtException', (error) => send(failed(error), abandon));
process.on('message', (message: ToChild) => {
  if (message.kind === 'job') void work(message.job);
  else spiceRuns.get(message.run)?.(message);
});
