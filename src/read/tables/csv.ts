// A table of numbers as a spreadsheet or a person saves it. What could be read in two ways is refused.
import { SparseBuilder, type Sparse } from '../../base/linalg/sparse.js';
import { quoted } from '../../base/text.js';
import { TextError } from '../document.js';
import type { MatrixFile, Wanted } from '../matrix-file.js';
import { FinalError, prepared, splitRows, type Delimiter, type Row } from './cells.js';
import { dataRows, IF_HEADING, isNumbering, withoutRemarks } from './layout.js';
import { cellNumber, isNumber, type DecimalMark } from './numbers.js';
import { shapeFault } from './shape.js';

const EMPTY_CELL = 'this cell is empty. Write 0 if it is zero.';

interface Cell {
  readonly text: string;
  readonly offset: number;
}

export function parseCsv(written: string): MatrixFile {
  const { text, delimiters } = prepared(written);
  return {
    get shape(): [number, number] {
      let lines = 0;
      for (const line = /\S.*/g; line.test(text);) lines++;
      return [lines, text.length];
    },
    read(wanted) {
      const faults: TextError[] = [];
      for (const delimiter of delimiters) {
        try {
          return readTable(text, delimiter, wanted, faults.length > 0 && delimiters.includes(','));
        } catch (error) {
          if (!(error instanceof TextError) || error instanceof FinalError) throw error;
          faults.push(error);
        }
      }
      throw faults[0];
    },
  };
}

function readTable(text: string, delimiter: Delimiter, wanted: Wanted, commasMaySplit: boolean): Sparse {
  // Splitting at blanks would close up the empty cell between two tabs.
  const gap = delimiter === ' ' ? /\d\t{2,}\S/.exec(text) : null;
  if (gap) throw new TextError(gap.index + 2, EMPTY_CELL);
  const table = splitRows(text, delimiter);
  // After a blank, a word may belong to its number, as in "2 million".
  const rows = dataRows(delimiter === ' ' ? table : withoutRemarks(table), wanted);
  const width = rows[0].cells.length;
  const stray = findCell(rows, (cell) => !isNumber(cell));
  const misfit = shapeFault(rows.length, width, wanted);
  if (stray) {
    const fix = `Write a plain number, as in -1.5e3.${rows[0].offsets.includes(stray.offset) ? ` ${IF_HEADING}` : ''}`;
    const message = stray.text === '' ? EMPTY_CELL : `${quoted(stray.text)} is not a number. ${fix}`;
    throw misfit ? new TextError(stray.offset, message) : new FinalError(stray.offset, message);
  }
  if (misfit) {
    const fix = 'Numbers are never taken for headings or labels: remove those, and any thousands separators.';
    throw new TextError(rows[0].offsets[0], `${misfit}. ${fix}`);
  }
  if (commasMaySplit && width === 1) refuseNumberedList(rows);

  const mark = decimalMark(rows, delimiter);
  const builder = new SparseBuilder();
  rows.forEach(({ cells, offsets }, i) =>
    cells.forEach((cell, j) => {
      const value = cellNumber(cell, mark);
      if (!Number.isFinite(value) && (wanted.kind !== 'bounds' || /\d/.test(cell))) {
        throw new FinalError(offsets[j], `${quoted(cell)} is infinite or too large. Write a finite number.`);
      }
      if (wanted.kind === 'matrix') builder.add(i, j, value);
      else builder.add(0, i + j, value);
    }),
  );
  return builder.build(wanted.kind === 'matrix' ? rows.length : 1, wanted.columns);
}

function findCell(rows: readonly Row[], test: (cell: string) => boolean): Cell | undefined {
  for (const { cells, offsets } of rows) {
    const j = cells.findIndex(test);
    if (j >= 0) return { text: cells[j], offset: offsets[j] };
  }
  return undefined;
}

/** "0,5" above "1,7" may be two numbers with decimal commas, or two numbered lines. */
function refuseNumberedList(rows: readonly Row[]): void {
  const parts = rows.map(({ cells }) => cells[0].split(','));
  if (rows.length < 2 || parts.some(({ length }) => length < 2) || !isNumbering(parts.map(([whole]) => whole))) return;
  const fault = `${quoted(rows[0].cells[0])} is ambiguous: its comma may follow a row number or be a decimal comma`;
  throw new FinalError(rows[0].offsets[0], `${fault}. Remove the row numbers, or add "sep=;" as the first line.`);
}

/** One mark holds for the whole table, so a cell such as 0,5 settles what 1,234 means. */
function decimalMark(rows: readonly Row[], delimiter: Delimiter): DecimalMark {
  // Only among semicolons is 1.234 as likely to be a thousand as not.
  if (delimiter !== ';' && !findCell(rows, (cell) => cell.includes(',') || Number.isNaN(cellNumber(cell, '.')))) {
    return '.';
  }
  const needsComma = findCell(rows, (cell) => Number.isNaN(cellNumber(cell, '.')));
  const needsPoint = findCell(rows, (cell) => Number.isNaN(cellNumber(cell, ',')));
  if (needsComma && needsPoint) {
    const [later, used, other] =
      needsComma.offset > needsPoint.offset ? [needsComma, 'comma', 'point'] : [needsPoint, 'point', 'comma'];
    const fault = `${quoted(later.text)} has a decimal ${used}, but an earlier cell has a decimal ${other}`;
    throw new FinalError(later.offset, `${fault}. Use one of them throughout.`);
  }
  if (needsComma) return ',';
  const open = needsPoint ? undefined : findCell(rows, (cell) => cellNumber(cell, '.') !== cellNumber(cell, ','));
  if (!open) return '.';
  const mark = open.text.includes(',') ? 'comma' : 'point';
  const fault = `${quoted(open.text)} is ambiguous: its ${mark} may mark decimals or thousands`;
  throw new FinalError(open.offset, `${fault}. Add a 0 after the decimals, or remove the thousands separators.`);
}
