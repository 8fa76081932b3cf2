import { minimise } from '../base/linalg/minimise.js';
import type { Waveform } from '../dynamics/sampling.js';
import { layoutOf, typicalState } from '../dynamics/state.js';
import type { ConvexSet } from '../model/sets/index.js';
import { agreed, rowMisses } from '../reduce/residuals.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { searchEvaluations } from './better-point.js';
import { Infeasibility } from './infeasibility.js';
import { candidates, provesInfeasible, provesRay, sharedInSets } from './proofs.js';

export type NoOptimum = 'infeasible' | 'unbounded';

/** Constraints that conflict by less than this share of the tolerance, as rounded data may, count as met. */
const NEGLIGIBLE = 0.05;
/** How many sizes from the start a feasible point is looked for. */
const REACH = 1e8;

function isBounded({ type, bounds }: ConvexSet): boolean {
  if (!bounds) return type === 'simplex' || type === 'ball';
  return bounds.lower.every(Number.isFinite) && bounds.upper.every(Number.isFinite);
}

/** Looks for proof that a problem has no optimum, in the direction in which a run is drifting. */
export class NoOptimumProver {
  private readonly infeasibility: Infeasibility;
  /** The point of the sets that is nearest to feasible. A run that is on its way to infinity is a poor guide to it. */
  private nearest: Float64Array;

  constructor(
    private readonly standard: StandardForm,
    private readonly tolerance: number,
  ) {
    this.infeasibility = new Infeasibility(standard, sharedInSets(standard, standard.units.variable.slice()));
    this.nearest = standard.start;
  }

  /** Bounded sets and one feasible point show that there is an optimum, without any run. */
  provesOptimum(): boolean {
    const { sets, firstSlack } = this.standard;
    // Slacks follow from the other variables.
    if (!sets.every(({ set, at }) => at >= firstSlack || isBounded(set))) return false;
    if (!this.isFeasible()) this.approach();
    return this.isFeasible();
  }

  after({ samples }: Waveform): NoOptimum | undefined {
    const { standard } = this;
    const { lambda, y } = layoutOf(standard);
    const earlier = samples[Math.floor(0.8 * (samples.length - 1))];
    const drift = samples[samples.length - 1].map((value, i) => value - earlier[i]);
    const typical = typicalState(standard);
    if (!this.isFeasible()) {
      const guesses = [this.approach(), agreed(standard, drift.subarray(lambda, y))];
      if (!this.isFeasible()) {
        const weights = guesses.flatMap((guess) => candidates(guess, typical.subarray(lambda, y)));
        const [x, { size }] = [this.nearest, this.infeasibility];
        return weights.some((own) => provesInfeasible(standard, x, size, own, this.allowed()))
          ? 'infeasible'
          : undefined;
      }
    }
    return candidates(drift.subarray(0, lambda), typical).some((ray) => provesRay(standard, ray))
      ? 'unbounded'
      : undefined;
  }

  /** By how much each row may miss: a share of its terms at the nearest point. */
  private allowed(): Float64Array {
    const { standard, nearest } = this;
    const size = nearest.map((value, j) => Math.max(Math.abs(value), 1e-3 * standard.units.variable[j]));
    return new Infeasibility(standard, size, nearest).rowSize.map((terms) => NEGLIGIBLE * this.tolerance * terms);
  }

  private isFeasible(): boolean {
    const allowed = this.allowed();
    return rowMisses(this.standard, this.nearest).every((miss, i) => Math.abs(miss) <= allowed[i]);
  }

  /** Improves `nearest`, and returns how hard each row still pulls on it. */
  private approach(): Float64Array {
    const { standard, infeasibility, nearest } = this;
    const slopeAt = (move: Float64Array): Float64Array =>
      infeasibility.at(infeasibility.moved(nearest, move)).gradient.map((slope, j) => slope * infeasibility.size[j]);
    const { point } = minimise(slopeAt, new Float64Array(nearest.length), searchEvaluations(standard), REACH);
    const x = infeasibility.moved(nearest, point);
    const { weights } = infeasibility.at(x);
    for (const { set, at } of standard.sets) set.project(x, x, at);
    this.nearest = x;
    return weights;
  }
}
