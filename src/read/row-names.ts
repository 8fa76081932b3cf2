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

/** A piece of a formula. `instance` says which pass of a loop or entry of an array it is, if any. */
interface FormulaPiece {
  readonly source: { readonly text: string; readonly place: SourceLocation };
  readonly start: number;
  readonly end: number;
  readonly instance: string;
}

export function formulaRows(pieces: readonly FormulaPiece[]): DescribeRow {
  return (row) => {
    const { source, start: index, end, instance } = pieces[row];
    const {
      text,
      place: { path, placeOf },
    } = source;
    const place = placeOf?.(path, { text, index }) ?? `${pathText(path)}, character ${index + 1}`;
    return `the term ${quoted(text.slice(index, end).replace(/\s+/g, ' '))} (${instance && `${instance}; `}${place})`;
  };
}
