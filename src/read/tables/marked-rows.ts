// Lines that start like a comment but have the form of a row, such as "% protein,5,5,5".
import { TextError } from '../document.js';
import { splitRows, type Comment, type Delimiter, type Row } from './cells.js';
import { isNumbering } from './numbering.js';
import { isNumber } from './numbers.js';

export interface MarkedRow {
  readonly comment: Comment;
  /** Absent if the mark stands before a number, where it cannot be part of a label. */
  readonly row?: Row;
  /** Whether the mark more likely means "per cent" or "number" than that the row was switched off. */
  readonly isLikelyData: boolean;
}

export const MARK = /^(?:#+|%+|\/\/+)\s*/;
const LABEL_WITH_MARK = /^(?:%(?!%|\s*")|#\d|#\s*of\b)/i;

/** `plain` is what has been done to the cells of `table`. */
export function markedRows(
  table: readonly Row[],
  comments: readonly Comment[],
  delimiter: Delimiter,
  plain: (row: Row) => Row,
): MarkedRow[] {
  const hasNumbers = ({ cells }: Row): boolean => cells.some(isNumber);
  const lines = comments.flatMap((comment) => {
    const row = /\d/.test(comment.text) ? rowOf(comment, delimiter) : undefined;
    return row ? [{ comment, row: plain(row) }] : [];
  });
  if (lines.length === 0) return [];
  const unmarked = table.findLast(hasNumbers);
  const model = (unmarked ?? lines.map(({ row }) => row).findLast(hasNumbers))?.cells;
  if (!model) return [];
  const first = table.findIndex(hasNumbers);
  const heading = table.slice(0, first < 0 ? undefined : first).findLast(({ cells }) => cells.length >= model.length);
  const pattern = (cells: readonly string[]): string =>
    cells
      .map((cell) => Number(isNumber(cell)))
      .join('')
      .replace(/0+$/, '');
  const form = pattern(model);
  const labels = new Set(table.map(({ cells }) => cells[0]));

  return lines.flatMap(({ comment, row }): MarkedRow[] => {
    if (heading && comment.offset < heading.offsets[0]) return [];
    const bare = [row.cells[0].replace(MARK, ''), ...row.cells.slice(1)];
    // This is how a heading of numbers is to be marked.
    const isAbove = first >= 0 && comment.offset < table[first].offsets[0];
    const numbers = bare.filter(isNumber);
    if (
      isAbove &&
      !heading &&
      numbers.length > 1 &&
      isNumbering(numbers, 'or years') &&
      !LABEL_WITH_MARK.test(row.cells[0])
    )
      return [];
    if (isNumber(model[0])) return pattern(bare) === form ? [{ comment, isLikelyData: false }] : [];
    if (pattern(row.cells) !== form) return [];
    return [{ comment, row, isLikelyData: !unmarked || (LABEL_WITH_MARK.test(row.cells[0]) && !labels.has(bare[0])) }];
  });
}

function rowOf({ text, offset }: Comment, delimiter: Delimiter): Row | undefined {
  try {
    // Between blanks, the mark and the word after it are one label.
    const skipped = delimiter === ' ' ? (MARK.exec(text)?.[0] ?? '') : '';
    const [row] = splitRows(text.slice(skipped.length), delimiter);
    return {
      cells: [skipped + row.cells[0], ...row.cells.slice(1)],
      offsets: row.offsets.map((at, j) => offset + (j === 0 ? 0 : skipped.length + at)),
    };
  } catch (error) {
    if (error instanceof TextError) return undefined;
    throw error;
  }
}
