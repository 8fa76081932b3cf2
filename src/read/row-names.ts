// What messages call the rows of a loss. These functions outlive the reading, so they hold on to little of it.
import { quoted } from '../base/text.js';
import type { LossTerm } from '../model/term.js';
import { pathText, type SourceLocation } from './location.js';

type DescribeRow = LossTerm['describeRow'];

/** For a term under "objective". Without an A, its rows are the `variables`. */
export function listedRows(
  type: string,
  count: number,
  variables: readonly string[] | undefined,
  { path, placeOf }: SourceLocation,
): DescribeRow {
  return (row) => {
    const term = `the ${type} term ${pathText(path)}${placeOf ? ` (${placeOf(path)})` : ''}`;
    if (count === 1) return term;
    return variables ? `${quoted(variables[row])} in ${term}` : `row ${row + 1} of ${term}`;
  };
}

/** For the pieces of a formula, which run from `starts` to `ends` in its text. */
export function formulaRows(
  text: string,
  starts: Int32Array,
  ends: Int32Array,
  { path, placeOf }: SourceLocation,
): DescribeRow {
  return (row) => {
    const index = starts[row];
    const place = placeOf?.(path, { text, index }) ?? `${pathText(path)}, character ${index + 1}`;
    return `the term ${quoted(text.slice(index, ends[row]).replace(/\s+/g, ' '))} (${place})`;
  };
}
