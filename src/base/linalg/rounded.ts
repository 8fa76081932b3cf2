// A singular covariance or Gram matrix is usually indefinite once its entries have been rounded.
import { connectedParts, indefinitePart, submatrix } from './definite.js';
import { diagonal, forEachEntry, SparseBuilder, type Sparse } from './sparse.js';

/** Of a diagonal entry. Single precision leaves this much, however many digits are printed. */
const ALWAYS_ROUNDING = 1e-5;
/** Of a diagonal entry. More is a fault in the data, however few digits they have. */
const MOST_ROUNDING = 0.01;
/** An error of a full half digit in every entry is a tie, which is no accident. */
const SHORT_OF_A_TIE = 0.99;
/** Whole numbers are exact, unless all are whole and have this many digits. */
const DIGITS_OF_ROUNDED_WHOLES = 4;
const HALVINGS = 6;

export interface Repair {
  readonly P: Sparse;
  /** The rows whose diagonal entry was raised, and the most that one was, as a share of it. */
  readonly rows: readonly number[];
  readonly share: number;
}

/** Raises the diagonal of a symmetric P until it is semidefinite; undefined if rounding cannot explain that much. */
export async function repairRounding(P: Sparse): Promise<Repair | undefined> {
  const entries = diagonal(P);
  const raise = new Float64Array(P.rows);
  const allowed = roundingInRows(P).map(
    (error, i) => SHORT_OF_A_TIE * Math.min(Math.max(error, ALWAYS_ROUNDING * entries[i]), MOST_ROUNDING * entries[i]),
  );
  for (const rows of connectedParts(P)) {
    const part = submatrix(P, rows);
    const suffices = async (fraction: number): Promise<boolean> =>
      !(await indefinitePart(plusDiagonal(part, (k) => fraction * allowed[rows[k]])));
    if (await suffices(0)) continue;
    if (!(await suffices(1))) return undefined;
    let fraction = 1;
    for (let step = 0; step < HALVINGS && (await suffices(fraction / 2)); step++) fraction /= 2;
    for (const i of rows) raise[i] = fraction * allowed[i];
  }
  const rows = [...raise.keys()].filter((i) => raise[i] > 0);
  const share = rows.reduce((most, i) => Math.max(most, raise[i] / entries[i]), 0);
  return { P: plusDiagonal(P, (i) => raise[i]), rows, share };
}

export function plusDiagonal(matrix: Sparse, entry: (row: number) => number): Sparse {
  const sum = new SparseBuilder();
  sum.addBlock(0, 0, matrix);
  for (let i = 0; i < matrix.rows; i++) sum.add(i, i, entry(i));
  return sum.build(matrix.rows, matrix.columns);
}

/** The most that rounding can have moved each row's entries, added up. It moves no eigenvalue by more. */
function roundingInRows(P: Sparse): Float64Array {
  const allLongWholes =
    P.value.every(Number.isInteger) && P.value.some((value) => digitsOf(value).count >= DIGITS_OF_ROUNDED_WHOLES);
  // Between x'Px and x'Px / 2, the rounded numbers may since have been doubled or halved.
  const errors = [1, 2, 0.5].map((factor) => roundingError(P.value, factor));
  const sums = new Float64Array(P.rows);
  forEachEntry(P, (i, _j, value) => {
    if (allLongWholes || !Number.isInteger(value)) sums[i] += Math.max(...errors.map((error) => error(value)));
  });
  return sums;
}

/** Half of the last digit, if `factor` times the values were rounded to one number of decimals or of digits. */
function roundingError(values: Float64Array, factor: number): (value: number) => number {
  let [mostDigits, lastPlace] = [0, Infinity];
  for (const value of values) {
    const { count, exponent } = digitsOf(factor * value);
    mostDigits = Math.max(mostDigits, count);
    lastPlace = Math.min(lastPlace, exponent - count + 1);
  }
  return (value) => 10 ** Math.max(lastPlace, digitsOf(factor * value).exponent - mostDigits + 1) / 2 / factor;
}

function digitsOf(value: number): { count: number; exponent: number } {
  const [mantissa, exponent] = Math.min(Math.abs(value), Number.MAX_VALUE).toExponential().split('e');
  return { count: mantissa.replace('.', '').length, exponent: Number(exponent) };
}
