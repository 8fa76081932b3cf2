import type { BlockGraph } from '../../sim/blocks/graph.js';
import type { SignalRanges } from '../../sim/blocks/simulate.js';
import { fitScales, roundUpToTwoDigits } from '../ranges/scale.js';
import { definitionOf } from './cells/index.js';
import type { SignedCells } from './invert.js';
import { PEAK_VOLTS, type Range, type ScaledCells } from './scaled-cell.js';

/** Puts each cell's peak at `PEAK_VOLTS`, as far as its circuit allows. */
export function voltageScales(
  signed: SignedCells,
  graph: BlockGraph,
  { low, high }: SignalRanges,
  smallSize: (name: string) => number,
): ScaledCells {
  const { cells } = signed;
  const rangeOf = (block: number): Range => [low[block], high[block]];
  const peakOf = (index: number): number => Math.max(-low[index], high[index]);
  const scale = fitScales(cells.length, {
    fixed: (index, scaleOf) => definitionOf(cells[index]).fixedScale?.(cells[index], scaleOf),
    least(index, scaleOf) {
      const least = definitionOf(cells[index]).leastScale?.(cells[index], { index, scaleOf, peakOf, smallSize });
      return Math.max(peakOf(index) / PEAK_VOLTS, least ?? 0);
    },
    roundUp: roundUpToTwoDigits,
  });
  return {
    ...signed,
    scale: Array.from(scale),
    range: cells.map((_, index) => rangeOf(index)),
    inputRange: cells.map((_, index) => rangeOf(graph.blocks[index].inputs[0] ?? index)),
  };
}
