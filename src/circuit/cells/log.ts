import { times } from '../affine.js';
import { logarithmOf } from '../extract/logarithm.js';
import { opampSeconds } from '../subcircuits/amplifier.js';
import { logarithm, logarithmMisfit, logarithmSeconds } from '../subcircuits/logarithm.js';
import { THERMAL_VOLTS } from '../subcircuits/transistor.js';
import type { CellDefinition } from './definition.js';

/** The junctions' volts are amplified no more than this, or the op-amp would be slow. */
const MOST_GAIN = 20;

/** ln(a): the difference of two junctions' voltages. Its gain follows the absolute temperature. */
export const log: CellDefinition = {
  ideal: () => ({ kind: 'function', curve: { shape: 'log' }, inputGain: 1, gain: 1 }),
  curve: 'log',
  reads: 'currents',
  inputPolarity: 1,
  outputPolarity: 'either',
  hasOffsetAtJunction: true,
  leastScale: () => 1 / (MOST_GAIN * THERMAL_VOLTS),
  misfit: logarithmMisfit,
  delay: (own, parts) => logarithmSeconds(own, parts) + opampSeconds(parts) * (1 + 1 / (THERMAL_VOLTS * own.scale)),
  build: (builder, own) => logarithm(builder, own, 1, own.polarity / (THERMAL_VOLTS * own.scale), own.net),

  extract(context, own) {
    const { parts } = context.board;
    const { amps, slope, offset, lag } = logarithmOf(context, own.net);
    const volts = times(context.signals.curve({ shape: 'log' }, amps), slope, offset);
    return context.output(own.net, { volts, lag: lag + logarithmSeconds(own, parts) }, parts.opamp);
  },
};
