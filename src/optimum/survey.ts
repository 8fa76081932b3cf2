// Looks through the inputs' ranges for the values at which the optimum, or a multiplier, is most extreme.
import { pause, pauseIsDue, type RunControl } from '../../sim/control.js';
import { clamp } from '../base/linalg/vector.js';
import { repeatableRandom } from '../base/random.js';
import { corners, valuesAt } from '../model/corners.js';
import type { Input } from '../model/model.js';
import { declaredValues } from '../reduce/input-schedule.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { ExactSolver, type ExactOptimum } from './solver.js';

/** The problem at one set of values. */
export interface Sample {
  readonly values: readonly number[];
  /** Absent if none was found. */
  readonly optimum?: ExactOptimum;
}

/** Samples on either side of a jump, and very close to it. */
export type Jump = readonly [Required<Sample>, Required<Sample>];

export interface Survey {
  readonly solver: ExactSolver;
  /** All that were tried, the declared values first. */
  readonly samples: readonly Sample[];
  /** Those at which something is least or greatest: first the variables, and then the rest. */
  readonly extremes: readonly Sample[];
  /** Where the optimum jumps, as a linear programme's does with its costs: one for each pair of regions that meet so. */
  readonly ties: readonly Jump[];
  /** Likewise where only multipliers jump, as when one supply is used up and a dearer one takes over. */
  readonly priceJumps: readonly Jump[];
  /** Absent if no optimum was found. */
  readonly span?: Span;
}

/** The least and the greatest optimum of each of the user's variables, in the standard form. */
interface Span {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** Multiplications for the corners, which is some seconds; and multiplications and solves for the inside of the range. */
const BUDGET = { corners: 4e9, inside: 4e8, solvesPerInput: 150 };
/** A sample counts as extreme if it takes some quantity further than the others by this share of its largest value. */
const WORTH_LISTING = 0.03;
const RANDOM_SAMPLES = 12;
/** A stretch of a line is halved while something changes by more than this share of its span over it. */
const RESOLUTION = 0.02;
/** Halvings: of every line, towards values without an optimum, towards a jump, and in all. */
const DEPTH = { least: 2, boundary: 8, jump: 14, most: 24 };
/** How far from even the shares of a change in the two halves of a stretch must be, for it to be a jump. */
const JUMP_IMBALANCE = 0.4;
/** One change of basis frees one bound and binds another. */
const FLAGS_PER_BREAKPOINT = 2;
/** In units. What moves less than this is constant. */
const NOISE = 1e-6;

export function isSolved(sample: Sample): sample is Required<Sample> {
  return sample.optimum !== undefined;
}

/** Whether some variable differs between two optima by a notable share of its span. */
export function jumpsBetween({ units }: StandardForm, span: Span, one: Float64Array, other: Float64Array): boolean {
  return span.low.some(
    (low, j) => Math.abs(one[j] - other[j]) > RESOLUTION * (span.high[j] - low) + NOISE * units.variable[j],
  );
}

class Search {
  readonly samples = new Map<string, Sample>();
  /** By the regions on either side, each with the quantities that jump there. */
  private readonly jumps = new Map<string, { jump: Jump; quantities: number[] }>();
  span?: Span;
  private readonly random = repeatableRandom();
  private readonly inputs: readonly Input[];
  /** For each quantity: its least and greatest value so far, and where those were. */
  private readonly records: { low: number; high: number; lowest: Sample; highest: Sample }[] = [];
  private near?: Float64Array;
  private limit = { work: BUDGET.corners, solves: Infinity };

  constructor(
    private readonly solver: ExactSolver,
    private readonly control?: RunControl,
  ) {
    this.inputs = solver.standard.model.inputs ?? [];
  }

  async run(): Promise<void> {
    const { inputs, solver, random } = this;
    const declared = declaredValues(solver.standard);
    await this.at(declared);
    if (inputs.length === 0) return;
    const middle = valuesAt(inputs, () => 0.5);
    const seeds = [
      middle,
      solver.bestInputs(declared) ?? middle,
      ...corners(inputs.length).map((corner) => valuesAt(inputs, (i) => Number(corner[i]))),
      ...Array.from({ length: RANDOM_SAMPLES }, () => valuesAt(inputs, random)),
    ];
    for (const values of seeds) await this.at(values);
    for (const values of [declared, middle]) await this.extrapolateFrom(await this.at(values));

    this.limit = {
      work: solver.work + BUDGET.inside,
      solves: this.samples.size + BUDGET.solvesPerInput * (inputs.length + 1),
    };
    const searched = new Set<Sample>();
    while (!this.isSpent()) {
      const from = this.holders().find((sample) => !searched.has(sample));
      if (!from) break;
      searched.add(from);
      await this.extrapolateFrom(from);
      for (const i of inputs.keys()) await this.halve(...(await this.endsOfAxis(from, i)), 0);
      // A ridge that no axis climbs is crossed by a slanting line.
      if (inputs.length > 1) await this.halve(from, await this.at(valuesAt(inputs, random)), 0);
    }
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

  /** Each jump, and whether one of the user's variables takes part in it. */
  notableJumps(): { jump: Jump; isTie: boolean }[] {
    return [...this.jumps.values()].flatMap(({ jump, quantities }) => {
      const [from, to] = jump.map(({ optimum }) => this.quantities(optimum));
      // The spans have grown since the first of these were found.
      const notable = quantities.filter((k) => this.isFar(k, to[k] - from[k]));
      return notable.length > 0 ? [{ jump, isTie: notable[0] < this.solver.standard.userSize }] : [];
    });
  }

  private holders(): Sample[] {
    const moving = this.records.filter(({ low, high }) => high - low > NOISE);
    return [...new Set(moving.flatMap(({ lowest, highest }) => [highest, lowest]))];
  }

  private isSpent(): boolean {
    return this.solver.work > this.limit.work || this.samples.size > this.limit.solves;
  }

  private quantities({ x, others }: ExactOptimum): number[] {
    return [...x.map((value, j) => value / this.solver.standard.units.variable[j]), ...others];
  }

  private async at(wanted: readonly number[]): Promise<Sample> {
    const values = wanted.map((value, i) => clamp(value, this.inputs[i].min, this.inputs[i].max));
    const known = this.samples.get(String(values));
    if (known || (this.samples.size > 0 && this.isSpent())) return known ?? { values };
    if (pauseIsDue(this.control)) await pause(this.control, 0);
    // The first solve only finds a point from which the others are not pulled far.
    this.near ??= this.solver.optimumAt(values)?.x;
    const sample = { values, optimum: this.near && this.solver.optimumAt(values, this.near) };
    this.samples.set(String(values), sample);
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

  private async endsOfAxis({ values }: Sample, input: number): Promise<[Sample, Sample]> {
    const { min, max } = this.inputs[input];
    return [await this.at(values.with(input, min)), await this.at(values.with(input, max))];
  }

  /** Tries the corners at which each quantity would be extreme if the inputs' effects on it added up. */
  private async extrapolateFrom(from: Sample): Promise<void> {
    const rises: number[][] = [];
    for (const input of this.inputs.keys()) {
      const [low, high] = (await this.endsOfAxis(from, input)).map(({ optimum }) => optimum ?? from.optimum);
      if (!low || !high) return;
      const before = this.quantities(low);
      rises.push(this.quantities(high).map((value, k) => value - before[k]));
    }
    for (const k of rises[0].keys()) {
      if (rises.every((rise) => Math.abs(rise[k]) <= NOISE)) continue;
      for (const sign of [1, -1]) await this.at(valuesAt(this.inputs, (i) => Number(sign * rises[i][k] > 0)));
    }
  }

  /** Whether the optimum may leave the straight line between two samples. */
  private mayBend({ optimum: one }: Sample, { optimum: other }: Sample, depth: number): boolean {
    if (depth < DEPTH.least) return true;
    if (!one || !other) return one !== other && depth < DEPTH.boundary;
    const changes = one.active.filter((flag, k) => flag !== other.active[k]).length;
    if (changes === 0 || depth === DEPTH.most) return false;
    return changes > FLAGS_PER_BREAKPOINT || (depth < DEPTH.jump && this.areFar(one, other));
  }

  private areFar(one: ExactOptimum, other: ExactOptimum): boolean {
    const [from, to] = [this.quantities(one), this.quantities(other)];
    return from.some((value, k) => this.isFar(k, to[k] - value));
  }

  private isFar(quantity: number, change: number): boolean {
    const { low, high } = this.records[quantity];
    return Math.abs(change) > RESOLUTION * (high - low) + NOISE;
  }

  private async between(one: Sample, other: Sample): Promise<Sample> {
    return this.at(one.values.map((value, i) => (value + other.values[i]) / 2));
  }

  /** A jump lies wholly in one half of a stretch, where a steep slope is shared between the two. */
  private async noteJump(one: Required<Sample>, other: Required<Sample>): Promise<void> {
    const regions = String([String(one.optimum.active), String(other.optimum.active)].sort());
    if (this.jumps.has(regions) || !this.areFar(one.optimum, other.optimum)) return;
    const middle = await this.between(one, other);
    if (!isSolved(middle)) return;
    const [from, half, to] = [one, middle, other].map(({ optimum }) => this.quantities(optimum));
    const isJump = (k: number): boolean =>
      this.isFar(k, to[k] - from[k]) && Math.abs((half[k] - from[k]) / (to[k] - from[k]) - 0.5) > JUMP_IMBALANCE;
    const quantities = [...from.keys()].filter(isJump);
    if (quantities.length > 0) this.jumps.set(regions, { jump: [one, other], quantities });
  }

  private async halve(one: Sample, other: Sample, depth: number): Promise<void> {
    if (depth === DEPTH.jump && isSolved(one) && isSolved(other)) await this.noteJump(one, other);
    if (this.isSpent() || !this.mayBend(one, other, depth)) return;
    const middle = await this.between(one, other);
    await this.halve(one, middle, depth + 1);
    await this.halve(middle, other, depth + 1);
  }
}

export async function surveyOf(standard: StandardForm, control?: RunControl): Promise<Survey> {
  const solver = new ExactSolver(standard);
  const search = new Search(solver, control);
  await search.run();
  const { samples, span } = search;
  const jumps = search.notableJumps();
  return {
    solver,
    samples: [...samples.values()],
    extremes: search.extremes(),
    ties: jumps.filter(({ isTie }) => isTie).map(({ jump }) => jump),
    priceJumps: jumps.filter(({ isTie }) => !isTie).map(({ jump }) => jump),
    span,
  };
}
