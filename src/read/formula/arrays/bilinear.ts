import { forEachEntry, forEachInRow, SparseBuilder, transpose, type Sparse } from '../../../base/linalg/sparse.js';
import { squareRoot } from '../../../base/linalg/square-root.js';
import { areEqual } from '../scalars/affine.js';
import { add, constantForm, emptyForm, hasVariables, termCount, type Form } from '../scalars/form.js';
import { square } from '../scalars/power.js';
import { product } from '../scalars/product.js';
import { spend, type Site } from '../site.js';
import { entriesOf, sizeOf, sparseOf, type Value } from './value.js';

/** Of an entry such as x - p, with its constant. */
const TERMS_OF_A_SHORT_ENTRY = 3;

/** x'Py for two vectors, as products of their own entries, which keeps the centre of (x - c)'P(x - c) in them. */
export function bilinear(x: Value, P: Value, y: Value, site: Site): Form {
  const [lefts, others] = [entriesOf(x, site), entriesOf(y, site)];
  const isSame = (a: Form, b: Form): boolean => a.pieces.length + b.pieces.length === 0 && areEqual(a, b);
  const isQuadratic = x === y || (lefts.length === others.length && lefts.every((left, i) => isSame(left, others[i])));
  const rights = isQuadratic ? undefined : others;
  const written = sparseOf(P, site);
  const numbers = written && isQuadratic ? symmetrised(written) : written;
  const squares = numbers && !rights && overLongEntries(lefts, numbers, site);
  if (squares) return squares;
  const sum = emptyForm();
  function addTerm(i: number, j: number, weight: Form): void {
    const term = !rights && i === j ? [square(lefts[i], site)] : [lefts[i], (rights ?? lefts)[j]];
    add(sum, product([...term, weight], site));
  }
  spend(site, numbers?.value.length ?? sizeOf(P));
  if (numbers && isQuadratic)
    forEachEntry(numbers, (i, j, value) => i <= j && addTerm(i, j, constantForm(i < j ? 2 * value : value)));
  else if (numbers) forEachEntry(numbers, (i, j, value) => addTerm(i, j, constantForm(value)));
  else entriesOf(P, site).forEach((weight, k) => addTerm(Math.floor(k / P.columns), k % P.columns, weight));
  return sum;
}

function symmetrised(P: Sparse): Sparse {
  const sum = new SparseBuilder();
  sum.addBlock(0, 0, P, 0.5);
  sum.addBlock(0, 0, transpose(P), 0.5);
  return sum.build(P.rows, P.rows);
}

/** Where the entries are sums, a semidefinite P is factorised, since multiplying them out pair by pair takes far more. */
function overLongEntries(x: readonly Form[], P: Sparse, site: Site): Form | undefined {
  if (!x.some(hasVariables) || x.every((entry) => termCount(entry) <= TERMS_OF_A_SHORT_ENTRY)) return undefined;
  const root = squareRoot(P);
  if (!root) return undefined;
  spend(
    site,
    root.A.column.reduce((count, j) => count + termCount(x[j]), 0),
  );
  const sum = emptyForm();
  root.weight.forEach((weight, k) => {
    const row = emptyForm();
    forEachInRow(root.A, k, (j, value) => add(row, x[j], value));
    add(sum, square(row, site), weight);
  });
  return sum;
}
