// Whether a problem is too sensitive for real parts, from a few sets of their errors. No circuit is needed for that.
import { pause, pauseIsDue, type RunControl } from '../../sim/control.js';
import { largest } from '../base/linalg/vector.js';
import { repeatableRandom } from '../base/random.js';
import type { Sensitivity, Warning } from '../base/warning.js';
import { roundedInputs, valuesAt } from '../model/corners.js';
import { namedValues } from '../reduce/input-schedule.js';
import { userPoint } from '../reduce/shift.js';
import { displayName } from '../reduce/standard-form.js';
import type { SurveyedProblem } from './index.js';
import { PART_TOLERANCE, PartErrors, type Draw } from './part-errors.js';
import { Target } from './target.js';
import { clearOfTies } from './ties.js';

const DRAWS = { least: 2, most: 8 };
/** Multiplications, which are about a quarter of a second. */
const MOST_WORK = 1.2e8;
/** How many times the board's tolerance a typical error must be. */
const WELL_BEYOND = 3;
/** Other values of the inputs count only if the problem is too sensitive at most of so many. */
const OTHER_VALUES = 5;
/** A row or a variable is named if it takes this share of the greatest part. */
const NOTABLE = 0.2;

/** One set of the parts' errors, and how far it leaves each variable from the nearest optimum, over its size. */
interface Outcome {
  readonly draw: Draw;
  readonly moves: Float64Array;
}

class Estimate {
  private readonly mostWork: number;

  constructor(
    private readonly problem: SurveyedProblem,
    private readonly limit: number,
    private readonly control?: RunControl,
  ) {
    this.mostWork = problem.solver.work + MOST_WORK;
  }

  /** Undefined if the problem is not too sensitive at these values, or is too large to tell. */
  async at(values: readonly number[]): Promise<Warning | undefined> {
    const { standard, solver } = this.problem;
    const before = solver.work;
    const near = before < this.mostWork ? solver.optimumAt(values) : undefined;
    // Each draw takes two solves.
    if (!near || solver.work + 2 * DRAWS.least * (solver.work - before) > this.mostWork) return undefined;
    const parts = PartErrors.about(solver, values, near.x);
    if (!parts) return undefined;
    const random = repeatableRandom();
    const outcomes: Outcome[] = [];
    for (let k = 0; k < DRAWS.most && (k < DRAWS.least || solver.work < this.mostWork); k++) {
      if (pauseIsDue(this.control)) await pause(this.control, 0);
      const draw = parts.draw(random);
      const moves = this.movesOf(values, parts.pointWith(draw));
      if (moves) outcomes.push({ draw, moves });
    }
    const misses = Array.from(standard.offset, (_, j) => ({
      variable: displayName(standard, standard.variables[j]),
      error: Math.sqrt(outcomes.reduce((sum, { moves }) => sum + moves[j] ** 2, 0) / outcomes.length),
    }))
      .filter(({ error }) => error > this.limit)
      .sort((a, b) => b.error - a.error);
    if (misses.length === 0) return undefined;
    const worst = outcomes.reduce((one, other) => (largest(other.moves) > largest(one.moves) ? other : one));
    return {
      code: 'too-sensitive',
      ...{ tolerance: PART_TOLERANCE, draws: outcomes.length, misses, reason: this.reasonFor(values, parts, worst) },
      ...(values.length > 0 && { inputs: namedValues(standard, values) }),
    };
  }

  /** With their signs. A move from one optimum to another is no error. */
  private movesOf(values: readonly number[], x: Float64Array | undefined): Float64Array | undefined {
    const target = x && Target.nearest(this.problem, values, x);
    if (!x || !target) return undefined;
    const [found, wanted] = [x, target.x].map((own) => userPoint(this.problem.standard, own));
    return target.size.map((size, j) => (found[j] - wanted[j]) / size);
  }

  private reasonFor(values: readonly number[], parts: PartErrors, { draw, moves }: Outcome): Sensitivity {
    const { standard } = this.problem;
    const reach = (own: Partial<Draw>): number => largest(this.movesOf(values, parts.pointWith(own)) ?? []);
    const rows = draw.rows.map((share, i) => (i < standard.b.length ? share : 0));
    const point = parts.pointWith({ ...draw, costs: undefined, rows });
    if (point && largest(this.movesOf(values, point) ?? []) > NOTABLE * largest(moves)) {
      const effects = parts.rowEffects(point.map((own, j) => own - parts.exact.x[j])).subarray(0, standard.b.length);
      // That agents must agree is no constraint that a user wrote.
      if (standard.model.coupling === 'consensus') effects.fill(0, 0, standard.couplingRows);
      const names = new Set(notable(effects).map((i) => displayName(standard, standard.rows[i])));
      return names.size > 1
        ? { kind: 'parallel', constraints: [...names] }
        : { kind: 'difference', constraint: [...names][0] };
    }
    const moving = notable(moves);
    const named = (sign: number): string[] =>
      moving
        .filter((j) => sign * moves[j] * moves[moving[0]] > 0)
        .map((j) => displayName(standard, standard.variables[j]));
    // Half the errors move x half as far along a flat direction, and either all the way or not at all across a tie.
    const half = reach(
      Object.fromEntries(Object.entries(draw).map(([key, own]) => [key, own.map((share: number) => share / 2)])),
    );
    const isTie = Math.abs(half / largest(moves) - 0.5) > 0.4;
    if (!isTie && moving.length === 1) return { kind: 'difference' };
    return { kind: isTie ? 'tie' : 'flat', rising: named(1), falling: named(-1) };
  }
}

/** The indices of the largest entries, from the largest down. */
function notable(values: Float64Array): number[] {
  const least = NOTABLE * largest(values);
  return [...values.keys()]
    .filter((k) => Math.abs(values[k]) > least)
    .sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]));
}

/** `values` are those of the run. Any matrix of inputs is singular somewhere, so other values count only if most fail. */
export async function sensitivityWarnings(
  problem: SurveyedProblem,
  values: readonly number[],
  boardTolerance: number,
  control?: RunControl,
): Promise<Warning[]> {
  const { inputs = [] } = problem.standard.model;
  const estimate = new Estimate(problem, WELL_BEYOND * boardTolerance, control);
  // A tie that the inputs cross has a warning of its own.
  const warning = await estimate.at(values);
  if (warning && clearOfTies(problem, values) === values) return [warning];
  if (inputs.length === 0) return [];
  const random = repeatableRandom();
  const found: Warning[] = [];
  for (let passed = 0; Math.max(passed, found.length) < OTHER_VALUES / 2;) {
    const other = await estimate.at(roundedInputs(inputs, valuesAt(inputs, random), 2));
    if (other) found.push(other);
    else passed++;
  }
  return found.length > OTHER_VALUES / 2 ? [found[0]] : [];
}
