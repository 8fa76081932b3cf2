import type { Block, BlockGraph } from '../../sim/blocks/graph.js';
import { rewired } from './block.js';

/** Marks the blocks on which an output depends, and the inputs. */
export function neededBlocks({ blocks, outputs }: BlockGraph): Uint8Array {
  const needed = new Uint8Array(blocks.length);
  const pending = [...outputs];
  blocks.forEach(({ kind }, index) => kind === 'input' && pending.push(index));
  for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
    if (needed[index]) continue;
    needed[index] = 1;
    for (const input of blocks[index].inputs) if (!needed[input]) pending.push(input);
  }
  return needed;
}

/** Drops the blocks that are not needed. The rest keep their order and their names. */
export function prune(graph: BlockGraph): BlockGraph {
  const needed = neededBlocks(graph);
  const newIndex = new Int32Array(needed.length);
  for (let index = 1; index < needed.length; index++) newIndex[index] = newIndex[index - 1] + needed[index - 1];
  const renumbered = (index: number): number => newIndex[index];
  const hasMoved = (index: number): boolean => newIndex[index] !== index;
  const blocks: Block[] = [];
  graph.blocks.forEach((block, index) => {
    if (needed[index]) blocks.push(block.inputs.some(hasMoved) ? rewired(block, block.inputs.map(renumbered)) : block);
  });
  return { blocks, outputs: graph.outputs.map(renumbered) };
}
