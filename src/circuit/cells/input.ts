import type { BlockOf } from '../../../sim/blocks/graph.js';
import { constant } from '../affine.js';
import { PEAK_VOLTS } from '../scaled-cell.js';
import { opampSeconds } from '../subcircuits/amplifier.js';
import type { CellDefinition } from './definition.js';

/** A live input. It is a pin of a connector, and has no elements. */
export const input: CellDefinition<{ readonly block: BlockOf<'input'> }> = {
  ideal: ({ block }) => block,
  reads: 'voltages',
  outputPolarity: 'positive',
  driver: 'connector',
  leastScale: ({ block }) => Math.max(-block.min, block.max) / PEAK_VOLTS,
  delay: (_, parts) => opampSeconds(parts),
  build: () => undefined,
  extract: (_, { cell, scale }) => constant(cell.block.value / scale),
};
