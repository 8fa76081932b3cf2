import pMap from 'p-map';
import type { RunControl } from '../../../sim/control.js';
import { SimulatorError } from '../../../sim/errors.js';
import type { Workers } from '../../base/host.js';
import { clamp } from '../../base/linalg/vector.js';
import { trialWork, type YieldSetup } from './setup.js';
import { blockReader, runTrial, type Reader, type Reading, type Trial } from './trial.js';

export interface WorkerOptions {
  readonly workers: number;
  readonly host: Workers;
  readonly control: RunControl;
  /** Told how many more trials are done. */
  readonly onDone: (count: number) => void;
}

/** Steps times wires, about a tenth of a second: long against a message, and short enough to share the work evenly. */
const BATCH_WORK = 5e6;
/** Less than this is done before a worker could start. */
const LEAST_POOL_WORK = 2 * BATCH_WORK;

/** Runs trials from this thread, `workers` at a time. That uses more cores if the simulator has a process of its own. */
export function runHere(
  setup: YieldSetup,
  trials: readonly Trial[],
  read: Reader,
  { workers, control, onDone }: WorkerOptions,
): Promise<Reading[]> {
  async function run(trial: Trial): Promise<Reading> {
    control.signal?.throwIfAborted();
    const reading = await runTrial(setup, trial, read);
    onDone(1);
    return reading;
  }
  return pMap(trials, run, { concurrency: workers });
}

export async function runOnBlocks(
  setup: YieldSetup,
  trials: readonly Trial[],
  options: WorkerOptions,
): Promise<Reading[]> {
  const { host, control, onDone } = options;
  const work = trialWork(setup);
  const size = clamp(Math.floor(BATCH_WORK / work), 1, 100);
  const batches = Array.from({ length: Math.ceil(trials.length / size) }, (_, k) =>
    trials.slice(k * size, (k + 1) * size),
  );
  const threads = Math.min(options.workers, batches.length);
  if (threads < 2 || trials.length * work < LEAST_POOL_WORK) {
    return runHere(setup, trials, blockReader(setup, control), { ...options, workers: 1 });
  }
  const pool = await host.start<readonly Trial[], Reading[]>('yield', setup, threads);
  async function run(batch: readonly Trial[]): Promise<Reading[]> {
    const readings = await pool.run(batch, control.signal).catch((error: Error) => {
      control.signal?.throwIfAborted();
      // An error loses its class between threads.
      throw new SimulatorError(error.message);
    });
    onDone(batch.length);
    return readings;
  }
  try {
    return (await pMap(batches, run, { concurrency: threads })).flat();
  } finally {
    await pool.close();
  }
}
