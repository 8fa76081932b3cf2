// The floors under a logarithm's input, raised to what a transistor holds.
import type { BlockGraph, Origin } from '../../sim/blocks/graph.js';
import { lossRowOf } from '../blocks/origins.js';
import { allLosses, type StandardForm } from '../reduce/standard-form.js';
import { WIDEST_LOGARITHM } from '../tune/part-limits.js';
import { PEAK_VOLTS, type ScaledCells } from './scaled-cell.js';

/** A raised floor changes the run a little, so it leaves room for that. */
const ROOM = 2;

/** Under a cone's root, and under an atom that is finite at 0, a floor moves the optimum by no more than its own height. */
function mayRise(standard: StandardForm, origin: Origin): boolean {
  const row = origin.role === 'floored' ? lossRowOf(origin) : undefined;
  const loss = row && allLosses(standard)[row.group].loss;
  return origin.role === 'cone_floor' || (loss?.floor !== undefined && Number.isFinite(loss.exact?.value(0)));
}

/** Undefined if no floor has to rise. */
export function withFloorsRaised(
  standard: StandardForm,
  graph: BlockGraph,
  { cells, range, scale }: ScaledCells,
): BlockGraph | undefined {
  // An idle rectifier's offset is a share of its full scale, however little it gives.
  const peaks = new Map(cells.map(({ name }, index) => [name, Math.max(range[index][1], PEAK_VOLTS * scale[index])]));
  const blocks = graph.blocks.map((block) => {
    if (block.kind !== 'limiter' || !mayRise(standard, block.origin)) return block;
    const lower = (ROOM * (peaks.get(block.name) ?? 0)) / WIDEST_LOGARITHM.other;
    return lower > block.lower ? { ...block, lower } : block;
  });
  return blocks.some((block, index) => block !== graph.blocks[index]) ? { ...graph, blocks } : undefined;
}
