import type { BlockGraph } from '../../sim/blocks/graph.js';
import type { SignalRanges } from '../../sim/blocks/simulate.js';
import { peakToScale, provedPeaks, rangeProof } from '../ranges/proof.js';
import { provedStates } from '../ranges/proved-states.js';
import type { RangeRun } from '../ranges/range-run.js';
import { fitScales, roundUpToTwoDigits } from '../ranges/scale.js';
import type { Cell } from './cell-graph.js';
import { definitionOf } from './cells/index.js';
import type { SignedCells } from './invert.js';
import { PEAK_VOLTS, type Range, type ScaledCells } from './scaled-cell.js';

/** Every op-amp has to reach this, as one of them makes the negative reference. */
const SURE_VOLTS = 10;
/** A proved bound sets a scale if it is at most this many times the peak that was found. */
const MOST_SLACK = 4;

/** Puts each cell's peak at `PEAK_VOLTS`, as far as its circuit allows. */
export function voltageScales(
  signed: SignedCells,
  graph: BlockGraph,
  found: SignalRanges,
  { standard, dynamics, smallSize }: RangeRun,
): ScaledCells {
  const { cells } = signed;
  const { low, high } = found;
  const stateOf = provedStates(standard, dynamics);
  // A rectifier holds only a part of the signal that it is named after.
  const isWhole = ({ kind, purpose }: Cell): boolean => kind === 'integrator' || (kind === 'sum' && !purpose);
  const proved = provedPeaks(graph, found, (index) =>
    index < cells.length && isWhole(cells[index]) ? stateOf(cells[index].origin) : undefined,
  );
  const rangeOf = (block: number): Range => [low[block], high[block]];
  const peakOf = (index: number): number => Math.max(-low[index], high[index]);
  const scale = fitScales(cells.length, {
    fixed: (index, scaleOf) => definitionOf(cells[index]).fixedScale?.(cells[index], scaleOf),
    least(index, scaleOf) {
      const least = definitionOf(cells[index]).leastScale?.(cells[index], { index, scaleOf, peakOf, smallSize });
      return Math.max(peakToScale(peakOf(index), proved[index], MOST_SLACK) / PEAK_VOLTS, least ?? 0);
    },
    roundUp: roundUpToTwoDigits,
  });
  return {
    ...signed,
    scale: Array.from(scale),
    proof: rangeProof(proved, scale, SURE_VOLTS),
    range: cells.map((_, index) => rangeOf(index)),
    inputRange: cells.map((_, index) => rangeOf(graph.blocks[index].inputs[0] ?? index)),
  };
}
