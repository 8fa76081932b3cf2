// Sums of rows in which much cancels. What rounding leaves of a 0 must not become a resistor, or sway the units.
import { forEachEntry, forEachInRow, SparseBuilder, type Sparse } from '../../base/linalg/sparse.js';

/** As a share of a sum's terms. */
const ROUNDING = 16 * Number.EPSILON;

function cleaned(sum: number, terms: number): number {
  return Math.abs(sum) > ROUNDING * terms ? sum : 0;
}

export function product(left: Sparse, right: Sparse): Sparse {
  const result = new SparseBuilder();
  const [sums, terms] = [new Float64Array(right.columns), new Float64Array(right.columns)];
  const met: number[] = [];
  for (let i = 0; i < left.rows; i++) {
    forEachInRow(left, i, (k, factor) =>
      forEachInRow(right, k, (j, value) => {
        if (terms[j] === 0) met.push(j);
        sums[j] += factor * value;
        terms[j] += Math.abs(factor * value);
      }),
    );
    for (const j of met.splice(0)) {
      result.add(i, j, cleaned(sums[j], terms[j]));
      sums[j] = terms[j] = 0;
    }
  }
  return result.build(left.rows, right.columns);
}

export function timesVector(matrix: Sparse, vector: Float64Array): Float64Array {
  const [sums, terms] = [new Float64Array(matrix.rows), new Float64Array(matrix.rows)];
  forEachEntry(matrix, (i, j, value) => {
    sums[i] += value * vector[j];
    terms[i] += Math.abs(value * vector[j]);
  });
  return sums.map((sum, i) => cleaned(sum, terms[i]));
}
