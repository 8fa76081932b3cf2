// Finds the numbers in a table, below its titles and headings and beside its labels.
import { counted, quoted } from '../../base/text.js';
import { TextError } from '../document.js';
import type { Wanted } from '../matrix-file.js';
import { FinalError, type Row } from './cells.js';
import { isNumber, isWord } from './numbers.js';

export const IF_HEADING = 'If this line is a title or heading, start it with #.';

/** The rows of numbers, without their labels, all of one length. */
export function dataRows(table: Row[], wanted: Wanted): Row[] {
  const margin = table.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  if (!table.some(({ cells }) => cells.some(isNumber))) {
    throw new TextError(0, 'there are no numbers here. Write one row of the matrix on each line.');
  }
  const rows = table.map((row) => from(row, margin));
  if (hasCountedAxes(rows, wanted)) return sameLength(rows.slice(1).map((row) => from(row, 1)));

  const model = rows[rows.length - 1].cells;
  const rowsAreKnown = wanted.kind !== 'matrix' || wanted.rows !== undefined;
  let first = rows.findIndex(({ cells }) => !isHeading(cells, model, rowsAreKnown));
  // Below a full heading, a label that lacks its numbers is a row of data.
  const full = rows.findIndex(({ cells }) => cells.length === model.length);
  while (isWord(model[0]) && first > full + 1 && lacksNumbers(rows[first - 1].cells, model)) first--;
  const body = rows.slice(first);
  const heading = rows[first - 1]?.cells;
  const bare = body.find(({ cells }) => cells.length === 1 && model.length > 1 && isWord(model[0]));
  if (bare) throw new TextError(bare.offsets[0], `this row has no numbers. Fill every empty cell. ${IF_HEADING}`);
  const labelled = body.every(({ cells }) => cells.length > 1 && !isNumber(cells[0])) && body.some(startsWithWord);
  const data = sameLength(labelled || hasRowNumbers(body, heading, wanted) ? body.map((row) => from(row, 1)) : body);
  if (heading) checkOrder(heading.slice(-data[0].cells.length), rows[first - 1], wanted);
  if (labelled && wanted.kind !== 'matrix')
    checkOrder(
      body.map(({ cells }) => cells[0]),
      body[0],
      wanted,
    );
  if (!rowsAreKnown && !heading && looksLikeNumberedHeading(data)) {
    const fix = 'Start the line with # if it is a heading; if it is data, write its numbers with decimals.';
    throw new TextError(data[0].offsets[0], `this row counts up like a heading, so it is ambiguous. ${fix}`);
  }
  return data;
}

/** Drops the columns of remarks to the right of every number. */
export function withoutRemarks(rows: Row[]): Row[] {
  const last = rows.at(-1)?.cells ?? [];
  let width = last.length;
  while (width > 0 && !isNumber(last[width - 1])) width--;
  const onlyRemarks = ({ cells }: Row): boolean => cells.slice(width).every((cell) => cell === '' || isWord(cell));
  if (rows.length < 2 || width === 0 || !rows.every(onlyRemarks)) return rows;
  if (rows.every(({ cells }) => cells.length <= width)) return rows;
  return rows.map(({ cells, offsets }) => ({ cells: cells.slice(0, width), offsets }));
}

function lacksNumbers(cells: string[], model: string[]): boolean {
  return cells[0] !== '' && (cells.length < model.length || cells.slice(1).some((cell) => /\d[.,]\d/.test(cell)));
}

/** Numbers are matched to variables by position, which would be wrong if their names say otherwise. */
function checkOrder(labels: string[], { offsets }: Row, { names = [] }: Wanted): void {
  const known = new Set(names.map((name) => name.toLowerCase()));
  if (labels.length !== names.length || !labels.every((label) => known.has(label.toLowerCase()))) return;
  const moved = labels.findIndex((label, i) => label.toLowerCase() !== names[i].toLowerCase());
  if (moved < 0) return;
  const fault = `the table has ${quoted(labels[moved])} where "variables" has ${quoted(names[moved])}`;
  throw new FinalError(offsets[0], `${fault}. Put them in the same order.`);
}

function from(row: Row, column: number): Row {
  return column === 0 ? row : { cells: row.cells.slice(column), offsets: row.offsets.slice(column) };
}

function startsWithWord({ cells }: Pick<Row, 'cells'>): boolean {
  return isWord(cells[0]);
}

/** A line with words and numbers is a title only if it cannot be a row like `model` with a slip in it. */
function isHeading(cells: string[], model: string[], rowsAreKnown: boolean): boolean {
  const filled = cells.filter(Boolean);
  if (filled.every((cell) => isWord(cell) || /^([-=_*])\1{2,999}$/.test(cell))) return true;
  if (!isWord(filled[0])) return false;
  const numbers = filled.filter(isNumber).length;
  if (numbers === 0 && filled.filter(isWord).length > 1) return true;
  if (filled.length === model.length) return false;
  return (rowsAreKnown && numbers <= 1) || (isNumber(model[0]) && numbers < model.length);
}

function countsUp(cells: readonly string[], starts: (first: number) => boolean): boolean {
  const first = Number(cells[0]);
  return starts(first) && cells.every((cell, i) => cell === String(first + i));
}

export function isNumbering(cells: readonly string[]): boolean {
  return countsUp(cells, (first) => first === 0 || first === 1);
}

/** Row numbers as pandas and R write them: a column too many, with nothing above it in the heading. */
function hasRowNumbers(body: Row[], heading: string[] | undefined, wanted: Wanted): boolean {
  const width = body[0].cells.length;
  const unnamed = heading?.[0] === '' && heading.length === width;
  const widths = wanted.kind === 'matrix' || body.length === 1 ? [wanted.columns] : [1];
  return unnamed && widths.includes(width - 1) && isNumbering(body.map(({ cells }) => cells[0]));
}

/** What pandas writes by default: an empty corner, with numbered columns and rows. */
function hasCountedAxes([top, ...body]: Row[], wanted: Wanted): boolean {
  return body.length > 0 && hasRowNumbers(body, top.cells, wanted) && isNumbering(top.cells.slice(1));
}

/** Years, or column numbers from 0 above rows that are all written with decimals. */
function looksLikeNumberedHeading([top, ...rest]: Row[]): boolean {
  if (rest.length === 0 || top.cells.length < 2) return false;
  if (countsUp(top.cells, (first) => first >= 1900 && first <= 2100)) return true;
  const allDecimals = rest.every(({ cells }) => cells.every((cell) => /[.,]/.test(cell)));
  return allDecimals && countsUp(top.cells, (first) => first === 0 || (first === 1 && top.cells.length > 3));
}

function sameLength(rows: Row[]): Row[] {
  const width = rows[0].cells.length;
  const odd = rows.find(({ cells }) => cells.length !== width);
  if (!odd) return rows;
  const fault = `this row has ${counted(odd.cells.length, 'cell')} but the first row of numbers has ${width}`;
  throw new TextError(odd.offsets[0], `${fault}. Fill every empty cell, and start a title or note with #.`);
}
