// How far a point is from a program's optimality conditions.
import { forEachEntry } from '../base/linalg/sparse.js';
import { dot, largest } from '../base/linalg/vector.js';
import { coneProduct } from './cones.js';
import { coneParts, OBJECTIVE, type Bound, type Iterate, type Program } from './program.js';

/** Against the tether, a bound pushes a flat direction by the mean complementarity. So that must fall further. */
const COMPLEMENTARITY_WEIGHT = 1e4;
/** Terms that add up to less than this are judged as if they did. */
const LEAST_TERMS = 1e-4;
/** A point's distance from a cone's side is a difference, and is kept above this share of its rows' terms. */
const CONE_ROUNDING = 1e-12;

export function meanComplementarity({ cones }: Program, point: Iterate, floors: readonly number[]): number {
  const ofCones = cones.reduce((sum, cone, k) => sum + Math.max(dot(...coneParts(cone, point)) - 2 * floors[k], 0), 0);
  return (dot(point.slack, point.price) + ofCones) / (point.slack.length + cones.length || 1);
}

/** The angle between a cone's slack and its price enters their dot product only squared, so it is measured as well. */
function misalignment({ cones }: Program, point: Iterate): number {
  return largest(
    cones.map((cone) => {
      const [slack, price] = coneParts(cone, point);
      return largest(coneProduct(slack, price).subarray(1)) / (slack[0] * price[0] + LEAST_TERMS);
    }),
  );
}

/** Those of the point that it was last taken `at`. */
export class Residuals {
  readonly dual: Float64Array;
  readonly rows: Float64Array;
  readonly bounds: Float64Array;
  /** The sizes of the terms that `dual` and `rows` are made of, added up. */
  readonly dualTerms: Float64Array;
  readonly rowTerms: Float64Array;
  /** The least complementarity that each cone is asked for. */
  floors: readonly number[] = [];
  /** The largest residual, over the terms that it is made of. */
  miss = Infinity;
  /** That, or what is left of the complementarity if it is more. */
  error = Infinity;

  /** With `isSquared`, the terms' squares are added up. */
  constructor(
    private readonly program: Program,
    private readonly limits: readonly Bound[],
    private readonly isSquared = false,
  ) {
    const { c, b } = program;
    [this.dual, this.dualTerms, this.rows, this.rowTerms, this.bounds] = [c, c, b, b, limits].map(
      ({ length }) => new Float64Array(length),
    );
  }

  at(point: Iterate): this {
    const { program, limits, dual, rows, bounds, dualTerms, rowTerms } = this;
    const { y, z, slack } = point;
    this.addUp(point);
    for (const { at, size } of program.cones) dual.fill(0, at, at + size);
    this.floors = program.cones.map(
      ({ row, size }) => CONE_ROUNDING * largest(rowTerms.subarray(row, row + size)) * y[row],
    );
    let miss = 0;
    for (let j = 0; j < z.length; j++) miss = Math.max(miss, Math.abs(dual[j]) / (dualTerms[j] + LEAST_TERMS));
    for (let i = 0; i < y.length; i++) miss = Math.max(miss, Math.abs(rows[i]) / (rowTerms[i] + LEAST_TERMS));
    for (let k = 0; k < limits.length; k++) {
      const { at, sign, level } = limits[k];
      bounds[k] = sign * (z[at] - level) - slack[k];
      miss = Math.max(miss, Math.abs(bounds[k]) / (slack[k] + Math.abs(level) + LEAST_TERMS));
    }
    const mean = meanComplementarity(program, point, this.floors);
    [this.miss, this.error] = [miss, Math.max(miss, COMPLEMENTARITY_WEIGHT * mean, misalignment(program, point))];
    return this;
  }

  private addUp({ z, y, price }: Iterate): void {
    const { c, P, curves, A, b, tether, near, give = 0 } = this.program;
    for (const sums of [this.dual, this.dualTerms, this.rowTerms]) sums.fill(0);
    for (let j = 0; j < z.length; j++) {
      this.addDual(j, c[j]);
      this.addDual(j, tether[j] * (z[j] - near[j]));
    }
    for (let i = 0; i < y.length; i++) {
      this.rows[i] = -give * y[i];
      this.addRow(i, -b[i]);
    }
    forEachEntry(P, (i, j, value) => this.addDual(i, value * z[j]));
    for (const { row, at, atom, weight, unit } of curves) {
      this.addDual(at, weight * unit * atom.slope(unit * z[at], 0) * (row === OBJECTIVE ? 1 : y[row]));
      if (row !== OBJECTIVE) this.addRow(row, weight * atom.value(unit * z[at]));
    }
    forEachEntry(A, (i, j, value) => {
      this.addRow(i, value * z[j]);
      this.addDual(j, value * y[i]);
    });
    this.limits.forEach(({ at, sign }, k) => this.addDual(at, -sign * price[k]));
  }

  private addDual(j: number, term: number): void {
    this.dual[j] += term;
    this.dualTerms[j] += this.isSquared ? term * term : Math.abs(term);
  }

  private addRow(i: number, term: number): void {
    this.rows[i] += term;
    this.rowTerms[i] += this.isSquared ? term * term : Math.abs(term);
  }
}

/** For each bound, whether it holds. Then for each cone, whether the slack is on its surface, and whether at its apex. */
export function activeAt({ cones }: Program, point: Iterate): Uint8Array {
  const ofCones = cones.flatMap((cone) => {
    const [slack, price] = coneParts(cone, point);
    const [slackRadius, priceRadius] = [slack, price].map((own) => Math.sqrt(dot(own.subarray(1), own.subarray(1))));
    return [slack[0] - slackRadius < price[0] + priceRadius, slack[0] + slackRadius < price[0] - priceRadius];
  });
  return Uint8Array.from([...Array.from(point.slack, (own, k) => own < point.price[k]), ...ofCones], Number);
}
