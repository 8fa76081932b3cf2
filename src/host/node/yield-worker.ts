import { Tinypool } from 'tinypool';
import type { YieldSetup } from '../../verify/yield/setup.js';
import { blockReader, runTrial, type Reader, type Reading, type Trial } from '../../verify/yield/trial.js';

let read: Reader | undefined;

export default async function runBatch(trials: readonly Trial[]): Promise<Reading[]> {
  const setup = Tinypool.workerData as YieldSetup;
  read ??= blockReader(setup);
  const readings: Reading[] = [];
  for (const trial of trials) readings.push(await runTrial(setup, trial, read));
  return readings;
}
