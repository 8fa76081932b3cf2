import { nearest, quoted } from '../../../base/text.js';
import { TextError } from '../../document.js';
import { checkBounds, checkLimit, Draft } from '../draft.js';
import { asBound, finite } from '../numbers.js';
import { findRepeat, type Entry } from './entries.js';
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
}

/** The rows and columns as the file lists them, the objective among them. */
export class Table implements Names {
  readonly draft = new Draft();
  readonly rows: Row[] = [];
  private readonly rowIndex = new Map<string, number>();
  private readonly entries: Entry[] = [];

  hasRow(name: string): boolean {
    return this.rowIndex.has(name);
  }

  hasColumn(name: string): boolean {
    return this.draft.indexOf.has(name);
  }

  row(name: string, line: Line): number {
    return this.rowIndex.get(name) ?? undeclared(name, line, 'ROWS', this.rowIndex);
  }

  column(name: string, line: Line): number {
    return this.draft.indexOf.get(name) ?? undeclared(name, line, 'COLUMNS', this.draft.indexOf);
  }

  addRow(line: Line, type: string, name: string): void {
    if (!/^[NELG]$/i.test(type)) throw line.error(`${quoted(type)} is not a row type. Use N, E, L or G.`);
    if (this.hasRow(name)) throw line.error(`${quoted(name)} names two rows. Rename one of them.`, name);
    checkLimit('constraints', this.rows.length, line.offset);
    this.rowIndex.set(name, this.rows.push({ type: type.toUpperCase(), name, offset: line.offset }) - 1);
  }

  entry(line: Line, row: number, column: number, field: string): Entry {
    const { offset } = line;
    this.draft.countNonzero(offset);
    return { row, column, value: finite(line.number(field), offset), offset };
  }

  addEntry(line: Line, row: string, column: number, field: string): void {
    this.entries.push(this.entry(line, this.row(row, line), column, field));
  }

  /** Splits the table into the objective and the constraints. Other N rows constrain nothing and are dropped. */
  finish(objective: Row | undefined): void {
    const { draft, rows, entries } = this;
    const repeat = findRepeat(entries);
    if (repeat) {
      const [column, row] = [draft.variables[repeat.column], rows[repeat.row]].map(({ name }) => quoted(name));
      throw new TextError(repeat.offset, `column ${column} has two entries in row ${row}. Keep one of them.`);
    }
    const positions = rows.map((row) => {
      if (row.type === 'N') return -1;
      const constraint = { name: row.name, offset: row.offset, ...sidesOf(row) };
      checkBounds(constraint, row.valueOffset ?? row.offset);
      return draft.rows.push(constraint) - 1;
    });
    for (const { row, column, value } of entries) {
      if (positions[row] >= 0) draft.A.add(positions[row], column, value);
      else if (rows[row] === objective) draft.variables[column].cost += value;
    }
    draft.constant -= finite(objective?.RHS ?? 0, objective?.valueOffset ?? 0);
  }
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

function undeclared(name: string, line: Line, section: string, known: ReadonlyMap<string, number>): never {
  const near = known.size <= MOST_SUGGESTED ? nearest(name, [...known.keys()]) : undefined;
  const fix = near ? `Did you mean ${quoted(near)}?` : 'Add it there, or correct the name.';
  throw line.error(`${quoted(name)} is not listed under ${section}. ${fix}`, name);
}
