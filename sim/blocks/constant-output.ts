import type { Block } from './graph.js';
import { blockProgram } from './program.js';

/** One block's output for constant inputs. */
export function constantOutput(block: Block, inputs: readonly number[]): number {
  const { name, origin } = block;
  const sources = inputs.map((value): Block => ({ name, origin, inputs: [], kind: 'constant', value }));
  const program = blockProgram(
    { blocks: [...sources, { ...block, inputs: [...inputs.keys()] }], outputs: [] },
    () => 0,
  );
  program.evaluate(0, program.initial);
  return program.signals[program.slot[inputs.length]];
}
