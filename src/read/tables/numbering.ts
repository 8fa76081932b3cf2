// Numbers that are not data: those that head the columns, and those that count the rows.
import type { Reading } from '../../base/reading.js';
import { bestMatch, isComplete } from '../labels.js';
import type { Wanted } from '../matrix-file.js';
import { fullWidth, type Delimiter, type Row } from './cells.js';

/** What pandas, R and people call a column of row numbers. */
const INDEX_HEADING = /^(?:|unnamed: ?\d+|index|#|no\.?|nr\.?|id|row)$/i;

export function countsUp(cells: readonly string[]): boolean {
  const first = Number(cells[0]);
  return Number.isInteger(first) && cells.every((cell, i) => cell === String(first + i));
}

const isYear = (cell: string): boolean => Number(cell) >= 1900 && Number(cell) <= 2100;

export function isNumbering(cells: readonly string[], years?: 'or years'): boolean {
  return countsUp(cells) && (cells[0] === '0' || cells[0] === '1' || (years !== undefined && isYear(cells[0])));
}

/** Row numbers as pandas and R write them, also once the rows have been sorted or filtered. */
export function isIndex(column: readonly string[], heading: string | undefined): boolean {
  if (heading === undefined || !INDEX_HEADING.test(heading)) return false;
  return column.every((cell) => /^\d+$/.test(cell)) && new Set(column).size === column.length;
}

/** How many columns of numbers a body of this many rows should have. */
export function widthWanted({ kind, columns }: Wanted, rows: number): number {
  return kind === 'matrix' || rows === 1 ? (columns ?? 1) : 1;
}

interface FirstColumn {
  /** Of the first of the `count` columns of numbers in the body. */
  readonly index: number;
  readonly count: number;
  readonly labels: readonly number[];
  readonly body: readonly Row[];
  readonly above: readonly Row[];
}

/** Whether the first column of numbers only counts the rows, and what to say about it. */
export function judgeFirstColumn(
  { index, count, labels, body, above }: FirstColumn,
  { delimiter, mayGuess }: { delimiter: Delimiter; mayGuess: boolean },
  wanted: Wanted,
): { isNumbering: boolean; reading?: Reading } {
  const column = body.map(({ cells }) => cells[index]);
  const [width, total] = [body[0].cells.length, fullWidth(body)];
  const heading = above.findLast((row) => fullWidth([row]) >= width - 1);
  const names = wanted.names ?? [];
  // R leaves out the corner. But remarks may lack a heading too, and "0,5" below one heading may be one number.
  const isQuoted = body.every(({ hasQuotedName }) => hasQuotedName);
  const lacksCorner =
    heading !== undefined &&
    fullWidth([heading]) === total - 1 &&
    (isQuoted || (total === width ? delimiter !== ',' || width > 2 : isNumbering(column)));
  const title = heading?.cells[index];
  if (!lacksCorner && names.some((list) => title !== undefined && list.includes(title))) return { isNumbering: false };

  const isSure = isIndex(column, lacksCorner && index === 0 ? '' : title);
  const counts = body.length > 1 && countsUp(column);
  const spare = count - widthWanted(wanted, body.length);
  // Such as years, which the rows of the matrix have too.
  const isHeaded = heading?.cells.length === width;
  if (wanted.kind !== 'matrix' && spare > 0 && isHeaded && isComplete(bestMatch([column], names)))
    return { isNumbering: true };
  const isBeforeLabels = labels.length > 0 && labels.every((label) => label > index);
  const remarksAreNames = (): boolean => isComplete(bestMatch([body.map(({ remarks }) => remarks?.[0] ?? '')], names));
  if ((isSure || counts) && isBeforeLabels) return { isNumbering: true };
  if (isSure && (spare > 0 || ((title === '' || lacksCorner) && remarksAreNames()))) {
    return {
      isNumbering: true,
      ...(lacksCorner && !isQuoted && total > width && { reading: { code: 'column-as-numbering' } }),
    };
  }
  if (mayGuess && counts && spare === 1 && (title !== undefined || isNumbering(column, 'or years'))) {
    return { isNumbering: true, reading: { code: 'column-as-numbering' } };
  }
  return {
    isNumbering: false,
    ...(isSure && counts && isNumbering(column) && { reading: { code: 'maybe-numbering' } }),
  };
}

interface TopRow {
  /** The rows of numbers, of which the first is in doubt. */
  readonly rows: readonly Row[];
  /** The first row's label, if the rows have labels. */
  readonly corner?: string;
  readonly hasTitle: boolean;
  readonly mayGuess: boolean;
}

/** Whether the first row of numbers heads the columns, in a table with no other heading, and what to say about it. */
export function judgeTopRow(
  { rows, corner, hasTitle, mayGuess }: TopRow,
  wanted: Wanted,
): { isHeading: boolean; reading?: Reading } {
  if (rows.length < 2) return { isHeading: false };
  const [{ cells: top, isFormatted }, second] = rows;
  const isMatrix = wanted.kind === 'matrix';
  const expected = isMatrix ? (wanted.rows ?? wanted.likelyRows) : top.length === 1 ? wanted.columns : 1;
  if (expected === rows.length) return { isHeading: false };

  const isSpare = expected === rows.length - 1 && (isMatrix || mayGuess);
  const namesVariables = isComplete(bestMatch([top], wanted.names ?? []));
  const counts = isNumbering(top, 'or years') && (top[0] !== '1' || top.length > 2);
  if (namesVariables && (isSpare || corner !== undefined)) return { isHeading: true };
  if (isSpare && corner === '') return { isHeading: true };
  const heading = { isHeading: true, reading: { code: 'numbers-as-heading' } } as const;
  if (isSpare && counts) return heading;
  if (!isMatrix || wanted.rows !== undefined) return { isHeading: false };

  // Years, or column numbers above rows that are all written with decimals.
  const aboveDecimals = (): boolean => rows.slice(1).every(({ cells }) => cells.every((cell) => /[.,]/.test(cell)));
  const isPlain =
    counts && top.length > 1 && (isYear(top[0]) || ((top[0] === '0' || top.length > 3) && aboveDecimals()));
  if (corner === '' || (isPlain && !hasTitle)) return heading;
  const standsOut = (counts && !(top[0] === '1' && countsUp(second.cells))) || (isFormatted && !second.isFormatted);
  return { isHeading: false, ...((standsOut || namesVariables) && { reading: { code: 'maybe-heading' } }) };
}
