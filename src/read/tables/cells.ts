// Splits delimited text into cells. CSV libraries do not say where a cell starts, and the fast ones misread padded quotes.
import { counted } from '../../base/text.js';
import { TextError } from '../document.js';
import { LIMITS } from '../limits.js';

/** One character. A space stands for any run of blanks, and a line end for one cell on each line. */
export type Delimiter = string;

/** A row with at least one cell that is not empty. It ends with its last such cell. */
export interface Row {
  readonly cells: string[];
  readonly offsets: number[];
  /** The words to the right of the numbers, once they have been set apart. */
  readonly remarks?: string[];
  /** Whether a cell was written in a format such as 5% or $5. */
  readonly isFormatted?: boolean;
  /** Whether the first cell is quoted and some other is not, as R writes a row's name beside its numbers. */
  readonly hasQuotedName?: boolean;
}

/** A line that starts with a comment mark. */
export interface Comment {
  readonly text: string;
  readonly offset: number;
}

/** A fault that trying another delimiter must not explain away. */
export class FinalError extends TextError {}

/** Not a row that opens with a spreadsheet's error value, such as #REF!, #N/A or ####. */
const COMMENT_LINE = /^[ \t]*(?:#(?![A-Z/0]+[!?]|N\/A|NV\b|#{2,99}[,;\t ]+-?\d)|%|\/\/).*/gm;
const COMMENT_AFTER_NUMBER = /(?<=\d)[ \t]+# .*/g;
const DECLARATION = /^"?sep=(.)"?[,;\t ]*$/im;

/** The text with its comments and `sep=` line blanked out, and the delimiters to try, the likeliest first. */
export function prepared(written: string): { text: string; comments: Comment[]; delimiters: Delimiter[] } {
  const blank = (part: string): string => ' '.repeat(part.length);
  const declared = DECLARATION.exec(written)?.[1];
  const text = written.replace(DECLARATION, blank).replace(COMMENT_LINE, blank).replace(COMMENT_AFTER_NUMBER, blank);
  const comments = Array.from(written.matchAll(COMMENT_LINE), ({ 0: line, index }) => {
    return { text: line.trim(), offset: index + line.search(/\S/) };
  });
  // Every row may have a label such as #1.
  return {
    text,
    comments,
    delimiters: declared ? [declared] : delimitersOf(/\d[,;|\s]|\d$/.test(text) ? text : written),
  };
}

function delimitersOf(text: string): Delimiter[] {
  // Titles may hold any character, but the last line with a digit is data.
  let lastDigit = text.length - 1;
  while (lastDigit > 0 && !/\d/.test(text[lastDigit])) lastDigit--;
  const end = text.indexOf('\n', lastDigit);
  const line = text.slice(text.lastIndexOf('\n', lastDigit) + 1, end < 0 ? undefined : end).replace(/"[^"]*"/g, '0');
  const found = [';', '|', '\t', ','].filter((mark) => line.includes(mark));
  if (/,\t|\t,\s/.test(line) && found[0] === '\t') return [',', '\t'];
  // Tabs may be mixed with spaces, and a comma may be a decimal mark.
  return /[;|]/.test(line) ? [found[0]] : [...found, ' ', '\n'];
}

export function splitRows(text: string, delimiter: Delimiter): Row[] {
  const escaped = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const padding = new RegExp(delimiter === ' ' ? '[^\\S\\n]*' : `[^\\S\\n${escaped}]*`, 'y');
  const bare = new RegExp(delimiter === ' ' ? '\\S*' : `[^\\n${escaped}]*`, 'y');
  const past = (pattern: RegExp, from: number): number => {
    pattern.lastIndex = from;
    pattern.test(text);
    return pattern.lastIndex;
  };
  const rows: Row[] = [];
  let row: Row = { cells: [], offsets: [] };
  for (let at = 0, count = 1; at <= text.length; count++) {
    const start = past(padding, at);
    if (count > LIMITS.tableCells) {
      const fault = `the table is over the limit of ${counted(LIMITS.tableCells, 'cell')}`;
      throw new TextError(start, `${fault}. Save it as a Matrix Market file.`);
    }
    const close = text[start] === '"' ? closingQuote(text, start) : undefined;
    at = past(bare, close ?? start);
    const isQuoted = close !== undefined && text.slice(close + 1, at).trim() === '';
    row.cells.push((isQuoted ? text.slice(start + 1, close) : text.slice(start, at)).trim());
    row.offsets.push(start);
    if (at === text.length || text[at] === '\n') {
      while (row.cells.at(-1) === '') row.cells.pop();
      const hasQuotedName = text[row.offsets[0]] === '"' && row.cells.some((_, j) => text[row.offsets[j]] !== '"');
      if (row.cells.length > 0) rows.push(hasQuotedName ? { ...row, hasQuotedName } : row);
      row = { cells: [], offsets: [] };
    }
    at++;
  }
  return rows;
}

function closingQuote(text: string, open: number): number {
  let close = text.indexOf('"', open + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  // A heading may take two lines, but a stray quote must not swallow rows of numbers.
  if (close >= 0 && !/\n[-+\d.,;|\t "]*\d[-+\d.,;|\t ]*(?:\n|$)/.test(text.slice(open, Math.min(close, open + 500)))) {
    if (close - open < 500 || !text.slice(open, close).includes('\n')) return close;
  }
  throw new TextError(open, 'this quote is not closed. Close or remove it.');
}

/** The most cells in a row, remarks included. */
export function fullWidth(rows: readonly Row[]): number {
  return rows.reduce((most, { cells, remarks = [] }) => Math.max(most, cells.length + remarks.length), 0);
}
