// A table of numbers as a spreadsheet or a person saves it. What could be read in two ways is refused or remarked on.
import { multiplyTransposed, SparseBuilder, type Sparse } from '../../base/linalg/sparse.js';
import { largest } from '../../base/linalg/vector.js';
import type { Reading } from '../../base/reading.js';
import { quoted } from '../../base/text.js';
import { TextError } from '../document.js';
import { mayBeInfinite, type Names, type Wanted } from '../matrix-file.js';
import { Remarks } from '../remarks.js';
import { arrange, type Arrangement } from './arrange.js';
import { FinalError, prepared, splitRows, type Delimiter, type Row } from './cells.js';
import { checkDecimalCommas, decimalMark, findCell } from './decimal-mark.js';
import { gridOf, IF_HEADING, type Grid, type Table } from './layout.js';
import { markedRows, type MarkedRow } from './marked-rows.js';
import { cellNumber, isNumber, FORMATTING, unformatted } from './numbers.js';
import type { ParsedContents, ParsedFile } from './parsed-file.js';

const EMPTY_CELL = 'this cell is empty. Write 0 if it is zero.';
/** Of the largest entry: a spreadsheet adds up more digits than it shows. */
const TOTAL_ROUNDING = 0.01;

interface Attempt extends Table {
  /** Whether 5% and $5 are numbers, and not labels. */
  readonly isFormatted: boolean;
  /** Whether the commas left in the cells could have been delimiters. */
  readonly commasMaySplit: boolean;
}

export function parseCsv(written: string): ParsedFile {
  const { text, comments, delimiters } = prepared(written);
  const readAs = (wanted: Wanted, isFormatted: boolean): ParsedContents => {
    const tables: Row[][] = [];
    // Numbers are left out only if no delimiter makes the whole table fit.
    const attempts = [false, true].flatMap((mayGuess) =>
      delimiters.map((delimiter, k) => (): ParsedContents => {
        const commasMaySplit = k > 0 && delimiters.includes(',');
        const rows = (tables[k] ??= rowsOf(text, delimiter));
        return withMarkedRows({ rows, comments, delimiter, mayGuess, isFormatted, commasMaySplit }, wanted);
      }),
    );
    return firstToSucceed(attempts, (error) => error instanceof FinalError);
  };
  return {
    get shape(): [number, number] {
      let lines = 0;
      for (const line = /\S.*/g; line.test(written);) lines++;
      return [lines, text.length];
    },
    read(wanted) {
      const options = FORMATTING.test(written) ? [true, false] : [false];
      return firstToSucceed(options.map((isFormatted) => () => readAs(wanted, isFormatted)));
    },
  };
}

/** If none does, the first fault is thrown. */
function firstToSucceed<Result>(attempts: (() => Result)[], isFinal?: (error: TextError) => boolean): Result {
  let first: TextError | undefined;
  for (const attempt of attempts) {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof TextError) || isFinal?.(error)) throw error;
      first ??= error;
    }
  }
  throw first!;
}

function rowsOf(text: string, delimiter: Delimiter): Row[] {
  // Splitting at blanks would close up the empty cell between two tabs.
  const gap = delimiter === ' ' ? /\d\t{2,}\S/.exec(text) : null;
  if (gap) throw new TextError(gap.index + 2, EMPTY_CELL);
  return splitRows(text, delimiter);
}

function withPlainNumbers(row: Row): Row {
  const cells = row.cells.map(unformatted);
  return cells.some((cell, j) => cell !== row.cells[j]) ? { ...row, cells, isFormatted: true } : row;
}

/** The number of rows that the problem needs settles whether marked rows are data. Otherwise the user is told. */
function withMarkedRows(attempt: Attempt, wanted: Wanted): ParsedContents {
  const plain = attempt.isFormatted ? withPlainNumbers : (row: Row): Row => row;
  const rows = attempt.rows.map(plain);
  const marked = markedRows(rows, attempt.comments, attempt.delimiter, plain);
  if (marked.length === 0) return readTable({ ...attempt, rows }, wanted);

  const including = (chosen: readonly MarkedRow[]): ParsedContents => {
    const all = [...rows, ...chosen.flatMap(({ row }) => row ?? [])].sort((a, b) => a.offsets[0] - b.offsets[0]);
    return readTable({ ...attempt, rows: all }, wanted);
  };
  const likely = marked.filter(({ isLikelyData }) => isLikelyData);
  const needed = wanted.kind === 'matrix' ? (wanted.rows ?? wanted.likelyRows) : wanted.columns && 1;
  for (const chosen of needed === undefined ? [] : [[], likely, marked]) {
    try {
      const contents = including(chosen);
      if (contents.matrix.rows === needed) return contents;
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
    }
  }
  const byLooks = (chosen: readonly MarkedRow[]) => (): ParsedContents => {
    const contents = including(chosen);
    for (const { comment, row, isLikelyData } of marked) {
      const isRead = row && isLikelyData && chosen.length > 0;
      const reading: Reading = isRead
        ? { code: 'marked-row-read', label: row.cells[0] }
        : { code: 'marked-row-skipped', line: comment.text };
      contents.remarks.add({ offset: comment.offset, reading });
    }
    return contents;
  };
  return firstToSucceed([byLooks(likely), byLooks([])]);
}

function readTable(attempt: Attempt, wanted: Wanted): ParsedContents {
  const remarks = new Remarks();
  const grid = gridOf(attempt, wanted, remarks);
  const arrangement = arranged(grid, wanted, remarks);
  const rows = chosenCells(grid, arrangement);
  const stray = strayCell(rows, grid);
  // Unless a comma was wrongly left in it, the cell is at fault whatever the delimiter.
  if (stray) throw attempt.commasMaySplit ? stray : new FinalError(stray.offset, stray.message);
  if (attempt.commasMaySplit && grid.rows[0].cells.length === 1) checkDecimalCommas(grid, remarks);

  const mark = decimalMark(rows, attempt.delimiter);
  const { isTransposed, labels, aliases } = arrangement;
  const builder = new SparseBuilder();
  rows.forEach(({ cells, offsets }, i) =>
    cells.forEach((cell, j) => {
      const value = cellNumber(cell, mark);
      if (!Number.isFinite(value) && (!mayBeInfinite(wanted) || /\d/.test(cell))) {
        throw new FinalError(offsets[j], `${quoted(cell)} is infinite or too large. Write a finite number.`);
      }
      if (isTransposed) builder.add(j, i, value);
      else builder.add(i, j, value);
    }),
  );
  const [height, width] = [rows.length, rows[0].cells.length];
  const matrix = isTransposed ? builder.build(width, height) : builder.build(height, width);
  const label = totalsLabel(matrix, labels);
  if (label) remarks.add({ offset: rows[height - 1].offsets[0], reading: { code: 'totals-row', label } });
  return { matrix, labels, aliases, remarks };
}

/** A cell that is no number is the likelier cause of a wrong shape. */
function arranged(grid: Grid, wanted: Wanted, remarks: Remarks): Arrangement {
  try {
    return arrange(grid, wanted, remarks);
  } catch (error) {
    throw (error instanceof TextError && !(error instanceof FinalError) && strayCell(grid.rows, grid)) || error;
  }
}

function chosenCells(grid: Grid, { rows, columns }: Arrangement): Row[] {
  const keepsColumns = columns.length === grid.rows[0].cells.length && columns.every((j, k) => j === k);
  return rows.map((i) => {
    const { cells, offsets } = grid.rows[i];
    return keepsColumns
      ? grid.rows[i]
      : { cells: columns.map((j) => cells[j]), offsets: columns.map((j) => offsets[j]) };
  });
}

function strayCell(rows: readonly Row[], grid: Grid): TextError | undefined {
  const stray = findCell(rows, (cell) => !isNumber(cell));
  if (!stray) return undefined;
  const mayBeHeading = grid.rows[0].offsets.includes(stray.offset) && grid.headings.length === 0;
  const fix = `Write a plain number, as in -1.5e3.${mayBeHeading ? ` ${IF_HEADING}` : ''}`;
  return new TextError(stray.offset, stray.text === '' ? EMPTY_CELL : `${quoted(stray.text)} is not a number. ${fix}`);
}

/** The label of a last row that is called a total and is one. */
function totalsLabel(matrix: Sparse, labels: Names): string | undefined {
  const last = matrix.rows - 1;
  const label =
    last > 1 ? labels.map((list) => list[last]).find((text) => /^(grand )?(total|sum|all\b)/i.test(text)) : undefined;
  if (label === undefined) return undefined;
  const signs = Float64Array.from({ length: matrix.rows }, (_, i) => (i === last ? -1 : 1));
  return largest(multiplyTransposed(matrix, signs)) <= TOTAL_ROUNDING * largest(matrix.value) ? label : undefined;
}
