import type { Block, Operation } from '../../sim/blocks/graph.js';
import { blockOf } from './block.js';

/**
 * The block that gives `output` times this one's output, when its i-th input is 1 / `input(i)` times what it was.
 * `output` must be positive.
 */
export function rescaled(block: Block, input: (port: number) => number, output: number): Block {
  return blockOf(block.name, block.origin, block.inputs, rescaledOperation(block, input, output));
}

function rescaledOperation(block: Operation, input: (port: number) => number, output: number): Operation {
  const { kind } = block;
  switch (kind) {
    case 'constant':
      return { kind, value: output * block.value };
    case 'input':
      return {
        kind,
        value: output * block.value,
        min: output * block.min,
        max: output * block.max,
        steps: block.steps?.map(({ time, value }) => ({ time, value: output * value })),
      };
    case 'ramp':
      return { kind, initial: output * block.initial, slope: output * block.slope };
    case 'integrator':
      return { kind, initial: output * block.initial, rate: output * block.rate * input(0) };
    case 'adder':
      return { kind, offset: output * block.offset, weights: block.weights.map((w, i) => output * w * input(i)) };
    case 'multiplier':
      return { kind, gain: output * block.gain * input(0) * input(1) };
    case 'limiter':
      return {
        kind,
        gain: output * block.gain * input(0),
        lower: output * block.lower,
        upper: output * block.upper,
      };
    case 'function':
      return { kind, curve: block.curve, gain: output * block.gain, inputGain: block.inputGain * input(0) };
    case 'logSumExp':
    case 'softmax':
      return { kind, gain: output * block.gain, weights: block.weights.map((w, i) => w * input(i)) };
  }
}
