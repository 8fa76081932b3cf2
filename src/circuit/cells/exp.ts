import { times } from '../affine.js';
import { antilogAmps, baseLevel, collectorOutput, lateCurrent, readTransistor } from '../extract/transistor.js';
import { PEAK_VOLTS } from '../scaled-cell.js';
import { opampSeconds } from '../subcircuits/amplifier.js';
import {
  antilog,
  antilogDelay,
  baseDelay,
  baseDivider,
  baseShuntOhms,
  dividerMisfit,
  THERMAL_VOLTS,
} from '../subcircuits/transistor.js';
import type { CellDefinition } from './definition.js';

/** In kT/q above the setter's base. The output is on its rail long before. */
const HIGHEST_BASE = 20;

/** exp(a): a divider on the base of an antilog. */
export const exp: CellDefinition = {
  ideal: () => ({ kind: 'function', curve: { shape: 'exp' }, inputGain: 1, gain: 1 }),
  curve: 'exp',
  reads: 'voltages',
  inputPolarity: 1,
  outputPolarity: 'positive',
  hasOffsetAtJunction: true,
  misfit: dividerMisfit,

  delay(own, parts) {
    // A moving output lifts the collector off ground, and its capacitance feeds that back into the base.
    const miller = (baseShuntOhms(own) * parts.pair.figures.collectorCapacitance * PEAK_VOLTS) / THERMAL_VOLTS;
    return baseDelay(own, parts) + Math.sqrt(miller * opampSeconds(parts)) + antilogDelay(parts);
  },

  build(builder, own) {
    const [, top] = own.inputRange;
    antilog(builder, own, baseDivider(builder, own, top), Math.exp(top));
  },

  extract(context, { net }) {
    const { signals } = context;
    const base = baseLevel(context, readTransistor(context, net), lateCurrent(context, net));
    const growth = signals.curve({ shape: 'exp' }, signals.limited(base, -Infinity, HIGHEST_BASE));
    return collectorOutput(context, net, times(growth, antilogAmps(context, net)));
  },
};
