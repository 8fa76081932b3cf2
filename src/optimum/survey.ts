// Looks through the inputs' ranges for the values at which the optimum, or a multiplier, is most extreme.
import type { RunControl } from '../../sim/control.js';
import { repeatableRandom } from '../base/random.js';
import { corners, FEW_INPUTS, valuesAt } from '../model/corners.js';
import { declaredValues } from '../reduce/input-schedule.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { hasLiveCoefficients } from './level-inputs.js';
import { Lines, type Jump } from './lines.js';
import { NOISE, Samples, type Sample, type Span } from './samples.js';
import { ExactSolver } from './solver.js';

export interface Survey {
  readonly solver: ExactSolver;
  /** All that were tried, the declared values first. */
  readonly samples: readonly Sample[];
  /** Those of them that were drawn at random from the whole range. */
  readonly typical: readonly Sample[];
  /** Those at which something is least or greatest: first the variables, and then the rest. */
  readonly extremes: readonly Sample[];
  /** Where the optimum jumps, as a linear programme's does with its costs: one for each pair of regions that meet so. */
  readonly ties: readonly Jump[];
  /** Likewise where only multipliers jump, as when one supply is used up and a dearer one takes over. */
  readonly priceJumps: readonly Jump[];
  /** Absent if no optimum was found. */
  readonly span?: Span;
}

/** Multiplications for the corners, which is some seconds; and multiplications and solves for the inside of the range. */
const BY_AXES = { corners: 4e9, inside: 4e8, solvesPerInput: 150 };
/** Multiplications for the first samples, and multiplications and solves for each later stage. */
const BY_CORNERS = { seeds: 2e9, corners: [6e8, 700], lines: [2e8, 300] } as const;
const RANDOM_SAMPLES = 12;
const RANDOM_CORNERS = 24;
/** Halvings of a line that is searched for extremes alone. */
const COARSE_DEPTH = 3;

class Search {
  readonly lines: Lines;
  readonly typical: Sample[] = [];
  private readonly random = repeatableRandom();

  constructor(private readonly samples: Samples) {
    this.lines = new Lines(samples);
  }

  async run(): Promise<void> {
    const { samples } = this;
    const { inputs, solver } = samples;
    const declared = declaredValues(solver.standard);
    const isByAxes = inputs.length <= FEW_INPUTS && !hasLiveCoefficients(solver.standard);
    samples.allow(isByAxes ? BY_AXES.corners : BY_CORNERS.seeds);
    await samples.at(declared);
    if (inputs.length === 0) return;
    const middle = valuesAt(inputs, () => 0.5);
    const ends = corners(inputs.length).map((corner) => valuesAt(inputs, (i) => Number(corner[i])));
    for (const values of [middle, solver.bestInputs(declared) ?? middle, ...ends]) await samples.at(values);
    while (this.typical.length < RANDOM_SAMPLES) this.typical.push(await this.randomSample());
    await (isByAxes ? this.byAxes([declared, middle]) : this.byCorners(declared));
  }

  /** Follows every axis through every holder of a record. */
  private async byAxes(firstValues: readonly number[][]): Promise<void> {
    const { samples, lines } = this;
    for (const values of firstValues) await this.extrapolateFrom(await samples.at(values));
    samples.allow(BY_AXES.inside, BY_AXES.solvesPerInput * (samples.inputs.length + 1));
    for (const from of this.eachHolder()) {
      await this.extrapolateFrom(from);
      for (const i of samples.inputs.keys()) await lines.halve(...(await this.endsOfAxis(from, i)));
      // A ridge that no axis climbs is crossed by a slanting line.
      if (samples.inputs.length > 1) await lines.halve(from, await this.randomSample());
    }
  }

  /**
   * Moves from corner to corner, and then follows slanting lines. A matrix is singular at many corners, where the optimum
   * may jump though nothing ties nearby. So jumps are sought only between random values, whose lines pass those by.
   */
  private async byCorners(declared: readonly number[]): Promise<void> {
    const { samples, lines, random } = this;
    samples.allow(...BY_CORNERS.corners);
    for (let k = 0; k < RANDOM_CORNERS; k++) await samples.at(valuesAt(samples.inputs, () => Math.round(random())));
    await this.extrapolateFrom(await samples.at(declared));
    for (const from of this.eachHolder()) {
      await lines.halve(from, await this.randomSample(), COARSE_DEPTH);
      await this.extrapolateFrom(from, true);
    }
    samples.allow(...BY_CORNERS.lines);
    for (let k = 0; k < RANDOM_SAMPLES && !samples.isSpent(); k++) {
      // These shares lie near the ends of the ranges, so that a line crosses most of each.
      const shares = samples.inputs.map(() => Math.abs(Math.round(random()) - random() ** 2 / 4));
      const opposite = shares.map((share) => Math.abs(Math.round(1 - share) - random() ** 2 / 4));
      const [from, to] = [shares, opposite].map((own) => valuesAt(samples.inputs, (i) => own[i]));
      await lines.halve(await samples.at(from), await samples.at(to));
    }
  }

  /** Also those that come to hold a record on the way, until the budget is spent. */
  private *eachHolder(): Generator<Sample> {
    const searched = new Set<Sample>();
    while (!this.samples.isSpent()) {
      const from = this.samples.holders().find((sample) => !searched.has(sample));
      if (!from) return;
      searched.add(from);
      yield from;
    }
  }

  private async randomSample(): Promise<Sample> {
    return this.samples.at(valuesAt(this.samples.inputs, this.random));
  }

  private async endsOfAxis({ values }: Sample, input: number): Promise<[Sample, Sample]> {
    const { min, max } = this.samples.inputs[input];
    return [await this.samples.at(values.with(input, min)), await this.samples.at(values.with(input, max))];
  }

  /** Tries the corners at which each quantity, or each whose record `from` holds, would be extreme if the inputs' effects added up. */
  private async extrapolateFrom(from: Sample, isOwnOnly = false): Promise<void> {
    const { samples } = this;
    const isWanted = [1, -1].map((sign) =>
      from.optimum && isOwnOnly
        ? samples.quantities(from.optimum).map((_, k) => Number(samples.holds(from, k, sign)))
        : undefined,
    );
    const rises: Float64Array[] = [];
    for (const input of samples.inputs.keys()) {
      const [low, high] = (await this.endsOfAxis(from, input)).map(({ optimum }) => optimum ?? from.optimum);
      if (!low || !high) return;
      const before = samples.quantities(low);
      rises.push(samples.quantities(high).map((value, k) => value - before[k]));
    }
    for (const k of rises[0].keys()) {
      if (samples.isSpent() || rises.every((rise) => Math.abs(rise[k]) <= NOISE)) continue;
      for (const [side, sign] of [1, -1].entries()) {
        if (isWanted[side]?.[k] !== 0)
          await samples.at(valuesAt(samples.inputs, (i) => Number(sign * rises[i][k] > 0)));
      }
    }
  }
}

export async function surveyOf(standard: StandardForm, control?: RunControl): Promise<Survey> {
  const solver = new ExactSolver(standard);
  const samples = new Samples(solver, control);
  const search = new Search(samples);
  await search.run();
  const jumps = search.lines.notableJumps();
  return {
    solver,
    samples: [...samples.all.values()],
    typical: search.typical,
    extremes: samples.extremes(),
    ties: jumps.filter(({ isTie }) => isTie).map(({ jump }) => jump),
    priceJumps: jumps.filter(({ isTie }) => !isTie).map(({ jump }) => jump),
    span: samples.span,
  };
}
