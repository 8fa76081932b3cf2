import type { Warning } from '../base/warning.js';
import { describeOrigin } from '../blocks/origins.js';
import type { Dynamics } from '../dynamics/dynamics.js';
import { outputsOf } from '../model/named-values.js';
import type { PartSet } from '../parts/index.js';
import type { Run } from '../ranges/range-run.js';
import { displayName, type StandardForm } from '../reduce/standard-form.js';
import { BoardBuilder } from './board-builder.js';
import type { Board, Port } from './board.js';
import type { Cell } from './cell-graph.js';
import type { MeasuredCells } from './choose-cells.js';
import { checkFit, multiplierWarnings, opampWarnings } from './fit.js';
import { pack, partCounts, type Packing } from './pack.js';
import type { ScaledCells } from './scaled-cell.js';
import { chooseTimeConstant, resetSeconds } from './timing.js';

/** A problem as a board, with what is needed to run and read it. */
export interface Circuit {
  readonly standard: StandardForm;
  readonly dynamics: Dynamics;
  readonly tEnd: number;
  readonly cells: ScaledCells;
  readonly board: Board;
  readonly packing: Packing;
  /** How many instances of each `.subckt` its netlist has. */
  readonly partCounts: { part: string; count: number }[];
  readonly secondsPerUnit: number;
  /** When the reset line falls, which is t0 on the dynamics' clock. */
  readonly startTime: number;
  /** The current that all signals deliver when each is at its peak. */
  readonly peakAmps: number;
  readonly warnings: readonly Warning[];
}

export async function buildCircuit(
  { cells, graph, rangeRun, until }: MeasuredCells,
  { standard, dynamics, tEnd }: Run,
  parts: PartSet,
): Promise<Circuit> {
  checkFit(standard, cells, dynamics);

  const secondsPerUnit = await chooseTimeConstant(cells, graph, standard.userSize, parts, rangeRun);
  const builder = new BoardBuilder(cells, parts, secondsPerUnit);
  const elements = builder.build();
  const portOf = ({ kind, name, origin }: Cell): Port => ({
    net: name,
    label: kind === 'input' ? origin.variable : displayName(standard, { name: origin.variable, agent: origin.agent }),
  });
  const inputs = cells.cells.filter(({ kind }) => kind === 'input').map(portOf);
  const outputs = outputsOf(standard.model).map((j) => portOf(cells.cells[cells.outputs[j]]));

  const warnings = [...opampWarnings(cells, parts), ...multiplierWarnings(cells, parts)];
  const measuredUntil = dynamics.t0 + until;
  if (measuredUntil < rangeRun.tEnd * (1 - 1e-9)) {
    warnings.push({ code: 'ranges-cut-short', t: measuredUntil });
  }
  const { undriven, peakAmps } = builder;
  if (undriven.size > 0) {
    warnings.push({
      code: 'weights-dropped',
      subjects: [...new Set(Array.from(undriven, describeOrigin))],
      isTuned: dynamics.schedule.kind === 'frozen',
    });
  }
  const board = { name: standard.model.name, parts, elements, inputs, outputs };
  return {
    standard,
    dynamics,
    tEnd,
    cells,
    board,
    packing: pack(board),
    partCounts: partCounts(board),
    secondsPerUnit,
    startTime: resetSeconds(elements),
    peakAmps,
    warnings,
  };
}
