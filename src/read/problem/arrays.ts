// Turns a file's vectors and matrices into the model's, checking their sizes.
import { fromRows, SparseBuilder, toRows, type Sparse } from '../../base/linalg/sparse.js';
import { filled } from '../../base/linalg/vector.js';
import { counted } from '../../base/text.js';
import { crossedIn } from '../crossed-bounds.js';
import type { BoundsSpec, MatrixSpec, VectorSpec } from '../fields.js';
import type { SourceLocation } from '../location.js';
import { FileReference, type Names, type Wanted } from '../matrix-file.js';

/** What a vector has one entry for. */
export interface Axis {
  readonly per: 'variable' | 'row of A';
  readonly size: number;
  /** What a table's labels are matched with. */
  readonly names: Names;
  /** Present for the rows of a matrix that has no labels of its own. */
  readonly variables?: readonly string[];
}

export function perVariable(names: readonly string[]): Axis {
  return { per: 'variable', size: names.length, names: [names] };
}

function readFile(file: FileReference, kind: Wanted['kind'], axis: Axis, place: SourceLocation): number[] {
  const { size, names, variables } = axis;
  return toRows(file.read({ kind, columns: size, names, variables }, place).matrix)[0];
}

export function readVector(spec: VectorSpec, axis: Axis, place: SourceLocation): Float64Array {
  if (typeof spec === 'number') return filled(axis.size, spec);
  if (spec instanceof FileReference) return Float64Array.from(readFile(spec, 'vector', axis, place));
  if (spec.length === axis.size) return Float64Array.from(spec);
  throw place.error(
    `has ${counted(spec.length, 'entry', 'entries')} but needs ${axis.size}`,
    `Give one for each ${axis.per}, or a single number for all.`,
  );
}

/** The bounds may cross. `nameOf` names an entry in the warning about that. */
export function readBounds(
  spec: { lower?: BoundsSpec; upper?: BoundsSpec },
  axis: Axis,
  nameOf: (entry: number) => string,
  place: SourceLocation,
  upperKey = 'upper',
): { lower: Float64Array; upper: Float64Array } {
  const readSide = (side: BoundsSpec, none: number, here: SourceLocation): Float64Array => {
    const listed = side instanceof FileReference ? readFile(side, 'bounds', axis, here) : side;
    const values = readVector(Array.isArray(listed) ? listed.map((x) => x ?? none) : (listed ?? none), axis, here);
    const wrong = values.indexOf(-none);
    if (wrong >= 0)
      throw here.entry(side, wrong).error(`no number meets a bound of ${-none}`, 'Write null for no bound.');
    return values;
  };
  const lower = readSide(spec.lower, -Infinity, place.at('lower'));
  const upper = readSide(spec.upper, Infinity, place.at(upperKey));
  for (const i of crossedIn({ lower, upper })) {
    const here = place.at('lower').entry(spec.lower, i);
    here.warn({ code: 'bounds-crossed', name: nameOf(i), lower: lower[i], upper: upper[i] });
  }
  return { lower, upper };
}

export interface RowHints extends Pick<Wanted, 'rows' | 'isSymmetric'> {
  /** The vectors, as written, that have an entry for each row. */
  readonly sides?: readonly unknown[];
}

/** A matrix with one column for each variable, and what its rows are called. The hints help to read a file. */
export function readMatrix(
  spec: MatrixSpec,
  variables: readonly string[],
  place: SourceLocation,
  { sides = [], ...hints }: RowHints = {},
): { matrix: Sparse; rows: Axis } {
  const columns = variables.length;
  let matrix: Sparse;
  let labels: Names = [];
  if (spec instanceof FileReference) {
    const likelyRows = sides.map(sureLength).find(Boolean);
    ({ matrix, labels } = spec.read({ kind: 'matrix', columns, names: [variables], likelyRows, ...hints }, place));
    place.reserve('nonzeros', Math.max(matrix.rows, matrix.value.length));
  } else matrix = Array.isArray(spec) ? readRows(spec, columns, place) : readEntries(spec, columns, place);

  // Where the matrix has no labels, its sides must still agree with each other.
  const ofSides = (): Names[] => sides.map((side) => (side instanceof FileReference && side.preview()?.labels) || []);
  const fits = (names: Names): boolean => names[0]?.length === matrix.rows;
  const names = labels.length > 0 ? labels : (ofSides().find(fits) ?? []);
  const isUnlabelled = labels.length === 0;
  return { matrix, rows: { per: 'row of A', size: matrix.rows, names, ...(isUnlabelled && { variables }) } };
}

function sureLength(side: unknown): number | undefined {
  if (Array.isArray(side)) return side.length;
  const preview = side instanceof FileReference ? side.preview() : undefined;
  // A leading 0 may be the heading that pandas gives a column.
  return preview?.warnings.length === 0 && preview.matrix.column[0] === 0 ? preview.matrix.columns : undefined;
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

export function readEntries(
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
