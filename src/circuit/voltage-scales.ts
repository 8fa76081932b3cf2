import type { BlockGraph } from '../../sim/blocks/graph.js';
import type { SignalRanges } from '../../sim/blocks/simulate.js';
import { largest } from '../base/linalg/vector.js';
import { STAGE } from '../blocks/builder.js';
import { onlyTerm, type Affine } from './affine.js';
import { memoised, type Cell } from './cells.js';
import type { SignedCells } from './invert.js';

/** Cells with their voltages decided: a cell's value is `scale * polarity` times its volts. */
export interface ScaledCells extends SignedCells {
  readonly scale: readonly number[];
  /** The least and the greatest value of each cell, and of its first input. */
  readonly range: readonly Range[];
  readonly inputRange: readonly Range[];
}

export type Range = readonly [low: number, high: number];

/** Where each signal's peak is put. The rest of the swing is headroom for tolerances and overshoot. */
export const PEAK_VOLTS = 8;
/** kT/q at 27 degrees Celsius, where simulators run by default. */
export const THERMAL_VOLTS = 0.025865;
export const MULTIPLIER_VOLTS = 10;

/** Terms that cancel are amplified no more than this, or their errors would be too, and the op-amp would be slow. */
const MOST_GAIN = { sum: 5, rectifier: 2, limiter: 40, filter: 10, level: 10 };
/** A transistor that carries a smaller share than this is read as if it carried this much. */
const LEAST_SHARE = 0.1;
/** An integrator that stays near 0 keeps room for this many times its small size, which is a twentieth of its unit. */
const IDLE_SIZES = 5;
/** In small sizes. Between these, all that an integrator sees is real but far below its unit, as under a far bound. */
const FAINT = { least: 1e-9, most: 0.2 };

const FILTER_STAGES: readonly number[] = [STAGE.x, STAGE.lambda];

function twoDigitsUp(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Number((Math.ceil(value / step - 1e-6) * step).toPrecision(2));
}

export function voltageScales(
  signed: SignedCells,
  graph: BlockGraph,
  { low, high }: SignalRanges,
  smallSize: (name: string) => number,
): ScaledCells {
  const { cells } = signed;
  const rangeOf = (block: number): Range => [low[block], high[block]];
  const largestTerm = ({ terms }: Affine, except = -1): number =>
    [...terms].reduce(
      (most, [cell, weight]) => (cell === except ? most : Math.max(most, Math.abs(weight) * scale(cell))),
      0,
    );

  const peak = (index: number): number => Math.max(-low[index], high[index]);

  /** The value for which an integrator keeps room, however little it moves. */
  function idleRoom({ name, inputs: [{ terms, offset }] }: Cell, index: number): number {
    const drives = [...terms].map(([cell, weight]) => weight * peak(cell));
    const [seen, small] = [largest([peak(index), offset, ...drives]), smallSize(name)];
    return seen > FAINT.least * small && seen < FAINT.most * small ? seen : IDLE_SIZES * small;
  }

  function leastScale(cell: Cell, index: number): number {
    const [input] = cell.inputs;
    switch (cell.kind) {
      case 'sum':
        return Math.max(largestTerm(input) / MOST_GAIN.sum, Math.abs(input.offset) / PEAK_VOLTS / MOST_GAIN.sum);
      case 'rectifier': {
        const fullScale = Math.max(largestTerm(input), Math.abs(input.offset) / PEAK_VOLTS);
        return cell.ceiling
          ? Math.max(cell.ceiling / PEAK_VOLTS, fullScale / MOST_GAIN.limiter)
          : fullScale / MOST_GAIN.rectifier;
      }
      case 'integrator': {
        const leak = FILTER_STAGES.includes(cell.origin.stage) ? -(input.terms.get(index) ?? 0) : 0;
        const filtered = leak > 0 ? largestTerm(input, index) / leak / MOST_GAIN.filter : 0;
        return Math.max(filtered, idleRoom(cell, index) / PEAK_VOLTS);
      }
      case 'level':
        return 1 / (MOST_GAIN.level * THERMAL_VOLTS);
      case 'softmax':
      case 'logistic':
        return LEAST_SHARE / PEAK_VOLTS;
      default:
        return 0;
    }
  }

  const scale: (index: number) => number = memoised((index) => {
    const cell = cells[index];
    if (cell.kind === 'product')
      return cell.inputs.reduce((all, input) => all * scale(onlyTerm(input)[0]), MULTIPLIER_VOLTS);
    const [least, most] = cell.kind === 'input' ? [cell.block.min, cell.block.max] : rangeOf(index);
    const wanted = Math.max(-least / PEAK_VOLTS, most / PEAK_VOLTS, leastScale(cell, index));
    return wanted > 1e-250 ? twoDigitsUp(wanted) : 1;
  });

  return {
    ...signed,
    scale: cells.map((_, index) => scale(index)),
    range: cells.map((_, index) => rangeOf(index)),
    inputRange: cells.map((_, index) => rangeOf(graph.blocks[index].inputs[0] ?? index)),
  };
}

/** For each source of a cell's first input: by how much one of its volts changes that input, in the problem's units. */
export function perVolt({ cells, scale }: ScaledCells, index: number): [source: number, gain: number][] {
  return [...cells[index].inputs[0].terms].map(([source, weight]) => [source, Math.abs(weight) * scale[source]]);
}
