import type { Block, BlockGraph } from '../../sim/blocks/graph.js';
import { evaluationOrder } from '../../sim/blocks/order.js';
import { rewired } from './block.js';
import { prune } from './prune.js';

function computes(block: Block): string {
  // JSON writes both infinities as null, but a limiter's lower and upper bounds can each be only one of them.
  return JSON.stringify({ ...block, name: undefined, origin: block.origin.agent });
}

/** Gives the first block that it was asked about with the same hash of its inputs. A `Map` of millions is far slower. */
function firstWithInputs(capacity: number): (index: number, inputs: readonly number[]) => number {
  const mask = 2 ** Math.ceil(Math.log2(2 * capacity + 1)) - 1;
  const [hashes, firsts] = [new Int32Array(mask + 1), new Int32Array(mask + 1).fill(-1)];
  return (index, inputs) => {
    let hash = 0;
    for (const input of inputs) hash = Math.imul(hash + input + 1, 0x9e3779b1);
    let at = (hash ^ (hash >>> 15)) & mask;
    while (firsts[at] >= 0 && hashes[at] !== hash) at = (at + 1) & mask;
    if (firsts[at] < 0) [hashes[at], firsts[at]] = [hash, index];
    return firsts[at];
  };
}

/** Builds once what one agent computes twice. Every block that stays keeps its name and its value. */
export function share(graph: BlockGraph): BlockGraph {
  const blocks = [...graph.blocks];
  const standIn = new Int32Array(blocks.length).map((_, index) => index);
  const isReplaced = (index: number): boolean => standIn[index] !== index;
  const replacement = (index: number): number => standIn[index];
  const updated = (block: Block): Block =>
    block.inputs.some(isReplaced) ? rewired(block, block.inputs.map(replacement)) : block;

  // Blocks are told apart by their inputs first, which spares most of them a full comparison.
  const firstLike = firstWithInputs(blocks.length);
  const seen = new Map<string, number>();
  const isSeen = new Uint8Array(blocks.length);
  for (const index of evaluationOrder(graph)) {
    if (blocks[index].kind === 'integrator' || blocks[index].kind === 'input') continue;
    const block = (blocks[index] = updated(blocks[index]));
    const first = firstLike(index, block.inputs);
    if (first === index) continue;
    if (!isSeen[first]) seen.set(computes(blocks[first]), first);
    isSeen[first] = 1;
    const key = computes(block);
    standIn[index] = seen.get(key) ?? index;
    seen.set(key, standIn[index]);
  }
  if (!standIn.some((_, index) => isReplaced(index))) return graph;
  return prune({ blocks: blocks.map(updated), outputs: graph.outputs.map(replacement) });
}
