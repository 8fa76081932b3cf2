import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import type { Workers } from '../../base/host.js';

export const nodeWorkers: Workers = {
  get cores() {
    return availableParallelism();
  },
  async start(job, shared, count) {
    const { Tinypool } = await import('tinypool');
    const pool = new Tinypool({
      filename: pathToFileURL(createRequire(import.meta.url).resolve(`#${job}-worker`)).href,
      workerData: shared,
      minThreads: count,
      maxThreads: count,
      // The caller's flags, such as --input-type, may not be valid for a worker.
      execArgv: [],
    });
    return {
      // A signal of its own, as one with a listener for each of many workers would be taken for a leak.
      run: (task, signal) => pool.run(task, { signal: signal && AbortSignal.any([signal]) }),
      close: () => pool.destroy(),
    };
  },
};
