// Chooses which of a table's numbers go where: by name where its labels say, and otherwise by position.
import type { Reading } from '../../base/reading.js';
import { quoted, someOf } from '../../base/text.js';
import { TextError } from '../document.js';
import { bestMatch, isComplete, isMoved, orderOf, type Match } from '../labels.js';
import type { Names, Wanted } from '../matrix-file.js';
import type { Remarks } from '../remarks.js';
import { FinalError } from './cells.js';
import { lineWithNamesMoved, type Labels } from './headings.js';
import type { Grid } from './layout.js';
import { isIndex } from './numbering.js';
import { isWord } from './numbers.js';
import { shapeFault } from './shape.js';

/** The grid's rows and columns that are used, in the problem's order. */
export interface Arrangement {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** Whether the grid's rows stand for the columns of the result. */
  readonly isTransposed: boolean;
  readonly labels: Names;
  readonly aliases?: () => Names | undefined;
}

/** The grid's rows, or its columns. */
interface Side {
  readonly axis: 'row' | 'column';
  readonly size: number;
  readonly labels: readonly Labels[];
}

/** Headings that a program gives to columns without names. */
const DEFAULT_HEADING = /^(?:v|x|var|variable|col|column)?[ _.]?\d+$/i;
const HEADINGS_FOR_KEY: Readonly<Record<string, readonly string[]>> = {
  lower: ['lower', 'min', 'minimum', 'lb'],
  upper: ['upper', 'max', 'maximum', 'ub'],
  b: ['b', 'rhs'],
  c: ['c', 'cost'],
};

export function arrange(grid: Grid, wanted: Wanted, remarks: Remarks): Arrangement {
  const arranger = new Arranger(grid, wanted, remarks);
  const arrangement =
    wanted.kind !== 'matrix' ? arranger.vector() : wanted.isSymmetric ? arranger.symmetric() : arranger.matrix();
  return { ...arrangement, aliases: arranger.aliases() };
}

const inOrder = ({ size }: Side): number[] => Array.from({ length: size }, (_, i) => i);

class Arranger {
  private readonly unmatched: Side[] = [];
  private readonly down: Side;
  private readonly across: Side;

  constructor(
    private readonly grid: Grid,
    private readonly wanted: Wanted,
    private readonly remarks: Remarks,
  ) {
    this.down = { axis: 'row', size: grid.rows.length, labels: grid.rowLabels };
    this.across = { axis: 'column', size: grid.rows[0].cells.length, labels: grid.headings };
  }

  /** The words of the first side that matched no name. Only a later table needs them, so they are found on demand. */
  aliases(): () => Names | undefined {
    return firstWordsOf(this.unmatched.map(({ labels }) => textsOf(labels)));
  }

  matrix(): Arrangement {
    const { down, across } = this;
    const byHeadings = this.match(across);
    const byLabels = isComplete(byHeadings) ? undefined : bestMatch(textsOf(down.labels), this.wanted.names ?? []);
    if (byLabels && this.isTransposed(byLabels, byHeadings)) {
      const [rows, columns] = [this.order(down, byLabels), inOrder(across)];
      return { rows, columns, isTransposed: true, labels: labelsIn(across, columns) };
    }
    const [rows, columns] = [inOrder(down), this.order(across, byHeadings)];
    this.checkShape(rows, columns, byHeadings);
    // A column of years or codes before the variables labels the rows too.
    const first = columns.includes(0) ? [] : this.grid.rows.map(({ cells }) => cells[0]);
    const codes = first.length > 0 && isIndex(first, '') ? [first] : [];
    return { rows, columns, isTransposed: false, labels: [...labelsIn(down, rows), ...codes] };
  }

  /** Labels on one side serve for both. */
  symmetric(): Arrangement {
    const { down, across } = this;
    const [byLabels, byHeadings] = [this.match(down), this.match(across)];
    let [rows, columns] = [this.order(down, byLabels), this.order(across, byHeadings)];
    if (down.size === across.size && !byLabels) rows = columns;
    if (down.size === across.size && !byHeadings) columns = rows;
    this.checkShape(rows, columns, byHeadings);
    return { rows, columns, isTransposed: false, labels: [] };
  }

  vector(): Arrangement {
    const { down, across, wanted } = this;
    const isRow = down.size === 1 && across.size > 1 && (wanted.columns !== 1 || isComplete(this.match(across)));
    const column = isRow ? undefined : this.chosen(across);
    const row = column === undefined ? this.chosen(down) : undefined;
    if (column === undefined && row === undefined) this.checkShape(inOrder(down), inOrder(across));

    const side = column === undefined ? across : down;
    const match = this.match(side);
    const entries = this.order(side, match);
    const [rows, columns] = column === undefined ? [[row ?? 0], entries] : [entries, [column]];
    this.checkShape(rows, columns, match);
    if (wanted.variables) this.checkAgainstUnlabelled(side, match, wanted.variables);
    return { rows, columns, isTransposed: column !== undefined, labels: labelsIn(side, entries) };
  }

  /** The only row or column, or the one of several that is called after the vector's key. */
  private chosen({ size, labels }: Side): number | undefined {
    if (size === 1) return 0;
    const { key = '' } = this.wanted;
    const matches = (HEADINGS_FOR_KEY[key] ?? [key]).map((word) => bestMatch(textsOf(labels), [[word]]));
    // A single letter is a word of too many headings.
    return matches.find((match) => match && (match.guessed.size === 0 || match.names[0].length > 1))?.found[0];
  }

  private isTransposed(byLabels: Match, byHeadings: Match | undefined): boolean {
    const { down, across, wanted } = this;
    const isNearlyComplete = down.size === wanted.columns && byLabels.count >= Math.max(2, down.size - 1);
    if (!(isComplete(byLabels) || isNearlyComplete) || byLabels.count <= (byHeadings?.count ?? 0)) return false;
    if (across.size === wanted.columns) {
      // There may as well be a constraint for each variable, which is called after it.
      if (down.size !== across.size || down.size === 1) return false;
      const isNamed = across.labels.some(({ texts }) =>
        texts.every((text) => isWord(text) && !DEFAULT_HEADING.test(text)),
      );
      if (!isNamed || byLabels.guessed.size > 1) {
        this.warn(down, byLabels, { code: 'maybe-transposed' });
        return false;
      }
    }
    this.warn(down, byLabels, { code: 'table-transposed' });
    return true;
  }

  private match({ labels }: Side): Match | undefined {
    const { names = [], aliases = [] } = this.wanted;
    return bestMatch(textsOf(labels), names) ?? bestMatch(textsOf(labels), aliases);
  }

  private order(side: Side, match: Match | undefined): number[] {
    if (!match) {
      const names = side.axis === 'column' && side.size > 1 ? this.wanted.names?.[0] : undefined;
      const line = names && lineWithNamesMoved(this.grid.linesAbove, names);
      if (line) this.remarks.add({ offset: line.offset, reading: { code: 'names-in-title' } });
      this.unmatched.push(side);
      return inOrder(side);
    }
    const { labels, names, found, guessed } = match;
    const warn = (reading: Reading): void => this.warn(side, match, reading);
    if (isMoved(match) && this.wanted.aliases?.includes(names)) warn({ code: 'order-of-earlier-table', labels: names });
    if (labels.length === names.length) {
      return orderOf(match, warn, (fault, fix) => new FinalError(offsetOf(side, match), `${fault}. ${fix}`));
    }
    if (!isComplete(match)) return inOrder(side);
    const used = new Set(found);
    const isBlank = (i: number): boolean =>
      side.axis === 'column' && this.grid.rows.every(({ cells }) => cells[i] === '');
    const leftOut = labels.filter((_, i) => !used.has(i) && !isBlank(i));
    if (leftOut.length > 0) warn({ code: 'labels-left-out', axis: side.axis, labels: leftOut });
    if (guessed.size > 0)
      warn({ code: 'labels-guessed', pairs: [...guessed].map((i) => [labels[found[i]], names[i]]) });
    return [...found];
  }

  /** Nothing says in which order the rows of a matrix without labels stand. */
  private checkAgainstUnlabelled(side: Side, match: Match | undefined, variables: readonly string[]): void {
    if (match && isMoved(match)) return this.warn(side, match, { code: 'matrix-unlabelled' });
    const byVariables = side.size === variables.length ? bestMatch(textsOf(side.labels), [variables]) : undefined;
    if (byVariables && isComplete(byVariables) && isMoved(byVariables))
      this.warn(side, byVariables, { code: 'labels-unused' });
  }

  private checkShape(rows: readonly number[], columns: readonly number[], match?: Match): void {
    const misfit = shapeFault(rows.length, columns.length, this.wanted);
    if (misfit) throw new TextError(this.grid.rows[0].offsets[0], `${misfit}. ${this.shapeHint(match)}`);
  }

  private shapeHint(match: Match | undefined): string {
    const { down, across, wanted } = this;
    const missing = match?.names.filter((_, i) => match.found[i] < 0) ?? [];
    const lineOf = (name: string): Labels | undefined => this.grid.linesAbove.find(({ texts }) => texts[0] === name);
    const bare = missing.find(lineOf);
    if (bare !== undefined && wanted.kind !== 'matrix')
      return `The line for ${quoted(bare)} has no plain number: write one.`;
    if (missing.length > 0) return `No label matches ${someOf(missing.map(quoted))}: add or rename what is missing.`;
    if (wanted.kind === 'matrix' && !wanted.isSymmetric && down.size === wanted.columns) {
      return 'If it is transposed, label its rows with the variables, or write a column for each variable.';
    }
    if (wanted.kind !== 'matrix' && down.size === wanted.columns && across.labels.length > 0) {
      return `Keep one of the columns ${someOf(across.labels[0].texts.map(quoted))}, or head it ${quoted(wanted.key ?? 'b')}.`;
    }
    const needed = (wanted.columns ?? 0) * (wanted.kind === 'matrix' ? (wanted.rows ?? down.size) : 1);
    if (down.size * across.size < needed) return 'Add the numbers that are missing.';
    return 'Remove any headings, labels or totals that are numbers, and any thousands separators.';
  }

  private warn(side: Side, match: Match, reading: Reading): void {
    this.remarks.add({ offset: offsetOf(side, match), reading });
  }
}

function firstWordsOf(sides: readonly Names[]): () => Names | undefined {
  let words: Names[] | undefined;
  return () => (words ??= sides.map((lists) => lists.filter(couldBeNames))).find((lists) => lists.length > 0);
}

function couldBeNames(texts: readonly string[]): boolean {
  return texts.length > 1 && texts.every(isWord) && new Set(texts).size === texts.length;
}

function textsOf(labels: readonly Labels[]): Names {
  return labels.map(({ texts }) => texts);
}

function offsetOf({ labels }: Side, match: Match): number {
  return labels.find(({ texts }) => texts === match.labels)?.offset ?? 0;
}

function labelsIn({ labels }: Side, order: readonly number[]): Names {
  return labels.map(({ texts }) => order.map((i) => texts[i]));
}
