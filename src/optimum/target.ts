import { largest } from '../base/linalg/vector.js';
import type { SurveyedProblem } from './index.js';
import { sizesOf } from './size.js';

/** The optimum nearest to a point, and what each variable's error from it is measured against. */
export class Target {
  readonly size: Float64Array;

  /** `x` is in the standard form. */
  constructor(
    { standard, span, width }: SurveyedProblem,
    readonly x: Float64Array,
  ) {
    const distance = standard.offset.map((_, j) => largest([x[j], span?.low[j] ?? 0, span?.high[j] ?? 0]));
    this.size = sizesOf(standard, distance, width);
  }

  /** Undefined if the exact solver finds none. */
  static nearest(problem: SurveyedProblem, values: readonly number[], sample: Float64Array): Target | undefined {
    const optimum = Number.isFinite(largest(sample)) ? problem.solver.optimumAt(values, sample) : undefined;
    return optimum && new Target(problem, optimum.x);
  }

  errors(sample: ArrayLike<number>): Float64Array {
    return this.size.map((size, j) => Math.abs(sample[j] - this.x[j]) / size);
  }
}
