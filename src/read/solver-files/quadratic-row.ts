// One quadratic row, as a sum of squares or as a second-order cone.
import { indefinitePart } from '../../base/linalg/definite.js';
import { repairRounding } from '../../base/linalg/rounded.js';
import { forEachEntry, forEachInRow, SparseBuilder, type Sparse } from '../../base/linalg/sparse.js';
import { completeSquares, squareRoot, type SquareRoot } from '../../base/linalg/square-root.js';
import { quoted, someOf } from '../../base/text.js';
import { TextError } from '../document.js';
import { overflowIn, type Draft, type Row, type Variable } from './draft.js';

/** Relative to the row's constant: what completing a square leaves of 0. */
const ROUNDING = 1e-12;

/** x'Px + linear'x + constant <= 0 */
interface Quadratic {
  readonly P: Sparse;
  readonly linear: Float64Array;
  readonly constant: number;
}

/** f(A x - b) + linear'x + constant <= 0, where f is a weighted sum of squares, or without weights the norm. */
export interface ConvexRow {
  readonly A: Sparse;
  readonly b: Float64Array;
  readonly weight?: Float64Array;
  readonly linear: Float64Array;
  readonly constant: number;
}

/** -factor * (one variable) * (another, or the same), where neither is in any other product. */
interface Axis {
  readonly first: number;
  readonly second: number;
  readonly factor: number;
}

/** `variables` are those that the quadratic's columns stand for. */
export async function convexRow(
  quadratic: Quadratic,
  variables: readonly Variable[],
  row: Row,
  draft: Draft,
): Promise<ConvexRow> {
  const { P, linear, constant } = quadratic;
  if (![...P.value, ...linear].every(Number.isFinite)) throw overflowIn(row);
  const offset = row.products?.[0].offset ?? row.offset;
  const fault = (message: string): TextError => new TextError(offset, `the constraint ${quoted(row.name)} ${message}`);
  const named = (columns: readonly number[]): string => someOf(columns.map((j) => quoted(variables[j].name)));
  const notConvex = (columns: readonly number[], fix: string): TextError =>
    fault(`is not convex in ${named(columns)}. ${fix}`);

  async function rootOf(matrix: Sparse): Promise<SquareRoot> {
    const part = await indefinitePart(matrix);
    const repair = part && (await repairRounding(matrix));
    const root = part && !repair ? undefined : squareRoot(repair?.P ?? matrix);
    if (!root) throw notConvex(part ?? [...variables.keys()], SIGNS_FIX);
    if (repair) {
      const names = repair.rows.map((j) => variables[j].name);
      draft.warn(offset, { code: 'rounded-matrix', names, share: repair.share });
    }
    return root;
  }

  const axis = axisOf(P);
  const root = await rootOf(axis ? without(P, axis) : P);
  const completed = completeSquares(root, linear, constant);
  if (!axis) return { ...root, ...completed };

  const ends = [...new Set([axis.first, axis.second])];
  if (completed.linear.some((value) => value !== 0) || completed.constant < -ROUNDING * Math.abs(constant)) {
    throw notConvex(ends, SIGNS_FIX);
  }
  const [first, second] = [axis.first, axis.second].map((j) => signOf(variables[j]));
  if (first === 0 || second === 0) {
    const open = ends.filter((j) => signOf(variables[j]) === 0);
    throw fault(`is a cone only where ${named(open)} cannot be negative. Add a lower bound of 0 or more.`);
  }
  if (first * second * axis.factor < 0) throw notConvex(ends, SIGNS_FIX);
  return cone(root, completed.b, Math.max(completed.constant, 0), axis, [first, second]);
}

const SIGNS_FIX =
  "Check the signs: a quadratic must be convex under <= and concave under >=, or be a cone, x'x <= t^2 or x'x <= y * z.";

function signOf({ lower, upper }: Variable): number {
  return lower >= 0 ? 1 : upper <= 0 ? -1 : 0;
}

function axisOf(P: Sparse): Axis | undefined {
  const isAlone = (i: number): boolean => P.rowStart[i + 1] - P.rowStart[i] === 1;
  let axis: Axis | undefined;
  forEachEntry(P, (first, second, value) => {
    if (!isAlone(first) || !isAlone(second) || (first === second && value > 0)) return;
    axis ??= { first, second, factor: first === second ? -value : -2 * value };
  });
  return axis;
}

function without(P: Sparse, { first, second }: Axis): Sparse {
  const rest = new SparseBuilder();
  forEachEntry(P, (i, j, value) => i === first || i === second || rest.add(i, j, value));
  return rest.build(P.rows, P.columns);
}

/** With y and z at least 0, s <= y z is s + ((y - z) / 2)^2 <= ((y + z) / 2)^2. If they are one variable, y - z is 0. */
function cone(
  { A, weight }: SquareRoot,
  centre: Float64Array,
  constant: number,
  { first, second, factor }: Axis,
  signs: readonly number[],
): ConvexRow {
  const rows = new SparseBuilder();
  const b = Array.from(centre, (value, k) => {
    forEachInRow(A, k, (j, entry) => rows.add(k, j, Math.sqrt(weight[k]) * entry));
    return Math.sqrt(weight[k]) * value;
  });
  const half = Math.sqrt(Math.abs(factor)) / 2;
  if (first !== second) {
    rows.add(b.length, first, half * signs[0]);
    rows.add(b.length, second, -half * signs[1]);
    b.push(0);
  }
  if (constant > 0) b.push(-Math.sqrt(constant));
  const linear = new Float64Array(A.columns);
  linear[first] -= half * signs[0];
  linear[second] -= half * signs[1];
  return { A: rows.build(b.length, A.columns), b: Float64Array.from(b), linear, constant: 0 };
}
