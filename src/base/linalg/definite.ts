import { diagonal, forEachEntry, forEachInRow, rowDot, SparseBuilder, toRows, type Sparse } from './sparse.js';
import { dot, largest } from './vector.js';

/** Relative to the matrix's norm once its diagonal is 1: a singular Gram matrix passes despite its rounding. */
export const TOLERANCE = 1e-8;
/** The sum of size^3 over the parts whose eigenvalues are computed in full. */
const DENSE_WORK = 400 ** 3;
/** Stored entries times Lanczos steps. */
const SPARSE_WORK = 3e8;
const FEWEST_STEPS = 200;

/**
 * Rows of the symmetric matrix P on which x'Px can be negative, or undefined if P is positive semidefinite.
 * The answer does not depend on the variables' units.
 */
export async function indefinitePart(P: Sparse): Promise<number[] | undefined> {
  const entries = diagonal(P);
  const negative = entries.findIndex((entry) => entry < 0);
  if (negative >= 0) return [negative];

  const roots = entries.map(Math.sqrt);
  const unit = { ...P, value: new Float64Array(P.value.length) };
  let at = 0;
  let pair: number[] | undefined;
  forEachEntry(P, (i, j, value) => {
    unit.value[at] = value / roots[i] / roots[j];
    if (Math.abs(unit.value[at++]) > 1 + 2 * TOLERANCE) pair ??= [i, j];
  });
  if (pair) return pair;

  const [sums, plainSums] = [absoluteRowSums(unit), absoluteRowSums(P)];
  const steps = Math.max(FEWEST_STEPS, SPARSE_WORK / (P.value.length + 3 * P.rows));
  let denseWork = 0;
  for (const rows of connectedParts(P)) {
    // Diagonal dominance at either scale is proof enough.
    if (rows.every((i) => sums[i] <= 2 + TOLERANCE)) continue;
    if (rows.every((i) => plainSums[i] <= (2 + TOLERANCE) * entries[i])) continue;
    const part = submatrix(unit, rows);
    const shift = TOLERANCE * largest(rows.map((i) => sums[i]));
    const dense = denseWork + rows.length ** 3 <= DENSE_WORK;
    if (dense) denseWork += rows.length ** 3;
    const bendsDown = dense ? (await lowestEigenvalue(part)) < -shift : findsNegativeCurvature(part, shift, steps);
    if (bendsDown) return rows.sort((a, b) => a - b);
  }
  return undefined;
}

/** The groups of rows that a symmetric matrix's entries link. Row 0 is in the first. */
export function connectedParts(matrix: Sparse): number[][] {
  const seen = new Uint8Array(matrix.rows);
  const parts: number[][] = [];
  for (let first = 0; first < matrix.rows; first++) {
    if (seen[first]) continue;
    seen[first] = 1;
    const part = [first];
    for (const row of part) {
      forEachInRow(matrix, row, (column) => {
        if (!seen[column]) part.push(column);
        seen[column] = 1;
      });
    }
    parts.push(part);
  }
  return parts;
}

export function absoluteRowSums(matrix: Sparse): Float64Array {
  const sums = new Float64Array(matrix.rows);
  forEachEntry(matrix, (i, _j, value) => (sums[i] += Math.abs(value)));
  return sums;
}

export function submatrix(matrix: Sparse, part: readonly number[]): Sparse {
  const position = new Map(part.map((row, i) => [row, i]));
  const builder = new SparseBuilder();
  part.forEach((row, i) => forEachInRow(matrix, row, (column, value) => builder.add(i, position.get(column)!, value)));
  return builder.build(part.length, part.length);
}

async function lowestEigenvalue(matrix: Sparse): Promise<number> {
  const { EigenvalueDecomposition } = await import('ml-matrix');
  return Math.min(...new EigenvalueDecomposition(toRows(matrix), { assumeSymmetric: true }).realEigenvalues);
}

/**
 * Lanczos on matrix + shift I, in its conjugate-gradient form: a step meets negative curvature exactly when a Ritz
 * value has turned negative. A refusal is therefore always right, but a slight fault may outlast the steps.
 */
function findsNegativeCurvature(matrix: Sparse, shift: number, steps: number): boolean {
  const size = matrix.rows;
  // A fixed start that follows no pattern a matrix is likely to have.
  const residual = Float64Array.from({ length: size }, (_, i) => (1e4 * Math.sin(i + 1)) % 1);
  const direction = residual.slice();
  const image = new Float64Array(size);
  let squares = dot(residual, residual);
  // The residual's share along a negative eigenvector never shrinks, so a vanishing residual rules one out.
  for (let step = 0; step < steps && squares > 1e-14; step++) {
    for (let i = 0; i < size; i++) image[i] = rowDot(matrix, i, direction) + shift * direction[i];
    const curvature = dot(direction, image);
    if (curvature <= 0) return true;
    for (let i = 0; i < size; i++) residual[i] -= (squares / curvature) * image[i];
    const previous = squares;
    squares = dot(residual, residual);
    for (let i = 0; i < size; i++) direction[i] = residual[i] + (squares / previous) * direction[i];
  }
  return false;
}
