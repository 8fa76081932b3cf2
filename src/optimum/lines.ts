// Follows the optimum along lines through the inputs' ranges, to where it bends or jumps.
import { hasLiveCoefficients } from './level-inputs.js';
import { isSolved, type Sample, type Samples } from './samples.js';
import type { ExactOptimum } from './solver.js';

/** Samples on either side of a jump, and very close to it. */
export type Jump = readonly [Required<Sample>, Required<Sample>];

/** Halvings: of every line, towards values without an optimum, towards a jump, and in all. */
const DEPTH = { least: 2, boundary: 8, jump: 14, most: 24 };
/** How far from even the shares of a change in the two halves of a stretch must be, for it to be a jump. */
const JUMP_IMBALANCE = 0.4;
const CONFIRMING_HALVINGS = 4;
/** One change of basis frees one bound and binds another. */
const FLAGS_PER_BREAKPOINT = 2;

export class Lines {
  /** By the regions on either side, each with the quantities that jump there. */
  private readonly jumps = new Map<string, { jump: Jump; quantities: number[] }>();

  /** Whether the optimum bends even while the same bounds hold. */
  private readonly isCurved: boolean;

  constructor(private readonly samples: Samples) {
    const { standard } = samples.solver;
    this.isCurved = hasLiveCoefficients(standard) || standard.cones.length + standard.rowLosses.length > 0;
  }

  /** It halves no more than `deepest` times. */
  async halve(one: Sample, other: Sample, deepest = DEPTH.most, depth = 0): Promise<void> {
    if (depth === DEPTH.jump && isSolved(one) && isSolved(other)) await this.noteJump(one, other);
    if (this.samples.isSpent() || depth === deepest || !this.mayBend(one, other, depth)) return;
    const middle = await this.between(one, other);
    await this.halve(one, middle, deepest, depth + 1);
    await this.halve(middle, other, deepest, depth + 1);
  }

  /** Each jump, and whether one of the user's variables takes part in it. */
  notableJumps(): { jump: Jump; isTie: boolean }[] {
    const { samples } = this;
    return [...this.jumps.values()].flatMap(({ jump, quantities }) => {
      const [from, to] = jump.map(({ optimum }) => samples.quantities(optimum));
      // The spans have grown since the first of these were found.
      const notable = quantities.filter((k) => samples.isFar(k, to[k] - from[k]));
      return notable.length > 0 ? [{ jump, isTie: notable[0] < samples.solver.standard.userSize }] : [];
    });
  }

  /** Whether the optimum may have a corner or a jump between two samples. */
  private mayBend({ optimum: one }: Sample, { optimum: other }: Sample, depth: number): boolean {
    if (depth < DEPTH.least) return true;
    if (!one || !other) return one !== other && depth < DEPTH.boundary;
    const changes = one.active.filter((flag, k) => flag !== other.active[k]).length;
    if (changes === 0) return false;
    return changes > FLAGS_PER_BREAKPOINT || (depth < DEPTH.jump && this.areFar(one, other));
  }

  private areFar(one: ExactOptimum, other: ExactOptimum): boolean {
    const [from, to] = [this.samples.quantities(one), this.samples.quantities(other)];
    return from.some((value, k) => this.samples.isFar(k, to[k] - value));
  }

  private async between(one: Sample, other: Sample): Promise<Sample> {
    return this.samples.at(one.values.map((value, i) => (value + other.values[i]) / 2));
  }

  /** A jump lies wholly in one half of a stretch, where a steep slope is shared between the two. */
  private async noteJump(one: Required<Sample>, other: Required<Sample>): Promise<void> {
    const regions = String([String(one.optimum.active), String(other.optimum.active)].sort());
    if (this.jumps.has(regions) || !this.areFar(one.optimum, other.optimum)) return;
    const middle = await this.between(one, other);
    if (!isSolved(middle)) return;
    const [from, half, to] = [one, middle, other].map(({ optimum }) => this.samples.quantities(optimum));
    const isJump = (k: number): boolean =>
      this.samples.isFar(k, to[k] - from[k]) &&
      Math.abs((half[k] - from[k]) / (to[k] - from[k]) - 0.5) > JUMP_IMBALANCE;
    const quantities = [...from.keys()].filter(isJump);
    if (quantities.length === 0 || (this.isCurved && !this.persists(one, other, quantities[0]))) return;
    this.jumps.set(regions, { jump: [one, other], quantities });
  }

  /** Past a nearly singular matrix, x can be steep enough to pass for a jump. But a jump keeps its height as it is closed in on. */
  private persists(one: Required<Sample>, other: Required<Sample>, quantity: number): boolean {
    const { samples } = this;
    let [from, to] = [one, other].map(({ values, optimum }) => ({
      values,
      level: samples.quantities(optimum)[quantity],
    }));
    const height = Math.abs(to.level - from.level);
    for (let k = 0; k < CONFIRMING_HALVINGS; k++) {
      const values = from.values.map((value, i) => (value + to.values[i]) / 2);
      const optimum = samples.solver.optimumAt(values, one.optimum.x);
      if (!optimum) break;
      const middle = { values, level: samples.quantities(optimum)[quantity] };
      if (Math.abs(middle.level - from.level) < Math.abs(to.level - middle.level)) from = middle;
      else to = middle;
    }
    return Math.abs(to.level - from.level) > height / 2;
  }
}
