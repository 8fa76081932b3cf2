// What the commas and points in a table's numbers mean.
import { quoted } from '../../base/text.js';
import { TextError } from '../document.js';
import type { Remarks } from '../remarks.js';
import { FinalError, type Delimiter, type Row } from './cells.js';
import type { Grid } from './layout.js';
import { countsUp, isNumbering } from './numbering.js';
import { cellNumber, type DecimalMark } from './numbers.js';

interface Cell {
  readonly text: string;
  readonly offset: number;
}

export function findCell(rows: readonly Row[], test: (cell: string) => boolean): Cell | undefined {
  for (const { cells, offsets } of rows) {
    const j = cells.findIndex(test);
    if (j >= 0) return { text: cells[j], offset: offsets[j] };
  }
  return undefined;
}

/** "0,5" above "1,7" may be two numbers with decimal commas, or two numbered lines. */
export function checkDecimalCommas({ rows, linesAbove }: Grid, remarks: Remarks): void {
  const parts = rows.map(({ cells }) => cells[0].split(','));
  if (rows.length < 2 || parts.some(({ length }) => length < 2)) return;
  const wholes = parts.map(([whole]) => whole);
  const [cell, offset] = [rows[0].cells[0], rows[0].offsets[0]];
  // "Cost, EUR" is one heading, and "hour,load" is two.
  if (/^[^,]*,[^,\s][^,]*$/.test(linesAbove[0]?.texts.join(' ') ?? '')) {
    if (countsUp(wholes) && rows.length > 2)
      throw new TextError(offset, 'the table has two columns. Keep one of them.');
    remarks.add({ offset, reading: { code: 'maybe-two-columns', cell } });
  }
  if (!isNumbering(wholes)) return;
  const fault = `${quoted(rows[0].cells[0])} is ambiguous: its comma may follow a row number or be a decimal comma`;
  throw new FinalError(rows[0].offsets[0], `${fault}. Remove the row numbers, or add "sep=;" as the first line.`);
}

/** One mark holds for the whole table, so a cell such as 0,5 settles what 1,234 means. */
export function decimalMark(rows: readonly Row[], delimiter: Delimiter): DecimalMark {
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
