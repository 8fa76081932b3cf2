import { InputError } from '../base/errors.js';
import { LIMITS } from './limits.js';
import { pathText, type Path, type Within } from './location.js';

/** Parsed text that can still say where each value came from. */
export interface Document {
  readonly data: unknown;
  /** The offset of the path's last key or list entry, or of the nearest thing around it that exists. */
  readonly offsetOf: (path: Path) => number;
  /** The entries of lists that have run on into a line which looks like another entry. */
  readonly joined?: readonly JoinedEntry[];
}

export interface JoinedEntry {
  readonly path: Path;
  /** Of the second line. */
  readonly offset: number;
  readonly text: string;
}

/** A fault at an offset into a file's text. */
export class TextError extends InputError {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

export function duplicateKey(offset: number, path: Path): TextError {
  return new TextError(offset, `${pathText(path)}: this key appears twice. Keep one of them.`);
}

export function tooDeep(offset: number): TextError {
  return new TextError(
    offset,
    `the nesting is over the limit of ${LIMITS.nesting} levels. Look for unclosed brackets.`,
  );
}

const OPENING_OF_TEXT = /(?:[|>][-+\d]*\s*(?:#.*)?|["'])?/;

/**
 * Where a character of a text value stands in the file, given the offset of its key or, in a list, of the value itself.
 * Undefined if the file spells the value another way.
 */
export function offsetInValue(
  text: string,
  offset: number,
  isInList: boolean,
  { text: value, index }: Within,
): number | undefined {
  const opening = new RegExp(`${isInList ? '' : String.raw`[^:\n]*:\s*`}${OPENING_OF_TEXT.source}`, 'y');
  opening.lastIndex = offset;
  if (!opening.test(text)) return undefined;
  const visible = /(?:\s|\\[nrt\s])*(\S)/y;
  visible.lastIndex = opening.lastIndex;
  for (const char of value
    .slice(0, index + 1)
    .replace(/\s/g, '')
    .split('')) {
    if (visible.exec(text)?.[1] !== char) return undefined;
  }
  return visible.lastIndex - 1;
}

/** "line:column", both counted from 1. */
export function lineAndColumn(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return `${line}:${offset - lineStart + 1}`;
}
