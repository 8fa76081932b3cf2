// A semidefinite quadratic form as a sum of squares, by Cholesky's method with pivoting.
import { InputError } from '../errors.js';
import { absoluteRowSums, connectedParts, submatrix, TOLERANCE } from './definite.js';
import { minimumDegreeOrder } from './ordering.js';
import { plusDiagonal } from './rounded.js';
import { diagonal, forEachEntry, forEachInRow, SparseBuilder, type Sparse } from './sparse.js';
import { largest } from './vector.js';

/** Once the diagonal is 1, an entry below this is what rounding has left of 0. */
const ROUNDING = 1e-12;
/** The least share of its row's largest entry that a pivot must be. A smaller one would magnify the rounding. */
const PIVOT_SHARE = 0.25;
const ORDERING_WORK = 1e8;
const FACTOR_WORK = 1e10;

/** x'Px is the sum over k of weight[k] * (row k of A times x)^2. There is one row for each unit of P's rank. */
export interface SquareRoot {
  readonly A: Sparse;
  /** All positive. */
  readonly weight: Float64Array;
  /** The column at which each row is 1, and every later row 0. */
  readonly pivot: Int32Array;
}

interface Square {
  readonly pivot: number;
  readonly weight: number;
  /** Without the pivot. */
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/**
 * Of a symmetric P; undefined if it is indefinite by more than `indefinitePart` lets pass. The rank that is found does
 * not depend on the variables' units.
 */
export function squareRoot(P: Sparse): SquareRoot | undefined {
  const entries = diagonal(P);
  const roots = entries.map(Math.sqrt);
  const unit = { ...P, value: new Float64Array(P.value.length) };
  let at = 0;
  forEachEntry(P, (i, j, value) => (unit.value[at++] = value / roots[i] / roots[j]));
  if (!unit.value.every(Number.isFinite)) return undefined;

  const A = new SparseBuilder();
  const [weights, pivots]: number[][] = [[], []];
  for (const rows of connectedParts(P)) {
    if (entries[rows[0]] === 0) continue;
    const squares = rows.length === 1 ? [ALONE] : squaresOfPart(submatrix(unit, rows));
    if (!squares) return undefined;
    for (const { pivot, weight, columns, values } of squares) {
      const [k, own] = [pivots.length, rows[pivot]];
      A.add(k, own, 1);
      columns.forEach((j, n) => A.add(k, rows[j], (values[n] * roots[rows[j]]) / roots[own]));
      pivots.push(own);
      weights.push(weight * entries[own]);
    }
  }
  return { A: A.build(pivots.length, P.columns), weight: Float64Array.from(weights), pivot: Int32Array.from(pivots) };
}

const ALONE: Square = { pivot: 0, weight: 1, columns: new Int32Array(), values: new Float64Array() };

function squaresOfPart(part: Sparse): Square[] | undefined {
  const order = minimumDegreeOrder(part, ORDERING_WORK) ?? tooDense(part);
  const shift = TOLERANCE * largest(absoluteRowSums(part));
  const raised = (): Sparse => plusDiagonal(part, () => shift);
  // Elimination can magnify a fault that is within the tolerance. The raised matrix has none.
  return eliminate(part, order, shift) ?? eliminate(raised(), order, shift);
}

/** Follows `order` wherever its pivot is large enough. Undefined if an entry above `allowed` would be left over. */
function eliminate(matrix: Sparse, order: Int32Array, allowed: number): Square[] | undefined {
  const squares: Square[] = [];
  const usedBy = Array.from(order, (): { square: Square; value: number }[] => []);
  const [isDone, isListed] = [new Uint8Array(order.length), new Uint8Array(order.length)];
  const dense = new Float64Array(order.length);
  let work = 0;

  /** One row of what the squares so far leave of the matrix, over its diagonal entry. */
  function remainder(pivot: number): Square & { readonly most: number; readonly mostAt: number } {
    const listed: number[] = [];
    const add = (j: number, value: number): void => {
      if (isDone[j]) return;
      if (!isListed[j]) listed.push(j);
      isListed[j] = 1;
      dense[j] += value;
    };
    forEachInRow(matrix, pivot, add);
    for (const { square, value } of usedBy[pivot]) {
      const { columns, values, weight } = square;
      for (let n = 0; n < columns.length; n++) add(columns[n], -weight * value * values[n]);
      if ((work += columns.length) > FACTOR_WORK) tooDense(matrix);
    }
    const weight = dense[pivot];
    const columns = Int32Array.from(listed.filter((j) => j !== pivot && Math.abs(dense[j]) > Number.EPSILON));
    const values = Float64Array.from(columns, (j) => dense[j] / weight);
    let [most, mostAt] = [0, pivot];
    for (const j of columns) if (Math.abs(dense[j]) > most) [most, mostAt] = [Math.abs(dense[j]), j];
    for (const j of listed) dense[j] = isListed[j] = 0;
    return { pivot, weight, columns, values, most, mostAt };
  }

  for (const next of order) {
    while (!isDone[next]) {
      let row = remainder(next);
      // In a semidefinite matrix, an entry that outweighs one of its two diagonal entries is outweighed by the other.
      while (row.most > ROUNDING && row.weight < PIVOT_SHARE * row.most) {
        const other = remainder(row.mostAt);
        if (other.weight < row.most) break;
        row = other;
      }
      isDone[row.pivot] = 1;
      if (row.weight > ROUNDING && row.weight >= PIVOT_SHARE * row.most) {
        const square = row;
        squares.push(square);
        square.columns.forEach((j, n) => usedBy[j].push({ square, value: square.values[n] }));
      } else if (Math.max(-row.weight, row.most) > allowed) return undefined;
    }
  }
  return squares;
}

function tooDense({ rows }: Sparse): never {
  throw new InputError(
    `A quadratic form links ${rows} variables too densely to be factorised. Write it as a sum of squares.`,
  );
}

/** The sum over k of weight[k] * (row k of A times x, less b[k])^2, plus linear'x, plus constant. */
export interface CompletedSquares {
  readonly b: Float64Array;
  readonly linear: Float64Array;
  readonly constant: number;
}

/**
 * x'Px + linear'x + constant, with as much of the linear part inside the squares as lies in P's range. About a far
 * centre, that saves large terms from cancelling. Where it would enlarge the constant it would cause the same, as in
 * 1e-12 x^2 + x - 1, and so b stays 0.
 */
export function completeSquares(
  { A, weight, pivot }: SquareRoot,
  linear: Float64Array,
  constant: number,
): CompletedSquares {
  const [b, rest, sizes] = [new Float64Array(A.rows), linear.slice(), linear.map(Math.abs)];
  let taken = 0;
  for (let k = 0; k < A.rows; k++) {
    const along = rest[pivot[k]];
    if (along === 0) continue;
    b[k] = -along / (2 * weight[k]);
    taken += weight[k] * b[k] ** 2;
    forEachInRow(A, k, (j, value) => {
      sizes[j] += Math.abs(along * value);
      rest[j] -= along * value;
      if (Math.abs(rest[j]) <= ROUNDING * sizes[j]) rest[j] = 0;
    });
  }
  if (Math.abs(constant - taken) <= Math.abs(constant)) return { b, linear: rest, constant: constant - taken };
  return { b: b.fill(0), linear, constant };
}
