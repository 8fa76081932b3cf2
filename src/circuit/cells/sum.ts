import { NET } from '../../parts/terminals.js';
import { amplifier } from '../extract/amplifier.js';
import { inputScale, summingDelay, summingNetwork } from '../subcircuits/amplifier.js';
import type { CellDefinition } from './definition.js';

/** Terms that cancel are amplified no more than this, or their errors would be too, and the op-amp would be slow. */
const MOST_GAIN = 5;

/** An inverting adder. */
export const sum: CellDefinition = {
  ideal: () => ({ kind: 'adder', weights: [1], offset: 0 }),
  reads: 'currents',
  inputPolarity: 'opposite',
  outputPolarity: 'either',
  leastScale: ({ inputs }, { scaleOf }) => inputScale(inputs[0], scaleOf) / MOST_GAIN,
  delay: summingDelay,
  build: (builder, own) => builder.add('opamp', 'amp', [NET.ground, summingNetwork(builder, own), own.net]),
  extract: (context, { net }) => amplifier(context, net),
};
