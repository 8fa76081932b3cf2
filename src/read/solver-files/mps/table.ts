import { nearest, quoted } from '../../../base/text.js';
import { TextError } from '../../document.js';
import { MOST_OF_A_KIND } from '../../remarks.js';
import { checkBounds, checkLimit, Draft, type Product } from '../draft.js';
import { asBound, finite } from '../numbers.js';
import { findRepeat, keyOf, type Entry } from './entries.js';
import type { Names } from './layout.js';
import type { Line } from './line.js';

interface Row {
  readonly type: string;
  readonly name: string;
  readonly offset: number;
  RHS?: number;
  RANGES?: number;
  /** Of the last line that gave it a right-hand side or a range. */
  valueOffset?: number;
  products?: Product[];
  /** Of a later row with the same name. */
  twinOffset?: number;
}

/** The rows and columns as the file lists them, the objective among them. */
export class Table implements Names {
  readonly draft = new Draft();
  readonly rows: Row[] = [];
  private readonly rowIndex = new Map<string, number>();
  private readonly unlisted = new Set<string>();
  private readonly entries: Entry[] = [];

  hasRow(name: string): boolean {
    return this.rowIndex.has(name);
  }

  hasColumn(name: string): boolean {
    return this.draft.indexOf.has(name);
  }

  row(name: string, line: Line): number {
    const index = this.rowIndex.get(name);
    if (index !== undefined) return index;
    const near = nearestIn(this.rowIndex, name);
    const fix = near ? `Did you mean ${quoted(near)}?` : 'Add it there, or correct the name.';
    throw line.error(`${quoted(name)} is not listed under ROWS. ${fix}`, name);
  }

  /** Warns once of each row that is not. */
  rowIfListed(name: string, line: Line): number | undefined {
    if (!this.hasRow(name) && !this.unlisted.has(name)) {
      this.unlisted.add(name);
      this.warnUndeclared('row-undeclared', name, line, this.rowIndex);
    }
    return this.rowIndex.get(name);
  }

  /** A column without coefficients may first appear among the bounds or in Q. */
  column(name: string, line: Line): number {
    if (!name) throw line.error('the column name is missing. Add it.');
    if (!this.hasColumn(name)) this.warnUndeclared('column-undeclared', name, line, this.draft.indexOf);
    return this.draft.variable(name, line.offset);
  }

  addRow(line: Line, type: string, name: string): void {
    if (!/^[NELG]$/i.test(type)) throw line.error(`${quoted(type)} is not a row type. Use N, E, L or G.`);
    if (this.hasRow(name)) return this.addTwin(line, type, this.rows[this.row(name, line)]);
    checkLimit('constraints', this.rows.length, line.offset);
    this.rowIndex.set(name, this.rows.push({ type: type.toUpperCase(), name, offset: line.offset }) - 1);
  }

  /** Two values in one place show that rows of one name are meant to differ, so they must not be merged. */
  warnOfSecondValue(row: Row, offset: number, section: string, names: readonly string[]): void {
    if (row.twinOffset !== undefined) throw namedTwice(row, row.twinOffset);
    this.draft.warn(offset, { code: 'value-repeated', section, names });
  }

  entry(line: Line, row: number, column: number, field: string): Entry {
    const { offset } = line;
    this.draft.countNonzero(offset);
    return { row, column, value: finite(line.number(field), offset), offset };
  }

  addEntry(line: Line, row: string, column: number, field: string): void {
    const entry = this.entry(line, this.rowIndex.get(row) ?? -1, column, field);
    if (this.rowIfListed(row, line) !== undefined) this.entries.push(entry);
  }

  /** Splits the table into the objective and the constraints. Other N rows constrain nothing and are dropped. */
  finish(objective: Row | undefined): void {
    const { draft, rows } = this;
    const positions = rows.map((row) => {
      if (row.type === 'N') return -1;
      const constraint = { name: row.name, offset: row.offset, products: row.products, ...sidesOf(row) };
      checkBounds(constraint, row.valueOffset ?? row.offset);
      return draft.rows.push(constraint) - 1;
    });
    for (const { row, column, value } of this.firstEntries()) {
      if (positions[row] >= 0) draft.A.add(positions[row], column, value);
      else if (rows[row] === objective) draft.variables[column].cost += value;
    }
    const offset = objective?.valueOffset ?? 0;
    draft.constant -= finite(objective?.RHS ?? 0, offset);
    if (draft.constant !== 0) draft.warn(offset, { code: 'objective-constant', value: draft.constant });
  }

  private addTwin(line: Line, type: string, first: Row): void {
    first.twinOffset = line.offsetOf(first.name);
    const isObjective = /n/i.test(type) && !this.rows.some((row) => row.type === 'N');
    if (isObjective) throw namedTwice(first, first.twinOffset);
    this.draft.warn(first.twinOffset, { code: 'row-repeated', name: first.name });
  }

  private firstEntries(): readonly Entry[] {
    const { draft, rows, entries } = this;
    if (!findRepeat(entries)) return entries;
    const seen = new Set<number>();
    return entries.filter(({ row, column, offset }) => {
      if (!seen.has(keyOf(row, column))) return seen.add(keyOf(row, column));
      this.warnOfSecondValue(rows[row], offset, 'COLUMNS', [draft.variables[column].name, rows[row].name]);
      return false;
    });
  }

  private warnUndeclared(
    code: 'row-undeclared' | 'column-undeclared',
    name: string,
    line: Line,
    known: ReadonlyMap<string, number>,
  ): void {
    const near = this.draft.remarks.count(code) < MOST_OF_A_KIND ? nearestIn(known, name) : undefined;
    this.draft.warn(line.offsetOf(name), { code, name, near });
  }
}

function namedTwice({ name }: Row, offset: number): TextError {
  return new TextError(offset, `${quoted(name)} names two rows. Rename one of them.`);
}

function sidesOf({ type, RHS = 0, RANGES }: Row): { lower: number; upper: number } {
  const side = asBound(RHS);
  const range = asBound(RANGES ?? (type === 'E' ? 0 : Infinity));
  const isUpper = type === 'L' || (type === 'E' && range < 0);
  const width = isUpper ? -Math.abs(range) : Math.abs(range);
  const other = Number.isFinite(width) ? side + width : width;
  return isUpper ? { lower: other, upper: side } : { lower: side, upper: other };
}

/** Searching a huge file for a misspelling would take longer than reading it. */
const MOST_SUGGESTED = 10_000;

function nearestIn(known: ReadonlyMap<string, number>, name: string): string | undefined {
  return known.size <= MOST_SUGGESTED ? nearest(name, [...known.keys()]) : undefined;
}
