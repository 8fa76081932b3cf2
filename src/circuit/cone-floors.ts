import type { BlockGraph } from '../../sim/blocks/graph.js';
import { WIDEST_LOGARITHM } from '../tune/part-limits.js';
import type { ScaledCells } from './scaled-cell.js';

/** A raised floor changes the run a little, so it leaves room for that. */
const ROOM = 2;

/**
 * A cone takes the root of a sum of squares, which may pass through 0. This raises each floor under that sum to what a
 * transistor's logarithm holds. Undefined if the graph has no cone.
 */
export function withConeFloorsRaised(graph: BlockGraph, { cells, range }: ScaledCells): BlockGraph | undefined {
  const peaks = new Map(
    cells.flatMap(({ name, origin }, index) => (origin.role === 'cone_floor' ? [[name, range[index][1]]] : [])),
  );
  if (peaks.size === 0) return undefined;
  const blocks = graph.blocks.map((block) => {
    const peak = peaks.get(block.name);
    if (block.kind !== 'limiter' || peak === undefined) return block;
    return { ...block, lower: Math.max(block.lower, (ROOM * peak) / WIDEST_LOGARITHM.other) };
  });
  return { ...graph, blocks };
}
