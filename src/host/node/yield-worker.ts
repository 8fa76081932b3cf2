import { Tinypool } from 'tinypool';
import { blockSimulator, runTrial, type Reading, type Trial, type YieldSetup } from '../../verify/yield/trial.js';

export default async function runBatch(trials: readonly Trial[]): Promise<Reading[]> {
  const setup = Tinypool.workerData as YieldSetup;
  const simulate = blockSimulator(setup);
  const readings: Reading[] = [];
  for (const trial of trials) readings.push(await runTrial(setup, trial, simulate));
  return readings;
}
