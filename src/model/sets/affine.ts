import { fromRows, multiplyTransposed, rowDot, type Sparse } from '../../base/linalg/sparse.js';
import { dot, plus } from '../../base/linalg/vector.js';
import { byProjection, copy } from './projection.js';
import type { SetOperations } from './set.js';

/** basis x = offset, where the rows of the basis are orthonormal. */
export interface AffineSet extends SetOperations {
  readonly type: 'affine';
  readonly basis: Sparse;
  readonly offset: Float64Array;
}

/** With rows of length 1, a smaller singular value is rounding: the rows depend on each other. */
const RANK_TOLERANCE = 1e-12;
/** A smaller entry of the basis is rounding, and would cost a part in the circuit. */
const NOISE = 1e-15;

/** The set that comes nearest to `rows x = levels`. Each row has the length 1. */
export async function leastSquaresSet(rows: Float64Array[], levels: Float64Array): Promise<AffineSet> {
  const { Matrix, SingularValueDecomposition } = await import('ml-matrix');
  const svd = new SingularValueDecomposition(new Matrix(rows), { autoTranspose: true });
  const { leftSingularVectors: left, rightSingularVectors: right } = svd;
  const singular = svd.diagonal.filter((value) => value > RANK_TOLERANCE * svd.norm2);
  const basis = singular.map((_, k) => right.getColumn(k).map((entry) => (Math.abs(entry) < NOISE ? 0 : entry)));
  const offset = Float64Array.from(singular, (value, k) => dot(left.getColumn(k), levels) / value);
  return affineSet(fromRows(basis, right.rows), offset);
}

/** Moves the point that starts at x[at] along one row of the basis, until the row has the value `level`. */
function meetRow(basis: Sparse, row: number, level: number, x: Float64Array, at: number): void {
  const { rowStart, column, value } = basis;
  const from = rowStart[row];
  const to = rowStart[row + 1];
  if (to - from < basis.columns) {
    const miss = rowDot(basis, row, x, at) - level;
    for (let k = from; k < to; k++) x[at + column[k]] -= miss * value[k];
    return;
  }
  // Most rows are full, and need no look-up of their columns.
  const shift = at - from;
  let sum = 0;
  for (let k = from; k < to; k++) sum += value[k] * x[shift + k];
  const miss = sum - level;
  for (let k = from; k < to; k++) x[shift + k] -= miss * value[k];
}

export function affineSet(basis: Sparse, offset: Float64Array): AffineSet {
  const size = basis.columns;
  // The rows are orthogonal, so they can be met one after another, in place.
  const projectOnto =
    (levels: Float64Array): SetOperations['project'] =>
    (x, out, at) => {
      copy(x, out, at, size);
      for (let row = 0; row < basis.rows; row++) meetRow(basis, row, levels[row], out, at);
    };
  return {
    type: 'affine',
    basis,
    offset,
    ...byProjection(size, projectOnto(offset)),
    interior: (_unit, out, at) => out.set(multiplyTransposed(basis, offset), at),
    shifted: (by) =>
      affineSet(
        basis,
        offset.map((level, row) => plus(level, -rowDot(basis, row, by))),
      ),
    projectRay: projectOnto(new Float64Array(basis.rows)),
  };
}
