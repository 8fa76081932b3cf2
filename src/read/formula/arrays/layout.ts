// Picks entries out of arrays, and puts arrays together.
import { forEachInRow, SparseBuilder } from '../../../base/linalg/sparse.js';
import { counted } from '../../../base/text.js';
import { LIMITS } from '../../limits.js';
import { constantForm } from '../scalars/form.js';
import { refusal, spend, type Site } from '../site.js';
import {
  checkSize,
  entriesOf,
  isVector,
  scalar,
  shapeText,
  sizeOf,
  sparseValue,
  transposed,
  view,
  wholeIn,
  type Value,
} from './value.js';

/** The whole numbers from `from` to `to`, as a column. */
export function rangeValue(from: number, to: number, site: Site): Value {
  const shape = { rows: Math.max(0, to - from + 1), columns: 1 };
  if (shape.rows > LIMITS.arrayEntries) {
    throw refusal(site, `is a range over the limit of ${counted(LIMITS.arrayEntries, 'number')}`, 'Make it shorter.');
  }
  return { ...shape, entry: (index) => constantForm(from + index), isList: true };
}

interface Picked {
  readonly count: number;
  at(position: number): number;
}

/** An index of undefined takes all. */
export function indexed(array: Value, indices: readonly (Value | undefined)[], site: Site): Value {
  const { rows, columns, sparse } = array;
  if (indices.length > 2 || (indices.length === 1 && !isVector(array))) {
    const fault = `has ${indices.length === 1 ? 'one index' : `${indices.length} indices`} for ${shapeText(array)}`;
    throw refusal(site, fault, isVector(array) ? 'Give it one.' : 'Give a row and a column, as in X[i, j] or X[i, :].');
  }
  function picked(index: Value | undefined, size: number, axis: string): Picked {
    if (!index) return { count: size, at: (position) => position };
    if (!isVector(index))
      throw refusal(site, `has ${shapeText(index)} as an index`, 'Use a number, a range or a list.');
    const places = entriesOf(index, site).map((entry) => wholeIn(entry, site, 'an index') - 1);
    const outside = places.find((place) => place < 0 || place >= size);
    if (outside === undefined) return { count: places.length, at: (position) => places[position] };
    throw refusal(site, `asks for ${axis} ${outside + 1} of ${shapeText(array)}`, `Keep the index from 1 to ${size}.`);
  }
  const only: Picked = { count: 1, at: () => 0 };
  let [down, across] = [only, only];
  if (indices.length === 2) [down, across] = [picked(indices[0], rows, 'row'), picked(indices[1], columns, 'column')];
  else if (columns === 1) down = picked(indices[0], rows, 'entry');
  else across = picked(indices[0], columns, 'entry');

  const shape = { rows: down.count, columns: across.count };
  if (sizeOf(shape) === 1) return scalar(array.entry(down.at(0) * columns + across.at(0)));
  // Whole rows and columns of a sparse matrix stay sparse.
  if (sparse && indices.length === 2 && !indices[1]) {
    const builder = new SparseBuilder();
    for (let i = 0; i < down.count; i++) {
      spend(site, sparse.rowStart[down.at(i) + 1] - sparse.rowStart[down.at(i)]);
      forEachInRow(sparse, down.at(i), (j, value) => builder.add(i, j, value));
    }
    return sparseValue(builder.build(down.count, columns));
  }
  checkSize(shape, site);
  return view(shape, (i, j) => array.entry(down.at(i) * columns + across.at(j)));
}

export function stackedDown(parts: readonly Value[], site: Site, isTurned = false): Value {
  const filled = parts.filter((part) => sizeOf(part) > 0);
  // Beside a column or a scalar, a list is a column too.
  const columns = (filled.find(({ isList }) => !isList) ?? filled[0])?.columns ?? 1;
  const fitted = filled.map((part) =>
    part.isList && part.columns !== columns && part.rows === columns ? transposed(part) : part,
  );
  const odd = fitted.find((part) => part.columns !== columns);
  if (odd) {
    const [one, other] = [fitted.find((part) => part.columns === columns)!, odd].map((part) =>
      shapeText(isTurned ? transposed(part) : part),
    );
    const fix = isTurned ? 'Give them as many rows, or stack them with ";".' : 'Give them as many columns.';
    throw refusal(site, `puts ${one} ${isTurned ? 'beside' : 'above'} ${other}`, fix);
  }
  const shape = { rows: fitted.reduce((sum, { rows }) => sum + rows, 0), columns };
  if (fitted.length > 0 && fitted.every(({ sparse }) => sparse)) {
    checkSize({ rows: shape.rows, columns: 1 }, site);
    const builder = new SparseBuilder();
    let row = 0;
    for (const { sparse, rows } of fitted) {
      spend(site, rows + sparse!.value.length);
      builder.addBlock((row += rows) - rows, 0, sparse!);
    }
    return sparseValue(builder.build(shape.rows, columns));
  }
  checkSize(shape, site);
  const entries = fitted.flatMap((part) => entriesOf(part, site));
  return { ...shape, entry: (index) => entries[index] };
}

export function stackedAcross(parts: readonly Value[], site: Site): Value {
  return parts.length === 1 ? parts[0] : transposed(stackedDown(parts.map(transposed), site, true));
}

/** Column by column, as in MATLAB and CVXPY. */
export function reshaped(array: Value, rows: number, columns: number, site: Site): Value {
  const shape = { rows, columns };
  if (sizeOf(shape) !== sizeOf(array)) {
    throw refusal(site, `turns ${shapeText(array)} into ${shapeText(shape)}`, 'Keep the number of entries.');
  }
  checkSize(shape, site);
  const byColumns = transposed(array);
  return view(shape, (i, j) => byColumns.entry(j * rows + i));
}
