// How a reader took a part of a file that could mean something else. src/report/reader-warnings.ts words each one.

interface Facts {
  // Any format
  'bounds-crossed': { name: string; lower: number; upper: number };
  /** `share` is the most that a diagonal entry changed by. */
  'rounded-matrix': { names: readonly string[]; share: number };

  // Tables
  'labels-guessed': { pairs: readonly (readonly [label: string, name: string])[] };
  'labels-partly-match': { labels: readonly string[]; names: readonly string[] };
  'labels-left-out': { axis: 'row' | 'column'; labels: readonly string[] };
  'labels-unused': object;
  'matrix-unlabelled': object;
  'order-of-earlier-table': { labels: readonly string[] };
  'names-in-title': object;
  'row-numbers-matched': object;
  'table-transposed': object;
  'maybe-transposed': object;
  'numbers-as-heading': object;
  'maybe-heading': object;
  'column-as-numbering': object;
  'maybe-numbering': object;
  'maybe-two-columns': { cell: string };
  'marked-row-read': { label: string };
  'marked-row-skipped': { line: string };
  'totals-row': { label: string };

  // YAML
  'lines-joined': { text: string };

  // LP and MPS
  'end-missing': object;
  'constant-in-comment': { value: number };
  'factor-before-bracket': { factor: number };
  'keyword-as-variable': { name: string };
  'name-like-arithmetic': { name: string };
  'sign-missing': { term: string };
  'maximize-ignored': object;
  'rows-share-line': object;
  'row-renamed': { name: string; renamed: string };
  'sense-in-comment': object;
  'objective-constant': { value: number };
  'negative-upper-bound': { name: string; upper: number };
  'later-set': { section: string; set: string; first: string; isUsed: boolean };
  'value-repeated': { section: string; names: readonly string[] };
  'bound-replaced': { name: string };
  'row-undeclared': { name: string; near?: string };
  'column-undeclared': { name: string; near?: string };
  'row-repeated': { name: string };
  'words-after-bound': { words: string };
  'triangles-added': { names: readonly string[] };
  'long-line': object;
  'after-endata': { section: string; isUsed: boolean };
}

export type Reading = { [Code in keyof Facts]: { readonly code: Code } & Readonly<Facts[Code]> }[keyof Facts];
