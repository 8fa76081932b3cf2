// The dynamics have other rates wherever other bounds and kinks hold, so each such region needs a trial of its own.
import { largest } from '../base/linalg/vector.js';
import { roundedInputs } from '../model/corners.js';
import type { SurveyedProblem } from './index.js';
import type { Jump } from './lines.js';
import { isSolved, type Sample } from './samples.js';
import { Target } from './target.js';

/**
 * The middle of each region that the survey met. First come those in which x follows the inputs most steeply: there the
 * objective is flattest, and the circuit slowest.
 */
export function regionMiddles(problem: SurveyedProblem): number[][] {
  const { inputs = [] } = problem.standard.model;
  const regions = new Map<string, Required<Sample>[]>();
  for (const sample of problem.samples.filter(isSolved)) {
    const key = String(sample.optimum.active);
    regions.set(key, [...(regions.get(key) ?? []), sample]);
  }
  function steepness([first, ...others]: readonly Required<Sample>[]): number {
    const target = new Target(problem, first.optimum.x);
    const distance = (values: readonly number[]): number =>
      largest(inputs.map(({ min, max }, i) => (values[i] - first.values[i]) / (max - min || 1)));
    return largest(others.map(({ values, optimum }) => largest(target.errors(optimum.x)) / distance(values)));
  }
  function middle(samples: readonly Sample[]): number[] {
    return inputs.map((_, i) => samples.reduce((sum, { values }) => sum + values[i], 0) / samples.length);
  }
  return [...regions.values()]
    .map((samples) => ({ values: middle(samples), slope: steepness(samples) }))
    .sort((a, b) => b.slope - a.slope)
    .map(({ values }) => roundedInputs(inputs, values));
}

/** A jump's two samples are about 2^-14 of a range apart. */
const MOST_DOUBLINGS = 14;

/**
 * Just past a jump of a multiplier, x waits at the jump while a small residual drives the multiplier all the way. These
 * are the values, beyond the jump's second sample, at which the optimum has moved on by `share` of a variable's size.
 */
export function pastPriceJump(problem: SurveyedProblem, [before, after]: Jump, share: number): number[] | undefined {
  const { inputs = [] } = problem.standard.model;
  const target = new Target(problem, after.optimum.x);
  const along = (steps: number): number[] =>
    roundedInputs(
      inputs,
      after.values.map((value, i) => value + steps * (value - before.values[i])),
    );
  for (let doublings = 0; doublings <= MOST_DOUBLINGS; doublings++) {
    const x = problem.solver.optimumAt(along(2 ** doublings), target.x)?.x;
    if (!x) break;
    const moved = largest(target.errors(x));
    if (moved >= share) return along((2 ** doublings * share) / moved);
  }
  return undefined;
}
