import { numberIn } from '../numbers.js';
import type { Line } from './line.js';

/** What each kind of data line holds. */
const SHAPES = {
  row: 'a type (N, E, L or G) and a row name',
  entries: 'a column name, then one or two pairs of a name and a number',
  values: 'a set name (optional), then one or two pairs of a row name and a number',
  bound: 'a bound type, a set name (optional), a column name and a number',
} as const;

export type Shape = keyof typeof SHAPES;

export interface Names {
  hasRow(name: string): boolean;
  hasColumn(name: string): boolean;
}

export interface Layout {
  /** The line's fields in order, with '' for a column or set name that is left out. */
  fields(line: Line, shape: Shape, names: Names): string[];
}

const NO_VALUE = /^(FR|MI|PL|BV)$/i;
const FIELD_COUNTS: Record<Shape, readonly number[]> = { row: [2], entries: [3, 5], values: [3, 5], bound: [3, 4] };

function checked(fields: string[], line: Line, shape: Shape): string[] {
  const hasMorePairs = FIELD_COUNTS[shape].includes(5) && fields.length > 5 && fields.length % 2 === 1;
  const hasStrayWords = shape === 'bound' && fields.length > 4;
  if (FIELD_COUNTS[shape].includes(fields.length) || hasMorePairs || hasStrayWords) return fields;
  throw line.error(`expected ${SHAPES[shape]}. A name with spaces needs every line in the columns of fixed MPS.`);
}

function isDeclared(word: string, names: Names): boolean {
  return names.hasRow(word) || names.hasColumn(word);
}

/** Fields are separated by white space. */
export class FreeLayout implements Layout {
  fields(line: Line, shape: Shape, names: Names): string[] {
    const comment = line.words.findIndex(
      (word, i) => i >= 2 && (word[0] === '$' || word[0] === '*') && (shape === 'row' || !isDeclared(word, names)),
    );
    const words = comment < 0 ? line.words : line.words.slice(0, comment);
    if (shape === 'values' && words.length % 2 === 0) return checked(['', ...words], line, shape);
    if (shape === 'bound' && lacksSetName(words, names)) return checked(words.toSpliced(1, 0, ''), line, shape);
    return checked(words, line, shape);
  }
}

function lacksSetName(words: readonly string[], names: Names): boolean {
  if (words.length < 3) return words.length === 2;
  const [type, second, third, fourth] = words;
  if (fourth !== undefined) {
    return (
      names.hasColumn(second) &&
      !names.hasColumn(third) &&
      !Number.isNaN(numberIn(third)) &&
      Number.isNaN(numberIn(fourth))
    );
  }
  if (Number.isNaN(numberIn(third))) return !NO_VALUE.test(type) && names.hasColumn(second);
  return !NO_VALUE.test(type) || (!names.hasColumn(third) && names.hasColumn(second));
}

/** Each field ends at the blank column that follows it. Numbers may spill into the gaps beside them. */
const FIELD_ENDS = [3, 12, 22, 38, 47, Infinity];
const TAB_STOP = 8;
const CARD_WIDTH = 80;

/** Fields start in columns 2, 5, 15, 25, 40 and 50. */
export class FixedLayout implements Layout {
  /** The first line whose meaning rests on its columns: it has a blank field, a space in a field, or a comment. */
  firstRelied?: number;

  fields(line: Line, shape: Shape, names: Names): string[] {
    // Columns 73 to 80 hold a card's number.
    let card = withoutTabs(line.text);
    if (card.length > 72) card = card.replace(/^(.{61}) {11}\S{1,8}\s*$/, '$1');
    const fields: string[] = [];
    let aligned = true;
    let start = 0;
    for (const end of FIELD_ENDS) {
      if (start >= card.length) break;
      const field = card.slice(start, end).trim();
      const mayBeComment = fields.length === 2 || fields.length === 4;
      if (mayBeComment && field[0] === '$' && (shape === 'row' || !isDeclared(field, names))) break;
      aligned &&= card.charAt(end).trim() === '' && field.length <= (fields.length % 2 && start > 3 ? Infinity : 8);
      fields.push(field);
      start = end;
    }
    const typed = shape === 'row' || shape === 'bound';
    if (!aligned || card[0] !== ' ' || (!typed && fields.shift() !== '')) {
      throw line.error('earlier lines are fixed MPS, so start these fields in columns 2, 5, 15, 25, 40 and 50.');
    }
    while (fields.at(-1) === '') fields.pop();
    if (fields.length !== line.words.length || fields.some((field, i) => field !== line.words[i])) {
      this.firstRelied ??= line.offset;
    }
    return checked(fields, line, shape);
  }
}

function withoutTabs(text: string): string {
  if (!text.includes('\t') || text.length > CARD_WIDTH) return text;
  return text.split('\t').reduce((left, right) => left + ' '.repeat(TAB_STOP - (left.length % TAB_STOP)) + right);
}
