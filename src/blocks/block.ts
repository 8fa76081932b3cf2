import type { Block, Operation, Origin } from '../../sim/blocks/graph.js';

/**
 * Blocks are written out key by key, so that all of one kind have one layout in memory. Spreading them is several
 * times slower, and so is everything that then reads them.
 */
export function blockOf(name: string, origin: Origin, inputs: readonly number[], job: Operation): Block {
  const { kind } = job;
  switch (kind) {
    case 'adder':
      return { name, origin, inputs, kind, weights: job.weights, offset: job.offset };
    case 'multiplier':
      return { name, origin, inputs, kind, gain: job.gain };
    case 'integrator':
      return { name, origin, inputs, kind, initial: job.initial, rate: job.rate };
    case 'limiter':
      return { name, origin, inputs, kind, gain: job.gain, lower: job.lower, upper: job.upper };
    case 'function':
      return { name, origin, inputs, kind, curve: job.curve, inputGain: job.inputGain, gain: job.gain };
    case 'logSumExp':
    case 'softmax':
      return { name, origin, inputs, kind, weights: job.weights, gain: job.gain };
    case 'constant':
      return { name, origin, inputs, kind, value: job.value };
    case 'ramp':
      return { name, origin, inputs, kind, initial: job.initial, slope: job.slope };
    case 'input':
      return { name, origin, inputs, kind, value: job.value, min: job.min, max: job.max, steps: job.steps };
  }
}

export function rewired(block: Block, inputs: readonly number[]): Block {
  return blockOf(block.name, block.origin, inputs, block);
}
