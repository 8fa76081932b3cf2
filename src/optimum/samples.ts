// The optima found so far, and the values of the inputs at which anything was most extreme.
import { pause, pauseIsDue, type RunControl } from '../../sim/control.js';
import { clamp } from '../base/linalg/vector.js';
import type { Input } from '../model/model.js';
import type { ExactOptimum, ExactSolver } from './solver.js';

/** The problem at one set of values. */
export interface Sample {
  readonly values: readonly number[];
  /** Absent if none was found. */
  readonly optimum?: ExactOptimum;
}

/** The least and the greatest optimum of each of the user's variables, in the standard form. */
export interface Span {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** A sample counts as extreme if it takes some quantity further than the others by this share of its largest value. */
const WORTH_LISTING = 0.03;
/** A change is notable if it is more than this share of a span. */
export const RESOLUTION = 0.02;
/** In units. What moves less than this is constant. */
export const NOISE = 1e-6;

export function isSolved(sample: Sample): sample is Required<Sample> {
  return sample.optimum !== undefined;
}

export class Samples {
  readonly all = new Map<string, Sample>();
  readonly inputs: readonly Input[];
  span?: Span;
  /** For each quantity: its least and greatest value so far, and where those were. */
  private readonly records: { low: number; high: number; lowest: Sample; highest: Sample }[] = [];
  private near?: Float64Array;
  private limit = { work: Infinity, solves: Infinity };

  constructor(
    readonly solver: ExactSolver,
    private readonly control?: RunControl,
  ) {
    this.inputs = solver.standard.model.inputs ?? [];
  }

  /** From here on, it solves no more than this. */
  allow(work: number, solves = Infinity): void {
    this.limit = { work: this.solver.work + work, solves: this.all.size + solves };
  }

  isSpent(): boolean {
    return this.solver.work > this.limit.work || this.all.size > this.limit.solves;
  }

  async at(wanted: readonly number[]): Promise<Sample> {
    const values = wanted.map((value, i) => clamp(value, this.inputs[i].min, this.inputs[i].max));
    const key = String(values);
    const known = this.all.get(key);
    if (known || (this.all.size > 0 && this.isSpent())) return known ?? { values };
    if (pauseIsDue(this.control)) await pause(this.control, 0);
    // The first solve only finds a point from which the others are not pulled far.
    this.near ??= this.solver.optimumAt(values)?.x;
    const sample = { values, optimum: this.near && this.solver.optimumAt(values, this.near) };
    this.all.set(key, sample);
    if (!sample.optimum) return sample;
    const x = sample.optimum.x.subarray(0, this.solver.standard.userSize);
    this.span = {
      low: x.map((value, j) => Math.min(value, this.span?.low[j] ?? value)),
      high: x.map((value, j) => Math.max(value, this.span?.high[j] ?? value)),
    };
    this.quantities(sample.optimum).forEach((value, k) => {
      const record = (this.records[k] ??= { low: value, high: value, lowest: sample, highest: sample });
      const margin = NOISE * (1 + record.high - record.low);
      if (value < record.low - margin) [record.low, record.lowest] = [value, sample];
      if (value > record.high + margin) [record.high, record.highest] = [value, sample];
    });
    return sample;
  }

  /** The variables and all else that follows the inputs, each in its unit. */
  quantities({ x, others }: ExactOptimum): Float64Array {
    const all = new Float64Array(x.length + others.length);
    x.forEach((value, j) => (all[j] = value / this.solver.standard.units.variable[j]));
    all.set(others, x.length);
    return all;
  }

  isFar(quantity: number, change: number): boolean {
    const { low, high } = this.records[quantity];
    return Math.abs(change) > RESOLUTION * (high - low) + NOISE;
  }

  /** Whether a quantity is at its greatest there, or with a sign of -1 at its least. */
  holds(sample: Sample, quantity: number, sign: number): boolean {
    return this.records[quantity][sign > 0 ? 'highest' : 'lowest'] === sample;
  }

  holders(): Sample[] {
    const moving = this.records.filter(({ low, high }) => high - low > NOISE);
    return [...new Set(moving.flatMap(({ lowest, highest }) => [highest, lowest]))];
  }

  /** The holders of records, without those that an earlier one comes close to. */
  extremes(): Sample[] {
    const reached = this.records.map(() => ({ low: Infinity, high: -Infinity }));
    return this.holders().filter((sample) => {
      const values = this.quantities(sample.optimum as ExactOptimum);
      const isNeeded = this.records.some(({ low, high, lowest, highest }, k) => {
        const margin = WORTH_LISTING * Math.max(-low, high) + NOISE;
        return (
          (sample === lowest && low < reached[k].low - margin) ||
          (sample === highest && high > reached[k].high + margin)
        );
      });
      if (isNeeded)
        values.forEach(
          (value, k) => (reached[k] = { low: Math.min(reached[k].low, value), high: Math.max(reached[k].high, value) }),
        );
      return isNeeded;
    });
  }
}
