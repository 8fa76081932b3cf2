// A board as a block graph. Every number comes from the elements' own values and figures, none from the problem.
import type { BlockGraph } from '../../../sim/blocks/graph.js';
import { constant, type Affine } from '../affine.js';
import type { Board } from '../board.js';
import type { CellKind } from '../cells.js';
import { logarithmSeconds } from '../timing.js';
import type { ScaledCells } from '../voltage-scales.js';
import { Extraction } from './context.js';
import { amplifier, follower, integrator, product, rectifier, reference } from './linear.js';
import { exponential, level, logistic, power, softmax } from './transistor.js';

type Behaviour = (context: Extraction, net: string, scaled: ScaledCells, index: number) => Affine;

const BEHAVIOURS: Record<CellKind, Behaviour> = {
  input(_context, _net, { cells, scale }, index) {
    const cell = cells[index];
    return constant(cell.kind === 'input' ? cell.block.value / scale[index] : NaN);
  },
  sum: (context, net) => amplifier(context, net),
  integrator,
  rectifier,
  product,
  power: (context, net, scaled, index) => power(context, net, logarithmSeconds(scaled, index, context.board.parts)),
  exp: exponential,
  logistic,
  level,
  softmax,
};

/** The drivers that are not cells. */
function support(context: Extraction, net: string): Affine {
  const driver = context.nets
    .on(net)
    .find(({ kind, nodes }) => (kind === 'opamp' || kind === 'reference') && nodes.at(-1) === net);
  if (!driver) throw new RangeError(`nothing drives the net ${net}`);
  if (driver.kind === 'reference') return reference(context, driver);
  return driver.nodes[1] === net ? follower(context, driver) : amplifier(context, net);
}

/**
 * The board from the end of its reset, in volts and seconds. Output i is the net of cell i. `leastSeconds` is a small
 * share of the time in which the circuit's fastest signal turns.
 */
export function boardGraph(board: Board, scaled: ScaledCells, leastSeconds: number): BlockGraph {
  const { cells } = scaled;
  const indexOf = new Map(cells.map(({ name }, index) => [name, index]));
  const context = new Extraction(board, leastSeconds, ({ signals }, net): Affine => {
    const index = indexOf.get(net);
    if (index === undefined) return support(context, net);
    const reader = signals.owner;
    signals.owner = cells[index];
    const volts = BEHAVIOURS[cells[index].kind](context, net, scaled, index);
    signals.owner = reader;
    return volts;
  });
  const outputs = cells.map(({ name }) => context.signals.blockOf(context.volts(name)));
  for (const close of context.loops) close();
  return { blocks: context.signals.blocks, outputs };
}
