import { CURVES } from '../../sim/blocks/curves.js';
import type { Block, BlockKind, BlockOf } from '../../sim/blocks/graph.js';

/** One use of a subcircuit from `templates/ideal`, or of a curve's. Its first node is its output. */
export interface SubcircuitCall {
  readonly name: string;
  readonly template: string;
  /** For a template that comes in several widths, the number of inputs. */
  readonly width?: number;
  readonly nodes: readonly string[];
  readonly parameters: Readonly<Record<string, number>>;
}

/** Wider sums are continued by `addend` subcircuits, since simulators limit a subcircuit's pins. */
const WIDEST_ADDER = 16;

function plain(
  block: Block,
  inputs: readonly string[],
  template: string,
  parameters: SubcircuitCall['parameters'],
): SubcircuitCall[] {
  return [{ name: block.name, template, nodes: [block.name, ...inputs], parameters }];
}

function adder({ name, weights, offset }: BlockOf<'adder'>, inputs: readonly string[]): SubcircuitCall[] {
  const instances: SubcircuitCall[] = [];
  for (let from = 0; from < inputs.length; from += WIDEST_ADDER) {
    const own = weights.slice(from, from + WIDEST_ADDER);
    const parameters = Object.fromEntries(own.map((weight, i) => [`w${i + 1}`, weight]));
    if (from === 0 && offset !== 0) parameters.offset = offset;
    instances.push({
      // No block's name has two underscores in a row.
      name: from === 0 ? name : `${name}__${instances.length + 1}`,
      template: from === 0 ? 'adder' : 'addend',
      width: own.length,
      nodes: [name, ...inputs.slice(from, from + WIDEST_ADDER)],
      parameters,
    });
  }
  return instances;
}

/** A tree of two-input blocks, each of which is safe from overflow. */
function logSumExp({ name, weights, gain }: BlockOf<'logSumExp'>, inputs: readonly string[]): SubcircuitCall[] {
  if (inputs.length === 1) {
    return [{ name, template: 'adder', width: 1, nodes: [name, ...inputs], parameters: { w1: gain * weights[0] } }];
  }
  const instances: SubcircuitCall[] = [];
  const queue = inputs.map((node, i) => ({ node, weight: weights[i] }));
  for (let at = 0; at + 1 < queue.length; at += 2) {
    const [a, b] = [queue[at], queue[at + 1]];
    const node = at + 2 === queue.length ? name : `${name}__${instances.length + 1}`;
    const parameters = { w1: a.weight, w2: b.weight, gain };
    instances.push({ name: node, template: 'logsumexp', nodes: [node, a.node, b.node], parameters });
    queue.push({ node, weight: 1 / gain });
  }
  return instances;
}

const INSTANCES: { [Kind in BlockKind]: (block: BlockOf<Kind>, inputs: readonly string[]) => SubcircuitCall[] } = {
  constant: (block) => plain(block, [], 'constant', { level: block.value }),
  // An input is a plain source at the top level.
  input: () => [],
  ramp: (block) => plain(block, [], 'ramp', { start: block.initial, slope: block.slope }),
  integrator: (block, inputs) => plain(block, inputs, 'integrator', { rate: block.rate, start: block.initial }),
  adder,
  multiplier: (block, inputs) => plain(block, inputs, 'multiplier', { gain: block.gain }),
  limiter(block, inputs) {
    const { gain, lower, upper } = block;
    return plain(block, inputs, 'limiter', {
      gain,
      ...(lower > -Infinity && { lower }),
      ...(upper < Infinity && { upper }),
    });
  },
  function(block, inputs) {
    const { curve, inputGain, gain } = block;
    const parameters = { w1: inputGain, gain };
    if (curve.shape === 'power') return plain(block, inputs, 'powerlaw', { ...parameters, exponent: curve.exponent });
    return plain(block, inputs, CURVES[curve.shape].spice.name, parameters);
  },
  logSumExp,
  softmax: (block, inputs) =>
    plain(block, inputs, 'softmax', { w1: block.weights[0], w2: block.weights[1], gain: block.gain }),
};

/** The subcircuits that make up a block, given the names of the nodes that drive it. */
export function instancesOf(block: Block, inputs: readonly string[]): SubcircuitCall[] {
  return (INSTANCES[block.kind] as (block: Block, inputs: readonly string[]) => SubcircuitCall[])(block, inputs);
}
