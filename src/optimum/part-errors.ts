// The optimum that a board settles on when each of its resistors is a little off.
import { largest } from '../base/linalg/vector.js';
import { Residuals } from './conditions.js';
import { boundsOf, type Program } from './program.js';
import type { ExactSolver, Solution } from './solver.js';

/** Each error lies evenly within this share. */
export const PART_TOLERANCE = 1e-3;
/** A board's rows that repeat each other differ a little, and x settles between them. So rows give way to their multipliers. */
const GIVE = 1e-7;

/** For each of a program's sums and bounds, its error as a share of the tolerance. */
export interface Draw {
  readonly costs: Float64Array;
  readonly rows: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/**
 * A board builds each matrix twice, in a row and in a gradient, and the two differ. That is no longer any program. But near
 * the optimum it only adds to each sum an error as large as those of its terms together, and so do a cost and a level.
 */
export class PartErrors {
  private readonly terms: Pick<Residuals, 'dualTerms' | 'rowTerms'>;

  private constructor(
    private readonly solver: ExactSolver,
    private readonly values: readonly number[],
    readonly exact: Solution,
  ) {
    const { program, ending } = exact;
    // A bound's price is no resistor's current.
    const point = { ...ending, price: ending.price.map(() => 0) };
    const squares = new Residuals(program, boundsOf(program), true).at(point);
    this.terms = { dualTerms: squares.dualTerms.map(Math.sqrt), rowTerms: squares.rowTerms.map(Math.sqrt) };
  }

  /** `x` is the optimum at `values`. Of several sets of multipliers, rows that give way take the least. */
  static about(solver: ExactSolver, values: readonly number[], x: Float64Array): PartErrors | undefined {
    const exact = solver.solve('optimum', values, x, (own) => ({ ...own, give: GIVE }));
    return exact?.ending.isOptimal ? new PartErrors(solver, values, exact) : undefined;
  }

  draw(random: () => number): Draw {
    const { c, b } = this.exact.program;
    const [costs, rows, lower, upper] = [c, b, c, c].map((own) => own.map(() => 2 * random() - 1));
    return { costs, rows, lower, upper };
  }

  /** Of the standard form; undefined if there is none. */
  pointWith({ costs, rows, lower, upper }: Partial<Draw>): Float64Array | undefined {
    const { dualTerms, rowTerms } = this.terms;
    const off = (own: Float64Array, shares?: Float64Array, sizes = own): Float64Array =>
      shares
        ? own.map((value, k) => (Number.isFinite(value) ? value + PART_TOLERANCE * shares[k] * sizes[k] : value))
        : own;
    return this.solve((program) => {
      const least = off(program.lower, lower);
      const most = off(program.upper, upper).map((own, j) =>
        own > least[j] ? own : least[j] + program.upper[j] - program.lower[j],
      );
      return { c: off(program.c, costs, dualTerms), b: off(program.b, rows, rowTerms), lower: least, upper: most };
    })?.x;
  }

  /**
   * How much the errors of each row move x along `direction`, in proportion. The optimality conditions are symmetric, so a
   * cost along that direction moves the rows' multipliers in the same proportion.
   */
  rowEffects(direction: Float64Array): Float64Array {
    const { dualTerms, rowTerms } = this.terms;
    const inUnits = direction.map((own, j) => own / this.solver.standard.units.variable[j]);
    const push = (PART_TOLERANCE ** 2 * (largest(dualTerms) || 1)) / largest(inUnits);
    const [before, after] = [0, push].map(
      (factor) => this.solve(({ c }) => ({ c: c.map((own, j) => own + factor * (inUnits[j] ?? 0)) }))?.ending.y,
    );
    return rowTerms.map((terms, i) => (before && after ? terms * Math.abs(after[i] - before[i]) : 0));
  }

  private solve(change: (program: Program) => Partial<Program>): Solution | undefined {
    const found = this.solver.solve('optimum', this.values, this.exact.x, (own) => ({
      ...own,
      ...change(own),
      give: GIVE,
    }));
    return found?.ending.isOptimal ? found : undefined;
  }
}
