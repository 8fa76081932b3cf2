import type { Block, BlockGraph } from '../../sim/blocks/graph.js';
import { evaluationOrder } from '../../sim/blocks/order.js';
import { blockOf } from '../blocks/block.js';
import { rescaled } from '../blocks/rescale.js';

/** A graph in volts and seconds, with what undoes the scaling. */
export interface Scaled {
  readonly graph: BlockGraph;
  /** For each block: its value in the problem's units is `scale` times its volts. */
  readonly scale: Float64Array;
  /** The seconds that one unit of the dynamics' time takes. */
  readonly secondsPerUnit: number;
}

export const FULL_SCALE_VOLTS = 10;
/** A sum that stays near 0 because its terms cancel is amplified no more than this, or its rounding would be too. */
const LARGEST_GAIN = 100;

/** The series' numbers from 10^exponent to ten times that, as they are written in decimal. */
const decades = new Map<number, readonly number[]>();

/** The least number of the series 1, 2, 5, 10, ... that is not below `value`. Rounding also keeps netlists stable. */
export function roundUp(value: number): number {
  const exponent = Math.floor(Math.log10(value));
  let decade = decades.get(exponent);
  if (!decade) decades.set(exponent, (decade = [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`))));
  return decade.find((nice) => nice >= value * (1 - 1e-9)) ?? value;
}

/** Scales at which each block's `peak` value fits within full scale. */
export function chooseScales(graph: BlockGraph, peak: Float64Array): Float64Array {
  const scale = new Float64Array(graph.blocks.length);
  for (const index of evaluationOrder(graph)) {
    const block = graph.blocks[index];
    let least = peak[index] / FULL_SCALE_VOLTS;
    if (block.kind === 'multiplier') {
      least = Math.max(least, (Math.abs(block.gain) * scale[block.inputs[0]] * scale[block.inputs[1]]) / LARGEST_GAIN);
    } else if (block.kind === 'adder' || block.kind === 'logSumExp') {
      block.weights.forEach((weight, port) => {
        least = Math.max(least, (Math.abs(weight) * scale[block.inputs[port]]) / LARGEST_GAIN);
      });
    }
    if (least === 0 && block.kind === 'limiter') least = Math.abs(block.gain) * scale[block.inputs[0]];
    scale[index] = least > 1e-250 && least < Infinity ? roundUp(least) : 1;
  }
  return scale;
}

function inSeconds(block: Block, secondsPerUnit: number): Block {
  if (block.kind === 'integrator') {
    const { name, origin, inputs, kind, initial, rate } = block;
    return blockOf(name, origin, inputs, { kind, initial, rate: rate / secondsPerUnit });
  }
  if (block.kind === 'input') {
    return { ...block, steps: block.steps?.map(({ time, value }) => ({ time: time * secondsPerUnit, value })) };
  }
  return block.kind === 'ramp' ? { ...block, slope: block.slope / secondsPerUnit } : block;
}

export function scaleGraph(graph: BlockGraph, scale: Float64Array, secondsPerUnit: number): Scaled {
  const blocks = graph.blocks.map((block, index) =>
    inSeconds(
      rescaled(block, (port) => scale[block.inputs[port]], 1 / scale[index]),
      secondsPerUnit,
    ),
  );
  return { graph: { blocks, outputs: graph.outputs }, scale, secondsPerUnit };
}
