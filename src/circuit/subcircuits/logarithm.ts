// What the cells that take a logarithm share: two matched junctions, and an amplifier of their difference.
import { largest } from '../../base/linalg/vector.js';
import type { PartSet } from '../../parts/index.js';
import { NET } from '../../parts/terminals.js';
import { WIDEST_LOGARITHM } from '../../tune/part-limits.js';
import type { CellBuilder } from '../cell-builder.js';
import type { ScaledCell } from '../scaled-cell.js';
import { gather } from './amplifier.js';
import { inputSpan, junction, PLAIN_OHMS, THERMAL_VOLTS } from './transistor.js';

const MOST_LOG_AMPS = 300e-6;
/** A source that stays far below its full scale must not be loaded as if it were to give the whole current. */
const LEAST_FEED_OHMS = 1e3;
/** A junction's capacitance charges through a few microamperes at the low end of a logarithm. */
const LOGARITHM_SECONDS = 0.5e-6;

/** Burg's mirror starts at the low end of its logarithm, where a wide range leaves far less current than that. */
export function logarithmSeconds({ cell, inputRange: [low, high] }: ScaledCell, { pair }: PartSet): number {
  if (cell.origin.role !== 'w') return LOGARITHM_SECONDS;
  return Math.max(LOGARITHM_SECONDS, (pair.figures.emitterCapacitance * THERMAL_VOLTS * high) / (MOST_LOG_AMPS * low));
}

export function logarithmMisfit(own: ScaledCell): string | undefined {
  const [low, high] = own.inputRange;
  const widest = WIDEST_LOGARITHM[own.cell.origin.role === 'w' ? 'mirror' : 'other'];
  return high <= widest * low ? undefined : `${inputSpan(own)}, and a transistor's logarithm holds ${widest} to 1`;
}

/** Puts gain * kT/q * ln(the cell's input / unit) on the net `out`. */
export function logarithm(builder: CellBuilder, own: ScaledCell, unit: number, gain: number, out: string): void {
  const strongest = largest(own.perVolt().map(([, perVolt]) => perVolt));
  const high = Math.max(own.inputRange[1], unit, MOST_LOG_AMPS * LEAST_FEED_OHMS * strongest);
  const [signal, reference] = [junction(builder, 'log'), junction(builder, 'unit')];
  gather(builder, own, signal[0], MOST_LOG_AMPS / high);
  builder.bias('unit_current', reference[0], (MOST_LOG_AMPS * unit) / high);
  builder.add('pair', 'logs', [...signal, ...reference]);
  // At power-on the input may have the wrong sign, which must not break the junction down.
  builder.add('diode', 'guard', [signal[2], signal[0]]);

  const [plus, minus] = ['p', 'n'].map((label) => builder.net(label));
  const [added, taken] = gain > 0 ? [reference[2], signal[2]] : [signal[2], reference[2]];
  builder.resistor('added', added, plus, PLAIN_OHMS);
  builder.resistor('ground', plus, NET.ground, PLAIN_OHMS * Math.abs(gain));
  builder.resistor('taken', taken, minus, PLAIN_OHMS);
  builder.resistor('exponent', minus, out, PLAIN_OHMS * Math.abs(gain));
  builder.add('opamp', 'difference', [plus, minus, out]);
}
