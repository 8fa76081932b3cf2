// Finds the numbers in a table, below its titles and headings and beside its labels.
import { counted } from '../../base/text.js';
import { TextError } from '../document.js';
import { bestMatch, isComplete } from '../labels.js';
import { isAnyShape, type Wanted } from '../matrix-file.js';
import type { Remarks } from '../remarks.js';
import { fullWidth, type Comment, type Delimiter, type Row } from './cells.js';
import { headingsOf, linesAbove, type Labels } from './headings.js';
import { countsUp, isIndex, isNumbering, judgeFirstColumn, judgeTopRow, widthWanted } from './numbering.js';
import { isNumber, isWord } from './numbers.js';

export const IF_HEADING = 'If this line is a title or heading, start it with #.';

/** Labels that start like a number: #2, 1A, 09:30. */
const CODE = /^(?:#\s*\d.*|\d+[A-Z]{1,3}|\d\d?(?::\d\d)+)$/;

export interface Table {
  readonly rows: readonly Row[];
  readonly comments: readonly Comment[];
  readonly delimiter: Delimiter;
  /** Whether numbers that count up may be left out to make the table fit. */
  readonly mayGuess: boolean;
}

export interface Grid {
  /** Without their labels, and all of one length. */
  readonly rows: readonly Row[];
  readonly headings: readonly Labels[];
  readonly rowLabels: readonly Labels[];
  readonly linesAbove: readonly Labels[];
}

export function gridOf(table: Table, wanted: Wanted, remarks: Remarks): Grid {
  if (!table.rows.some(({ cells }) => cells.some(isNumber))) {
    throw new TextError(0, 'there are no numbers here. Write one row of the matrix on each line.');
  }
  const margin = table.rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  const all = withRemarksApart(table, wanted).map((row) => from(row, margin));
  let first = firstOfBody(all, wanted);
  const { labels, numbers } = columnsOf(all.slice(first), all.slice(0, first), table, wanted, remarks);

  let rows = all.slice(first).map((row) => picked(row, numbers));
  if (!all.slice(0, first).some(({ cells }) => cells.length >= numbers.length)) {
    const corner = labels.includes(0) ? all[first].cells[0] : undefined;
    const { isHeading, reading } = judgeTopRow({ rows, corner, hasTitle: first > 0, mayGuess: table.mayGuess }, wanted);
    if (reading) remarks.add({ offset: rows[0].offsets[0], reading });
    if (isHeading) [first, rows] = [first + 1, rows.slice(1)];
  }
  const body = all.slice(first);
  const lines = linesAbove(all.slice(0, first), table.comments, body[0].offsets[0]);
  const columns = { total: fullWidth(body), numbers };
  const headings = headingsOf(lines, columns, wanted.names ?? []);
  return { rows, headings, rowLabels: rowLabelsOf(body, labels, columns.total), linesAbove: lines };
}

function firstOfBody(rows: readonly Row[], wanted: Wanted): number {
  const model = rows[rows.length - 1].cells;
  const rowsAreKnown = wanted.kind !== 'matrix' || wanted.rows !== undefined;
  let first = rows.findIndex(({ cells }) => !isHeading(cells, model, rowsAreKnown));
  if (first < 0) return rows.length - 1;
  if (hasCountedAxes(rows.slice(first), wanted)) return first + 1;
  // Below a full heading, a label that lacks its numbers is a row of data.
  const full = rows.findIndex(({ cells }) => cells.length === model.length);
  while (isWord(model[0]) && first > full + 1 && lacksNumbers(rows[first - 1].cells, model)) first--;
  // Where no length is known, nothing else would show that "about 1.5" was the first entry.
  if (isAnyShape(wanted) && first > 1 && model.length === 1 && /\d[.,]\d/.test(rows[first - 1].cells.join())) first--;
  const bare = rows.slice(first).find(({ cells }) => cells.length === 1 && model.length > 1 && isWord(model[0]));
  if (bare) throw new TextError(bare.offsets[0], `this row has no numbers. Fill every empty cell. ${IF_HEADING}`);
  return first;
}

/** Sorts the body's columns into labels, row numbers among them, and data. */
function columnsOf(
  body: readonly Row[],
  above: readonly Row[],
  table: Table,
  wanted: Wanted,
  remarks: Remarks,
): { labels: number[]; numbers: number[] } {
  const width = body[0].cells.length;
  const holdsLabels = (j: number): boolean =>
    body.every(({ cells }) => cells.length > j + 1 && !isNumber(cells[j])) &&
    body.some(({ cells }) => isWord(cells[j]) || (j === 0 && CODE.test(cells[j])));
  const labels = holdsLabels(0) ? [0] : [];
  checkSameLength(body, labels.length);
  // Among the numbers, a word could be a slip or, after a blank, belong to its number, as in "2 million".
  const hasHeading = above.length > 0;
  const mayHoldLabels = (j: number): boolean =>
    (body.length > 1 || hasHeading) && (table.delimiter !== ' ' || labels.length === j || (j === 1 && hasHeading));
  for (let j = 1; j < width; j++) if (mayHoldLabels(j) && holdsLabels(j)) labels.push(j);
  const numbers = [...body[0].cells.keys()].filter((j) => !labels.includes(j));

  while (numbers.length > 1) {
    const column = { index: numbers[0], body, above, labels, count: numbers.length };
    const { isNumbering, reading } = judgeFirstColumn(column, table, wanted);
    if (reading) remarks.add({ offset: body[0].offsets[numbers[0]], reading });
    if (!isNumbering) break;
    labels.push(numbers.shift()!);
  }
  return { labels, numbers };
}

/** Each column of labels or remarks, and then the labels joined, as "north 2" for a plant and a period. */
function rowLabelsOf(body: readonly Row[], labels: readonly number[], total: number): Labels[] {
  const { cells, offsets } = body[0];
  const lists = labels.map((j) => ({ texts: body.map((row) => row.cells[j]), offset: offsets[j] }));
  for (let k = 0; k < total - cells.length; k++) {
    lists.push({ texts: body.map(({ remarks }) => remarks?.[k] ?? ''), offset: offsets[0] });
  }
  if (lists.length < 2) return lists;
  const words = lists.filter(({ texts }) => !countsUp(texts));
  const joined = { texts: body.map((_, i) => words.map(({ texts }) => texts[i]).join(' ')), offset: offsets[0] };
  return words.length > 1 ? [...lists, joined] : lists;
}

/** Sets apart the columns of words to the right of every number. */
function withRemarksApart({ rows, delimiter }: Table, wanted: Wanted): readonly Row[] {
  const last = rows[rows.length - 1].cells;
  let width = last.length;
  while (width > 0 && !isNumber(last[width - 1])) width--;
  const onlyRemarks = ({ cells }: Row): boolean => cells.slice(width).every((cell) => cell === '' || isWord(cell));
  if (rows.length < 2 || width === 0 || !rows.every(onlyRemarks)) return rows;
  if (rows.every(({ cells }) => cells.length <= width)) return rows;
  // After a blank, a word may belong to its number, as in "2 million".
  const words = rows.map(({ cells }) => cells.slice(width).join(' '));
  const isHeaded = !rows[0].cells.some(isNumber) && rows[0].cells.length >= last.length - 1;
  const areLabels = (): boolean =>
    (isHeaded && rows.length > 2 && new Set(words).size === words.length) ||
    isComplete(bestMatch([words], wanted.names ?? []));
  if (delimiter === ' ' && !areLabels()) return rows;
  return rows.map((row) => ({ ...row, cells: row.cells.slice(0, width), remarks: row.cells.slice(width) }));
}

function lacksNumbers(cells: string[], model: string[]): boolean {
  return cells[0] !== '' && (cells.length < model.length || cells.slice(1).some((cell) => /\d[.,]\d/.test(cell)));
}

function from(row: Row, column: number): Row {
  return column === 0 ? row : { ...row, cells: row.cells.slice(column), offsets: row.offsets.slice(column) };
}

function picked(row: Row, columns: readonly number[]): Row {
  if (columns.length === row.cells.length) return row;
  return { ...row, cells: columns.map((j) => row.cells[j]), offsets: columns.map((j) => row.offsets[j]) };
}

/** A line with words and numbers is a title only if it cannot be a row like `model` with a slip in it. */
function isHeading(cells: string[], model: string[], rowsAreKnown: boolean): boolean {
  const filled = cells.filter(Boolean);
  if (filled.every((cell) => isWord(cell) || /^([-=_*])\1{2,999}$/.test(cell))) return true;
  // Units, below an empty corner.
  if (cells[0] === '' && isWord(model[0]) && filled.every((cell) => isWord(cell) || !/\d|\p{L}{2}/u.test(cell)))
    return true;
  if (!isWord(filled[0])) return false;
  const numbers = filled.filter(isNumber).length;
  if (numbers === 0 && filled.filter(isWord).length > 1) return true;
  if (filled.length === model.length) return false;
  return (rowsAreKnown && numbers <= 1) || (isNumber(model[0]) && numbers < model.length);
}

/** What pandas writes by default: an empty corner, with numbered columns and rows. */
function hasCountedAxes([top, ...body]: readonly Row[], wanted: Wanted): boolean {
  if (body.length === 0 || top.cells[0] !== '' || !isNumbering(top.cells.slice(1), 'or years')) return false;
  const width = top.cells.length;
  const fits =
    body[0].cells.length === width &&
    (width - 1 === widthWanted(wanted, body.length) || width === 2 || isAnyShape(wanted));
  return (
    fits &&
    isIndex(
      body.map(({ cells }) => cells[0]),
      '',
    )
  );
}

function checkSameLength(rows: readonly Row[], labels: number): void {
  const width = rows[0].cells.length;
  const odd = rows.find(({ cells }) => cells.length !== width);
  if (!odd) return;
  const fault = `this row has ${counted(odd.cells.length - labels, 'cell')} but the first row of numbers has ${width - labels}`;
  throw new TextError(odd.offsets[labels], `${fault}. Fill every empty cell, and start a title or note with #.`);
}
