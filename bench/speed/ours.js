// An engine takes a tolerance and gives { samples, seconds }. Ours are the functions that the commands call.
import { runReference } from '../../dist/src/dynamics/reference.js';
import { runBlocks } from '../../dist/src/verify/engines.js';

export async function timed(job) {
  const start = performance.now();
  const result = await job();
  return { ...result, seconds: (performance.now() - start) / 1000 };
}

export function rk45Engine({ standard, dynamics, times }) {
  return (rtol) => timed(() => runReference(standard, dynamics, times, { rtol }));
}

export function blocksEngine(circuit, { times }) {
  return (rtol) => timed(() => runBlocks(circuit, times, { rtol }));
}
