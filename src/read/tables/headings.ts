// The lines above a table's numbers, as lists of labels for its columns.
import { isComplete, isMoved, matchLabels } from '../labels.js';
import type { Names } from '../matrix-file.js';
import type { Comment, Row } from './cells.js';
import { MARK } from './marked-rows.js';

export interface Labels {
  readonly texts: readonly string[];
  readonly offset: number;
}

/** The body's columns: how many there are, labels and remarks included, and which of them hold the numbers. */
export interface Columns {
  readonly total: number;
  readonly numbers: readonly number[];
}

/** Lines further up are a preamble. */
const MOST_LINES = 20;

/** The lines that may head the columns, the nearest first. */
export function linesAbove(rows: readonly Row[], comments: readonly Comment[], end: number): Labels[] {
  return [
    ...rows.map(({ cells, remarks = [], offsets }) => ({ texts: [...cells, ...remarks], offset: offsets[0] })),
    ...comments.map(({ text, offset }) => ({ texts: [text], offset })),
  ]
    .filter(({ offset }) => offset < end)
    .sort((a, b) => b.offset - a.offset)
    .slice(0, MOST_LINES);
}

/** Every way to lay the lines over the columns. A comment or a title counts only if it nearly lists the names. */
export function headingsOf(lines: readonly Labels[], columns: Columns, names: Names): Labels[] {
  const listsNames = (texts: readonly string[]): boolean =>
    names.some((list) => matchLabels(texts, list).count >= Math.max(2, list.length - 1));
  return lines.flatMap(({ texts, offset }) => {
    const isComment = texts.length === 1 && MARK.test(texts[0]);
    const own = isComment ? [] : overColumns(withUnitsJoined(texts), columns);
    const split = texts.length === 1 ? splitAgain(texts[0]).flatMap((cells) => overColumns(cells, columns)) : [];
    return [...own, ...split.filter(listsNames)].map((laid) => ({ texts: laid, offset }));
  });
}

/** A heading has a cell for every column, or leaves out the corner as R does, or heads only the numbers. */
function overColumns(cells: readonly string[], { total, numbers }: Columns): string[][] {
  const shifted = (shift: number): string[] => numbers.map((j) => cells[j - shift] ?? '');
  const last = numbers[numbers.length - 1];
  const laid: string[][] = [];
  if (cells.length > last) laid.push(shifted(0));
  if (numbers[0] > 0 && cells.length >= last && cells.length < total) laid.push(shifted(1));
  if (numbers[0] > 1 && cells.length === numbers.length) laid.push([...cells]);
  // A heading's last cell may be empty.
  if (laid.length === 0 && cells.length === last && last > 1) laid.push(shifted(0));
  return laid;
}

/** Splitting at blanks parts "corn (kg)". */
function withUnitsJoined(cells: readonly string[]): readonly string[] {
  const isUnit = (cell: string): boolean => /^[([].*[)\]]$/.test(cell);
  const joined: string[] = [];
  for (const [j, cell] of cells.entries()) {
    if (j > 0 && isUnit(cell) && cells[j - 1] !== '' && !isUnit(cells[j - 1])) joined[joined.length - 1] += ` ${cell}`;
    else joined.push(cell);
  }
  return joined;
}

/** numpy writes its header as a comment, with whatever separators it was given. */
function splitAgain(line: string): (readonly string[])[] {
  const bare = line.replace(MARK, '').replace(/^[\p{L} ]{1,30}[:=]\s*/u, '');
  const unquoted = (cell: string): string => cell.trim().replace(/^["'](.*)["']$/, '$1');
  const splits = [bare.trim().split(/[,;|\t]/), bare.match(/"[^"]*"|\S+/g) ?? []];
  return splits.map((cells) => withUnitsJoined(cells.map(unquoted)));
}

/** A line that is no heading, but has all the names in another order. */
export function lineWithNamesMoved(lines: readonly Labels[], names: readonly string[]): Labels | undefined {
  return lines.find(({ texts }) => {
    const words = texts.join(' ').split(/[\s,;|]+/);
    if (words.length < names.length) return false;
    const match = matchLabels(words, names);
    const order = match.found.toSorted((a, b) => a - b);
    return isComplete(match) && isMoved(match) && match.found.some((word, k) => word !== order[k]);
  });
}
