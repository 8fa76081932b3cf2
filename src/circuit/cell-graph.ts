import type { Block, BlockGraph, Operation } from '../../sim/blocks/graph.js';
import { blockOf } from '../blocks/block.js';
import type { Cell, Cells } from './cells.js';

function operationOf(cell: Cell): Operation {
  switch (cell.kind) {
    case 'input':
      return cell.block;
    case 'sum':
      return { kind: 'adder', weights: [1], offset: 0 };
    case 'integrator':
      return { kind: 'integrator', initial: cell.initial, rate: 1 };
    case 'rectifier':
      return { kind: 'limiter', gain: 1, lower: 0, upper: Infinity };
    case 'product':
      return { kind: 'multiplier', gain: 1 };
    case 'power':
      return { kind: 'function', curve: { shape: 'power', exponent: cell.exponent }, inputGain: 1, gain: 1 };
    case 'exp':
    case 'logistic':
      return { kind: 'function', curve: { shape: cell.kind }, inputGain: 1, gain: 1 };
    case 'level':
      return { kind: 'logSumExp', weights: cell.inputs.map(() => 1), gain: 1 };
    case 'softmax':
      return { kind: 'softmax', weights: [1, 1], gain: 1 };
  }
}

/** The cells as ideal blocks. Block i is cell i, and its inputs are adders that follow all the cells. */
export function cellGraph({ cells, outputs }: Cells): BlockGraph {
  const sums: Block[] = [];
  const blocks = cells.map((cell): Block => {
    const { name, origin } = cell;
    const inputs = cell.inputs.map(({ terms, offset }, port) => {
      const sum = { kind: 'adder', weights: [...terms.values()], offset } as const;
      return cells.length + sums.push(blockOf(`${name}__in${port + 1}`, origin, [...terms.keys()], sum)) - 1;
    });
    return blockOf(name, origin, inputs, operationOf(cell));
  });
  return { blocks: blocks.concat(sums), outputs };
}
