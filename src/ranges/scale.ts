import type { Block, BlockGraph } from '../../sim/blocks/graph.js';
import { rounded } from '../base/text.js';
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

export function roundUpToTwoDigits(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 1);
  return rounded(Math.ceil(value / step - 1e-6) * step, 2);
}

/** Gives a signal's scale. A rule may ask for those of the signal's sources. */
export type ScaleOf = (index: number) => number;

export interface ScaleRules {
  /** The least scale at which a signal fits its volts and is not amplified too much. */
  least(index: number, scaleOf: ScaleOf): number;
  /** The scale of a signal whose circuit leaves no choice. */
  fixed?(index: number, scaleOf: ScaleOf): number | undefined;
  roundUp(least: number): number;
}

/** The scales of `count` signals, at either level. One that is always 0 gets a scale of 1. */
export function fitScales(count: number, rules: ScaleRules): Float64Array {
  const scale = new Float64Array(count);
  const fitted = (least: number): number => (least > 1e-250 && least < Infinity ? rules.roundUp(least) : 1);
  const scaleOf: ScaleOf = (index) =>
    (scale[index] ||= rules.fixed?.(index, scaleOf) ?? fitted(rules.least(index, scaleOf)));
  for (let index = 0; index < count; index++) scaleOf(index);
  return scale;
}

function leastBlockScale(block: Block, peak: number, scaleOf: ScaleOf): number {
  const { inputs } = block;
  let least = peak / FULL_SCALE_VOLTS;
  if (block.kind === 'multiplier') {
    least = Math.max(least, (Math.abs(block.gain) * scaleOf(inputs[0]) * scaleOf(inputs[1])) / LARGEST_GAIN);
  } else if (block.kind === 'adder' || block.kind === 'logSumExp') {
    block.weights.forEach((weight, port) => {
      least = Math.max(least, (Math.abs(weight) * scaleOf(inputs[port])) / LARGEST_GAIN);
    });
  }
  return least === 0 && block.kind === 'limiter' ? Math.abs(block.gain) * scaleOf(inputs[0]) : least;
}

/** Scales at which each ideal block's `peak` value fits within full scale. */
export function chooseScales({ blocks }: BlockGraph, peak: Float64Array): Float64Array {
  return fitScales(blocks.length, {
    least: (index, scaleOf) => leastBlockScale(blocks[index], peak[index], scaleOf),
    roundUp,
  });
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
