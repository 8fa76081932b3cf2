import { constantOutput } from '../../sim/blocks/constant-output.js';
import type { Block, BlockGraph, BlockOf } from '../../sim/blocks/graph.js';
import { evaluationOrder } from '../../sim/blocks/order.js';
import { blockOf, rewired } from './block.js';
import { prune } from './prune.js';
import { rescaled } from './rescale.js';

function constantBlock({ name, origin }: Block, value: number): Block {
  return blockOf(name, origin, [], { kind: 'constant', value });
}

function gainBlock({ name, origin }: Block, input: number, gain: number): Block {
  return blockOf(name, origin, [input], { kind: 'adder', weights: [gain], offset: 0 });
}

/** An adder of one input, which only amplifies and shifts. */
function isShifter(block: Block): block is BlockOf<'adder'> {
  return block.kind === 'adder' && block.inputs.length === 1;
}

function amplifierAt(index: number, blocks: readonly Block[]): BlockOf<'adder'> | undefined {
  const block = blocks[index];
  return isShifter(block) && block.offset === 0 ? block : undefined;
}

/** Reads through drivers that only amplify, taking their gain into the block's own. */
function absorbGains(block: Block, blocks: readonly Block[]): Block {
  if (!block.inputs.some((input) => amplifierAt(input, blocks))) return block;
  const amplifiers = block.inputs.map((input) => amplifierAt(input, blocks));
  const inputs = block.inputs.map((input, port) => amplifiers[port]?.inputs[0] ?? input);
  return rewired(
    rescaled(block, (port) => amplifiers[port]?.weights[0] ?? 1, 1),
    inputs,
  );
}

/** Most adders need no tidying. `reader` holds, for each block, the last adder that was seen to read it. */
function isTidy(
  index: number,
  { inputs, weights }: BlockOf<'adder'>,
  blocks: readonly Block[],
  reader: Int32Array,
): boolean {
  for (const input of inputs) {
    if (reader[input] === index || blocks[input].kind === 'constant' || isShifter(blocks[input])) return false;
    reader[input] = index;
  }
  return inputs.length > 0 && !weights.includes(0);
}

/** Takes constants into the offset, and gives each driver one weight. A driver that only shifts is read through. */
function tidyAdder(block: BlockOf<'adder'>, blocks: readonly Block[]): Block {
  const weightOf = new Map<number, number>();
  let { offset } = block;
  block.inputs.forEach((input, port) => {
    const [driver, weight] = [blocks[input], block.weights[port]];
    if (driver.kind === 'constant') return void (offset += weight * driver.value);
    const shifts = isShifter(driver);
    if (shifts) offset += weight * driver.offset;
    const [source, gain] = shifts ? [driver.inputs[0], driver.weights[0]] : [input, 1];
    weightOf.set(source, (weightOf.get(source) ?? 0) + weight * gain);
  });
  for (const [source, weight] of weightOf) if (weight === 0) weightOf.delete(source);
  if (weightOf.size === 0) return constantBlock(block, offset);
  const weights = [...weightOf.values()];
  return blockOf(block.name, block.origin, [...weightOf.keys()], { kind: 'adder', weights, offset });
}

function simplify(original: Block, blocks: readonly Block[]): Block {
  if (original.kind === 'adder') return tidyAdder(original, blocks);
  const block = absorbGains(original, blocks);
  const values = block.inputs.map((input) => (blocks[input].kind === 'constant' ? blocks[input].value : NaN));
  if (values.length > 0 && !values.some(Number.isNaN)) return constantBlock(block, constantOutput(block, values));
  if (block.kind === 'multiplier') {
    const fixed = values.findIndex((value) => !Number.isNaN(value));
    if (fixed >= 0 && values[fixed] === 0) return constantBlock(block, 0);
    if (fixed >= 0) return gainBlock(block, block.inputs[1 - fixed], block.gain * values[fixed]);
  }
  if (block.kind === 'limiter') {
    if (block.lower === block.upper) return constantBlock(block, block.lower);
    if (block.lower === -Infinity && block.upper === Infinity) return gainBlock(block, block.inputs[0], block.gain);
  }
  return block;
}

/**
 * Folds constants and plain gains into the blocks that read them. Every block that stays keeps its name and its value,
 * so there is nothing to undo. Lowering sends no other agent's signal through a plain gain, so wiring stays local.
 */
export function fold(graph: BlockGraph): BlockGraph {
  const blocks = [...graph.blocks];
  const order = evaluationOrder(graph);
  const reader = new Int32Array(blocks.length).fill(-1);
  for (const index of order) {
    const block = blocks[index];
    if (block.kind === 'integrator' || (block.kind === 'adder' && isTidy(index, block, blocks, reader))) continue;
    blocks[index] = simplify(block, blocks);
  }
  for (const index of order)
    if (blocks[index].kind === 'integrator') blocks[index] = absorbGains(blocks[index], blocks);
  return prune({ blocks, outputs: graph.outputs });
}
