// The functions of whole arrays.
import { SparseBuilder } from '../../../base/linalg/sparse.js';
import { ATOMS } from '../../../model/atoms/index.js';
import { applied } from '../scalars/composition.js';
import { constantForm, difference, isConstant, sumOf, type Form } from '../scalars/form.js';
import { largestAbsolute } from '../scalars/functions.js';
import { norm, square } from '../scalars/power.js';
import { product } from '../scalars/product.js';
import { refusal, spend, type Site } from '../site.js';
import { bilinear } from './bilinear.js';
import { reshaped } from './layout.js';
import { matrixProduct } from './products.js';
import {
  checkSize,
  computed,
  entriesOf,
  entrywise,
  holdsVariables,
  isScalar,
  isVector,
  numberIn,
  sameShape,
  scalarIn,
  shapeText,
  sizeOf,
  sparseValue,
  transposed,
  view,
  wholeOf,
  type Shape,
  type Value,
} from './value.js';

const ONE_BY_ONE: Shape = { rows: 1, columns: 1 };

export type Reduction = (entries: Form[], site: Site) => Form;

/** Over all entries, or down each column (1) or along each row (2). */
export function reduced(array: Value, reduce: Reduction, site: Site, dimension?: Value): Value {
  if (!dimension) return computed(ONE_BY_ONE, site, () => reduce(entriesOf(array, site), site));
  return alongColumns(array, dimension, site, (own) => {
    const entries = entriesOf(transposed(own), site);
    const columnAt = (j: number): Form[] => entries.slice(j * own.rows, (j + 1) * own.rows);
    return computed({ rows: 1, columns: own.columns }, site, (j, here) => reduce(columnAt(j), here));
  });
}

/** Applies what works down the columns in the dimension that is given, or else in the first that is longer than 1. */
function alongColumns(array: Value, dimension: Value | undefined, site: Site, apply: (array: Value) => Value): Value {
  const chosen = dimension ? dimensionIn(dimension, site) : array.rows === 1 && array.columns > 1 ? 2 : 1;
  return chosen === 1 ? apply(array) : transposed(apply(transposed(array)));
}

export function dimensionIn(value: Value, site: Site): number {
  const dimension = wholeOf(value, site, 'a dimension');
  if (dimension === 1 || dimension === 2) return dimension;
  throw refusal(site, `has a dimension of ${dimension}`, 'Write 1 to go down the columns, or 2 to go along the rows.');
}

export function countIn(value: Value, site: Site): number {
  const count = wholeOf(value, site, 'a count');
  if (count >= 0) return count;
  throw refusal(site, `has a count of ${count}`, 'Make it 0 or more.');
}

export function sumOfSquares(array: Value, site: Site): Value {
  return reduced(
    entrywise([array], site, ([entry], own) => square(entry, own)),
    sumOf,
    site,
  );
}

export function dot([a, b]: Value[], site: Site): Value {
  if (!sameShape(a, b) && !(isVector(a) && isVector(b) && sizeOf(a) === sizeOf(b))) {
    throw refusal(site, `multiplies ${shapeText(a)} and ${shapeText(b)}`, 'Give it two vectors of one length.');
  }
  if (!isVector(a))
    return reduced(
      entrywise([a, b], site, (pair, own) => product(pair, own)),
      sumOf,
      site,
    );
  return matrixProduct(a.rows === 1 ? a : transposed(a), b.columns === 1 ? b : transposed(b), site);
}

export function quadraticForm([x, P]: Value[], site: Site): Value {
  if (!isVector(x) || P.rows !== sizeOf(x) || P.columns !== sizeOf(x)) {
    const fix = 'Give it a vector, and a square matrix with a row for each entry.';
    throw refusal(site, `has ${shapeText(x)} and ${shapeText(P)}`, fix);
  }
  return computed(ONE_BY_ONE, site, () => bilinear(x, P, x, site));
}

export function normOf([x, order]: Value[], site: Site, word?: string): Value {
  if (word !== 'fro' && !isVector(x)) {
    const fix = 'Write norm(X, fro) for the root of the sum of its squares, or norm(vec(X), p) to take it as a vector.';
    throw refusal(site, `is a norm of ${shapeText(x)}, which could mean several things`, fix);
  }
  const p = word === 'inf' ? Infinity : order ? numberIn(scalarIn(order, site, 'an order'), site, 'an order') : 2;
  if (p === 1)
    return reduced(
      entrywise([x], site, ([entry], own) => applied(ATOMS.l1, entry, own)),
      sumOf,
      site,
    );
  if (p === 2 || p === Infinity) return reduced(x, p === 2 ? norm : largestAbsolute, site);
  if (p > 1 && entriesOf(x, site).every(isConstant)) {
    const sum = entriesOf(x, site).reduce((all, { constant }) => all + Math.abs(constant) ** p, 0);
    return computed(ONE_BY_ONE, site, () => constantForm(sum ** (1 / p)));
  }
  throw refusal(site, `is a norm of order ${p}`, 'Use 1, 2 or inf, or write sum(abs(x).^p) for its p-th power.');
}

export function quadraticOverLinear([x, divisor]: Value[], site: Site): Value {
  if (!isScalar(divisor) || holdsVariables(divisor)) {
    throw refusal(site, 'has a divisor that is not a number or an input', 'Make it one.');
  }
  return entrywise([sumOfSquares(x, site), divisor], site, (pair, own) => product(pair, own, ['/']));
}

export function differences([array, order, dimension]: Value[], site: Site): Value {
  return alongColumns(array, dimension, site, (first) => {
    let own = first;
    for (let left = order ? countIn(order, site) : 1; left > 0 && sizeOf(own) > 0; left--) {
      const { rows, columns, entry } = own;
      own = computed({ rows: rows - 1, columns }, site, (k) => difference(entry(k + columns), entry(k)));
    }
    return own;
  });
}

export function runningSums([array, dimension]: Value[], site: Site): Value {
  return alongColumns(array, dimension, site, (own) => {
    if (holdsVariables(own)) spend(site, (sizeOf(own) * own.rows) / 2);
    const sums: Form[] = [];
    return computed(
      own,
      site,
      (k) => (sums[k] = k < own.columns ? own.entry(k) : sumOf([sums[k - own.columns], own.entry(k)])),
    );
  });
}

/** The diagonal of a matrix, or the matrix that has a vector as its diagonal. */
export function diagonalOf(array: Value, site: Site): Value {
  if (!isVector(array)) {
    return view({ rows: Math.min(array.rows, array.columns), columns: 1 }, (i) => array.entry(i * array.columns + i));
  }
  const entries = entriesOf(array, site);
  const shape = { rows: entries.length, columns: entries.length };
  if (entries.every(isConstant)) {
    const builder = new SparseBuilder();
    entries.forEach(({ constant }, i) => builder.add(i, i, constant));
    return sparseValue(builder.build(shape.rows, shape.columns));
  }
  checkSize(shape, site);
  return view(shape, (i, j) => (i === j ? entries[i] : constantForm(0)));
}

export function trace(array: Value, site: Site): Value {
  if (array.rows === array.columns) return reduced(diagonalOf(array, site), sumOf, site);
  throw refusal(site, `is the trace of ${shapeText(array)}`, 'Give it a square matrix.');
}

/** A column of n, or m by n. */
export function filledWith(number: number, [rows, columns]: Value[], site: Site): Value {
  const shape = { rows: countIn(rows, site), columns: columns ? countIn(columns, site) : 1 };
  if (number === 0) {
    checkSize({ rows: Math.max(shape.rows, shape.columns), columns: 1 }, site);
    spend(site, shape.rows);
    return sparseValue(new SparseBuilder().build(shape.rows, shape.columns));
  }
  checkSize(shape, site);
  return view(shape, () => constantForm(number));
}

export function repeated([array, down, across]: Value[], site: Site): Value {
  const { rows, columns } = array;
  const shape = { rows: rows * countIn(down, site), columns: columns * countIn(across, site) };
  checkSize(shape, site);
  return view(shape, (i, j) => array.entry((i % rows) * columns + (j % columns)));
}

export function asColumn(array: Value, site: Site): Value {
  return reshaped(array, sizeOf(array), 1, site);
}
