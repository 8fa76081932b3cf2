import type { PartSet } from '../../parts/index.js';
import { NET } from '../../parts/terminals.js';
import { WIDEST_LOGARITHM } from '../../tune/part-limits.js';
import { constant, term, times, type Affine } from '../affine.js';
import { figureOf } from '../board.js';
import { demand } from '../extract/amplifier.js';
import { antilogAmps, collectorOutput, junctionState } from '../extract/transistor.js';
import type { ScaledCell } from '../scaled-cell.js';
import { gather } from '../subcircuits/amplifier.js';
import { antilog, antilogDelay, inputSpan, junction, PLAIN_OHMS, THERMAL_VOLTS } from '../subcircuits/transistor.js';
import type { CellDefinition } from './definition.js';

const MOST_LOG_AMPS = 300e-6;
/** The guard diode takes over about here. */
const LEAST_LOG_AMPS = 1e-9;
/** A junction's capacitance charges through a few microamperes at the low end of a logarithm. */
const LOGARITHM_SECONDS = 0.5e-6;
/** Stands for the logarithm of the cell's input, which no block computes. */
const LOGARITHM = -1;

/** Burg's mirror starts at the low end of its logarithm, where a wide range leaves far less current than that. */
function logarithmSeconds({ cell, inputRange: [low, high] }: ScaledCell, { pair }: PartSet): number {
  if (cell.origin.role !== 'w') return LOGARITHM_SECONDS;
  return Math.max(LOGARITHM_SECONDS, (pair.figures.emitterCapacitance * THERMAL_VOLTS * high) / (MOST_LOG_AMPS * low));
}

/** a^exponent: a logarithm, a difference amplifier with the exponent as its gain, and an antilog. Temperature cancels. */
export const power: CellDefinition<{ readonly exponent: number }> = {
  ideal: ({ exponent }) => ({ kind: 'function', curve: { shape: 'power', exponent }, inputGain: 1, gain: 1 }),
  reads: 'currents',
  inputPolarity: 1,
  outputPolarity: 'positive',
  hasOffsetAtJunction: true,

  misfit(own) {
    const [low, high] = own.inputRange;
    const isMirror = own.cell.origin.role === 'w';
    const widest = WIDEST_LOGARITHM[isMirror ? 'mirror' : 'other'];
    if (high <= widest * low) return undefined;
    return `${inputSpan(own)}, and a transistor's logarithm holds ${widest} to 1`;
  },

  delay: (own, parts) => logarithmSeconds(own, parts) + antilogDelay(parts),

  build(builder, own) {
    const { exponent } = own.cell;
    const [low, high] = own.inputRange;
    const atPeak = exponent < 0 ? low : high;
    const [signal, unit] = [junction(builder, 'log'), junction(builder, 'unit')];
    gather(builder, own, signal[0], MOST_LOG_AMPS / high);
    builder.bias('unit_current', unit[0], (MOST_LOG_AMPS * atPeak) / high);
    builder.add('pair', 'logs', [...signal, ...unit]);
    // At power-on the input may have the wrong sign, which must not break the junction down.
    builder.add('diode', 'guard', [signal[2], signal[0]]);

    const [plus, minus, base] = ['p', 'n', 'b'].map((label) => builder.net(label));
    const [added, taken] = exponent > 0 ? [unit[2], signal[2]] : [signal[2], unit[2]];
    builder.resistor('added', added, plus, PLAIN_OHMS);
    builder.resistor('ground', plus, NET.ground, PLAIN_OHMS * Math.abs(exponent));
    builder.resistor('taken', taken, minus, PLAIN_OHMS);
    builder.resistor('exponent', minus, base, PLAIN_OHMS * Math.abs(exponent));
    builder.add('opamp', 'difference', [plus, minus, base]);
    antilog(builder, own, base, atPeak ** exponent);
  },

  /** The difference amplifier's resistors set the exponent, so that varies from board to board too. */
  extract(context, own) {
    const { board, nets, signals } = context;
    const { net } = own;
    const [signal, unit] = [junctionState(context, net, 'log'), junctionState(context, net, 'unit')];
    const saturation = Math.log(board.parts.pair.figures.saturationCurrent);
    const emitterVolts = (logarithm: Affine, offset: number): Affine =>
      times(logarithm, -THERMAL_VOLTS, offset + THERMAL_VOLTS * saturation);
    context.define(signal.emitter, emitterVolts(term(LOGARITHM), signal.offset));
    context.define(unit.emitter, emitterVolts(constant(Math.log(unit.amps.offset)), unit.offset));
    const difference = nets.element(net, 'difference');
    const [plus, , base] = difference.nodes;
    context.define(plus, context.divided(plus, constant(figureOf(board, difference, 'bias'))));
    const { volts, lag } = demand(context, difference, base);

    const exponent = (volts.terms.get(LOGARITHM) ?? 0) / THERMAL_VOLTS;
    const raised = signals.curve({ shape: 'power', exponent }, signals.limited(signal.amps, LEAST_LOG_AMPS, Infinity));
    const amps = times(raised, antilogAmps(context, net) * Math.exp(volts.offset / THERMAL_VOLTS));
    return collectorOutput(context, net, amps, lag + logarithmSeconds(own, board.parts));
  },
};
