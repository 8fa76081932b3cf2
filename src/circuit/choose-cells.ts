import type { BlockGraph } from '../../sim/blocks/graph.js';
import type { RunControl } from '../../sim/control.js';
import type { UnscaledGraph } from '../blocks/index.js';
import { neededBlocks, prune } from '../blocks/prune.js';
import { rangeRunOf, signalRanges, type RangeRun, type Run } from '../ranges/range-run.js';
import { cellGraph } from './cell-graph.js';
import type { Cells } from './cells.js';
import { addInverters } from './invert.js';
import { mapToCells } from './map-to-cells.js';
import { withoutUnreachable } from './unreachable.js';
import { voltageScales, type ScaledCells } from './voltage-scales.js';
import { mirrorsWithLargeWindup } from './windup.js';

/** Steps times wires. Real parts saturate, so this pilot gets far more than the ideal one. */
const RANGE_RUN_BUDGET = 1.5e9;
const PARTNER: Record<string, string> = { lambda: 'v', y: 'z' };

/** Takes the filters that nothing reads off the board. Their outputs are read at v and z, which settle alike. */
function withoutIdleFilters({ blocks, outputs }: BlockGraph, answers: number): BlockGraph {
  const indexOf = new Map(blocks.map(({ name }, index) => [name, index]));
  const isRead = neededBlocks({ blocks, outputs: outputs.slice(0, answers) });
  const standIn = (output: number): number => {
    const { name, origin } = blocks[output];
    if (isRead[output] || !(origin.role in PARTNER)) return output;
    return indexOf.get(name.replace(`${origin.role}_`, `${PARTNER[origin.role]}_`)) ?? output;
  };
  return prune({ blocks, outputs: outputs.map(standIn) });
}

export interface MeasuredCells {
  readonly rangeRun: RangeRun;
  readonly cells: ScaledCells;
  /** The same cells as ideal blocks. */
  readonly graph: BlockGraph;
  readonly until: number;
}

async function measure(mapped: Cells, answers: number, rangeRun: RangeRun): Promise<MeasuredCells> {
  const signed = addInverters(mapped, answers);
  const graph = cellGraph(signed);
  const ranges = await signalRanges(graph, rangeRun);
  return { cells: voltageScales(signed, graph, ranges, rangeRun.smallSize), graph, rangeRun, until: ranges.until };
}

/** What a pilot shows decides the cells, and changed cells need a new pilot. */
export async function chooseCells(unscaled: UnscaledGraph, run: Run, control?: RunControl): Promise<MeasuredCells> {
  const { standard } = run;
  const graph = withoutIdleFilters(unscaled.graph, standard.variables.length);
  const rangeRun = rangeRunOf(unscaled, run, RANGE_RUN_BUDGET, control);
  let mapped = mapToCells(graph);
  let measured = await measure(mapped, standard.userSize, rangeRun);
  const largeWindup = mirrorsWithLargeWindup(standard, measured.cells);
  if (largeWindup.size > 0)
    measured = await measure((mapped = mapToCells(graph, largeWindup)), standard.userSize, rangeRun);
  const trimmed = withoutUnreachable(mapped, measured.cells);
  return trimmed ? measure(trimmed, standard.userSize, rangeRun) : measured;
}
