// Numbers as people and spreadsheets write them.

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const INFINITE = /^([+-]?)(?:\.?inf|infinity|∞)$/i;
/** The minus sign and the dashes that word processors put in its place. */
export const MINUS_SIGNS = /[\u2010-\u2013\u2212\ufe63\uff0d]/g;
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;
/** The whole part of a number with thousands separators: in threes, or in twos and a three as in India. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’\s])(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3}(?!\d)/;
/** No double needs more characters, even written out in full. */
const LONGEST = 1100;

/** The value of a number with a decimal point, an optional Unicode minus and an exponent after E or D; else NaN. */
export function typedNumber(text: string): number {
  if (PLAIN.test(text)) return Number(text);
  const plain = text.replace(MINUS_SIGNS, '-').replace(/d/i, 'e');
  return PLAIN.test(plain) ? Number(plain) : NaN;
}

/** The infinity that a word stands for; else NaN. */
export function typedInfinity(text: string): number {
  const match = INFINITE.exec(text.replace(MINUS_SIGNS, '-'));
  return match ? Number(`${match[1]}Infinity`) : NaN;
}

/** The value of a cell, which may also be infinite or have thousands separators; else NaN. */
export function cellNumber(cell: string, mark: DecimalMark): number {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  if (cell.length > LONGEST) return NaN;
  let text = cell.replace(INVISIBLE, '').replace(MINUS_SIGNS, '-');
  if (INFINITE.test(text)) return typedInfinity(text);
  const grouped = GROUPED.exec(text);
  if (grouped && grouped[1] !== mark) text = grouped[0].replaceAll(grouped[1], '') + text.slice(grouped[0].length);
  if (mark === '.') return typedNumber(text);
  return /\.|,$/.test(text) ? NaN : typedNumber(text.replace(',', '.'));
}

export function isNumber(cell: string): boolean {
  // Of all numbers, only "inf" starts with a letter.
  if (/^(?!inf)[a-z]/i.test(cell)) return false;
  return !Number.isNaN(cellNumber(cell, '.')) || !Number.isNaN(cellNumber(cell, ','));
}

const MISSING_VALUE = /^(?:[+-]?nan|n\/?a|null|none|true|false|#n\/a|#nv|#[a-z/0]+[!?]|err:\d+)$/i;
const DATE = /^\d{1,4}([-/.])\d\d?\1\d{1,4}\b/;
/** A number with a currency sign, or with a letter typed for its first digit. */
const NUMBER_LIKE = /^[^\p{L}\d]{0,4}(?:\d|[lIO][.,]\d)/u;

/** Whether a cell is surely a title, heading or label, rather than a mistyped or missing number. */
export function isWord(cell: string): boolean {
  if (isNumber(cell) || MISSING_VALUE.test(cell)) return false;
  return DATE.test(cell) || (NUMBER_LIKE.test(cell) ? /\p{L}{4}/u : /\p{L}/u).test(cell);
}

/** Signs of a spreadsheet's number formats, and the full-width digits of East Asian keyboards. */
export const FORMATTING = /[%$€£¥₹０-９]|\([\d.,]+\)|\d-(?![\w.])/;

/** A cell as a spreadsheet shows it, such as 2.5%, -$4 or (4), as a plain number. Any other cell stays as it is. */
export function unformatted(cell: string): string {
  if (cell.length > LONGEST || !FORMATTING.test(cell)) return cell;
  const plain = cell
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^([-+−(]?)[$€£¥₹]\s*|\s?[$€£¥₹](?=\)?$)/, '$1')
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2')
    // An exponent moves the point exactly, where a division would round.
    .replace(/\s?%$/, 'e-2');
  return isNumber(plain) ? plain : cell;
}
