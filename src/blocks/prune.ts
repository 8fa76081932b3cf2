import type { Block, BlockGraph } from '../../sim/blocks/graph.js';
import { rewired } from './block.js';

/** Marks the nodes on which an output depends, and the live inputs. */
export function neededNodes<Node extends { readonly kind: string }>(
  nodes: readonly Node[],
  outputs: readonly number[],
  sourcesOf: (node: Node) => readonly number[],
): Uint8Array {
  const needed = new Uint8Array(nodes.length);
  const pending = [...outputs];
  nodes.forEach(({ kind }, index) => kind === 'input' && pending.push(index));
  for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
    if (needed[index]) continue;
    needed[index] = 1;
    for (const source of sourcesOf(nodes[index])) if (!needed[source]) pending.push(source);
  }
  return needed;
}

export function neededBlocks({ blocks, outputs }: BlockGraph): Uint8Array {
  return neededNodes(blocks, outputs, ({ inputs }) => inputs);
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
