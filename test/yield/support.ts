import { perform } from '../../src/api/call.js';
import { nodeHost } from '../../src/host/node/index.js';
import { yieldSetup } from '../../src/verify/yield/setup.js';
import { spiceSimulator } from '../../src/verify/yield/spice.js';
import { distance } from '../support/pipeline.js';

/** A tuned board, ready to be varied and run on either simulator. */
export function setupOf(problem, options = {}, resistorTolerance = 1e-3) {
  return perform(
    { host: nodeHost, problem, options: { level: 'parts', tune: true, ...options }, takes: [] },
    async (pipeline, settings) => {
      const circuit = await pipeline.circuit();
      const setup = yieldSetup(circuit, { seed: 1, resistorTolerance, band: 5e-3, untilSettled: true });
      return { result: { setup, circuit, inSpice: spiceSimulator(setup, circuit, settings) } };
    },
  );
}

/** The most that any board's x differs between two results, in the measure of their errors. */
export function boardDifference(one, other) {
  return Math.max(...one.boards.map((board, k) => distance(board.x, other.boards[k].x))) / one.scale;
}
