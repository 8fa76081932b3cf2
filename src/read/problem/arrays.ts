// Turns a file's vectors and matrices into the model's, checking their sizes.
import { fromRows, SparseBuilder, toRows, type Sparse } from '../../base/linalg/sparse.js';
import { filled } from '../../base/linalg/vector.js';
import { counted } from '../../base/text.js';
import type { BoundsSpec, MatrixSpec, VectorSpec } from '../fields.js';
import type { SourceLocation } from '../location.js';
import { FileReference } from '../matrix-file.js';

/** What a vector has one entry for. */
type Per = 'variable' | 'row of A';

export function readVector(spec: VectorSpec, size: number, per: Per, place: SourceLocation): Float64Array {
  if (typeof spec === 'number') return filled(size, spec);
  if (spec instanceof FileReference) return Float64Array.from(toRows(spec.read({ kind: 'vector', columns: size }))[0]);
  if (spec.length === size) return Float64Array.from(spec);
  throw place.error(
    `has ${counted(spec.length, 'entry', 'entries')} but needs ${size}`,
    `Give one for each ${per}, or a single number for all.`,
  );
}

export function readBounds(
  spec: { lower?: BoundsSpec; upper?: BoundsSpec },
  size: number,
  per: Per,
  place: SourceLocation,
  upperKey = 'upper',
): { lower: Float64Array; upper: Float64Array } {
  const readSide = (side: BoundsSpec, none: number, here: SourceLocation): Float64Array => {
    const listed = side instanceof FileReference ? toRows(side.read({ kind: 'bounds', columns: size }))[0] : side;
    const values = readVector(Array.isArray(listed) ? listed.map((x) => x ?? none) : (listed ?? none), size, per, here);
    const wrong = values.indexOf(-none);
    if (wrong >= 0)
      throw here.entry(side, wrong).error(`no number meets a bound of ${-none}`, 'Write null for no bound.');
    return values;
  };
  const lower = readSide(spec.lower, -Infinity, place.at('lower'));
  const upper = readSide(spec.upper, Infinity, place.at(upperKey));
  const crossed = lower.findIndex((least, i) => least > upper[i]);
  if (crossed < 0) return { lower, upper };
  const fault = `the lower bound ${lower[crossed]} is above the upper bound ${upper[crossed]}, which leaves no point`;
  throw place.at('lower').entry(spec.lower, crossed).error(fault, 'Swap or widen the bounds.');
}

/** A matrix with one column for each variable. `rows`, where it is known, helps to read a file. */
export function readMatrix(spec: MatrixSpec, columns: number, place: SourceLocation, rows?: number): Sparse {
  if (Array.isArray(spec)) return readRows(spec, columns, place);
  if (!(spec instanceof FileReference)) return readEntries(spec, columns, place);
  const matrix = spec.read({ kind: 'matrix', columns, rows });
  place.reserve('nonzeros', Math.max(matrix.rows, matrix.value.length));
  return matrix;
}

function readRows(rows: number[][], columns: number, place: SourceLocation): Sparse {
  let nonzeros = 0;
  rows.forEach((row, i) => {
    if (row.length !== columns) {
      const fault = `this row has ${counted(row.length, 'entry', 'entries')} but needs ${columns}`;
      throw place.at(i).error(fault, 'Give every row one entry for each variable.');
    }
    for (const value of row) if (value !== 0) nonzeros++;
  });
  place.reserve('nonzeros', Math.max(rows.length, nonzeros));
  return fromRows(rows, columns);
}

function readEntries(
  { shape, entries }: Extract<MatrixSpec, { entries: unknown; shape: unknown }>,
  columns: number,
  place: SourceLocation,
): Sparse {
  const rows = shape[0];
  if (shape[1] !== columns) {
    const fault = `the matrix has ${counted(shape[1], 'column')} but needs ${columns}`;
    throw place.at('shape', 1).error(fault, 'Give it one column for each variable.');
  }
  place.reserve('nonzeros', Math.max(rows, entries.length));
  const builder = new SparseBuilder();
  entries.forEach(([i, j, value], k) => {
    if (i > rows || j > columns) {
      const fault = `row ${i}, column ${j} is outside the ${rows} by ${columns} matrix`;
      throw place.at('entries', k).error(fault, 'Correct the entry or the shape; both count from 1.');
    }
    builder.add(i - 1, j - 1, value);
  });
  const matrix = builder.build(rows, columns);
  return { ...matrix, value: scaled(matrix.value, 1, place) };
}

/** `factor` times the values, which must stay finite. */
export function scaled(values: Float64Array, factor: number, place: SourceLocation): Float64Array {
  // Adding 0 turns -0 into 0.
  const products = values.map((value) => factor * value + 0);
  if (products.every(Number.isFinite)) return products;
  throw place.error('the numbers here overflow when combined', 'Use units that bring them nearer to 1.');
}

export function scaledMatrix(matrix: Sparse, factor: number, place: SourceLocation): Sparse {
  const value = scaled(matrix.value, factor, place);
  if (!value.includes(0)) return { ...matrix, value };
  const withoutZeros = new SparseBuilder();
  withoutZeros.addBlock(0, 0, matrix, factor);
  return withoutZeros.build(matrix.rows, matrix.columns);
}
