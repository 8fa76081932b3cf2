import { NET } from '../../parts/terminals.js';
import type { Element } from '../board.js';
import type { Cell, CellKind, CellOf } from '../cells.js';
import { CellBuilder } from '../wiring.js';
import type { BoardContext } from './context.js';
import { integrator, product, rectifier, sum } from './linear.js';
import { exponential, level, logistic, power, softmax } from './transistor.js';

type Builder<Own extends Cell> = (board: BoardContext, builder: CellBuilder, index: number, cell: Own) => void;

const BUILDERS: { [Kind in CellKind]: Builder<CellOf<Kind>> } = {
  // A live input is a pin of a connector.
  input: () => undefined,
  sum,
  integrator,
  rectifier,
  product,
  power,
  exp: exponential,
  logistic,
  level,
  softmax,
};

/** What a bench's signal source can be trusted to drive. */
const INPUT_AMPS = 5e-3;

/** Every cell's elements, by agent, stage and cell. */
export function buildCells(board: BoardContext): Element[] {
  const { wiring, parts } = board;
  const { cells } = board.cells;
  const builders = cells.map(({ name, origin }) => new CellBuilder(wiring, name, origin));
  const spare: Partial<Record<CellKind, number>> = { input: INPUT_AMPS, product: parts.multiplier.figures.ratedLoad };
  cells.forEach(({ name, kind }, index) => wiring.declare(builders[index], name, spare[kind]));
  cells.forEach((cell, index) => (BUILDERS[cell.kind] as Builder<Cell>)(board, builders[index], index, cell));
  for (const { builder, terminals } of board.halfPairs.values()) {
    builder.add('pair', 'pair', [...terminals, NET.ground, NET.ground, NET.ground]);
  }
  const order = new Map(cells.map(({ name }, index) => [name, index]));
  const { elements } = wiring;
  const rank = Int32Array.from(elements, ({ cell }) => order.get(cell) ?? (cell === 'ref_p' ? -2 : -1));
  const compare = (a: number, b: number): number =>
    elements[a].origin.agent - elements[b].origin.agent ||
    elements[a].origin.stage - elements[b].origin.stage ||
    rank[a] - rank[b];
  return [...elements.keys()].sort(compare).map((index) => elements[index]);
}
