// How far a point is from a program's optimality conditions.
import { forEachEntry } from '../base/linalg/sparse.js';
import { dot, largest } from '../base/linalg/vector.js';
import { coneProduct } from './cones.js';
import { coneParts, OBJECTIVE, type Bound, type Iterate, type Program } from './program.js';

export interface Residuals {
  readonly dual: Float64Array;
  readonly rows: Float64Array;
  readonly bounds: Float64Array;
  /** The sizes of the terms that `dual` and `rows` are made of, added up. */
  readonly dualTerms: Float64Array;
  readonly rowTerms: Float64Array;
  /** The least complementarity that each cone is asked for. */
  readonly floors: readonly number[];
  /** The largest of them all, each over the terms that it is made of. */
  readonly error: number;
}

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

export function residualsOf(program: Program, bounds: readonly Bound[], point: Iterate, sizeOf = Math.abs): Residuals {
  const { c, P, curves, A, b, cones, tether, near, give = 0 } = program;
  const { z, y, slack, price } = point;
  const [dual, dualTerms, rows, rowTerms] = [
    c.slice(),
    c.map(sizeOf),
    b.map((value, i) => -value - give * y[i]),
    b.map(sizeOf),
  ];
  function addDual(j: number, term: number): void {
    dual[j] += term;
    dualTerms[j] += sizeOf(term);
  }
  function addRow(i: number, j: number, term: number, slope: number): void {
    rows[i] += term;
    rowTerms[i] += sizeOf(term);
    addDual(j, slope * y[i]);
  }
  tether.forEach((weight, j) => addDual(j, weight * (z[j] - near[j])));
  forEachEntry(P, (i, j, value) => addDual(i, value * z[j]));
  for (const { row, at, atom, weight, unit } of curves) {
    const slope = weight * unit * atom.slope(unit * z[at], 0);
    if (row === OBJECTIVE) addDual(at, slope);
    else addRow(row, at, weight * atom.value(unit * z[at]), slope);
  }
  forEachEntry(A, (i, j, value) => addRow(i, j, value * z[j], value));
  bounds.forEach(({ at, sign }, k) => addDual(at, -sign * price[k]));
  for (const { at, size } of cones) dual.fill(0, at, at + size);
  const misses = slack.map((own, k) => bounds[k].sign * (z[bounds[k].at] - bounds[k].level) - own);
  const floors = cones.map(({ row, size }) => CONE_ROUNDING * largest(rowTerms.subarray(row, row + size)) * y[row]);

  const error = Math.max(
    largest(dual.map((value, j) => value / (dualTerms[j] + LEAST_TERMS))),
    largest(rows.map((value, i) => value / (rowTerms[i] + LEAST_TERMS))),
    largest(misses.map((value, k) => value / (slack[k] + Math.abs(bounds[k].level) + LEAST_TERMS))),
    COMPLEMENTARITY_WEIGHT * meanComplementarity(program, point, floors),
    misalignment(program, point),
  );
  return { dual, rows, bounds: misses, dualTerms, rowTerms, floors, error };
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
