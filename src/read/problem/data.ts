// The numbers, vectors and matrices under "data", and whatever else is written like them.
import type * as v from 'valibot';
import { fromRows, SparseBuilder, transpose, type Sparse } from '../../base/linalg/sparse.js';
import { counted, quoted } from '../../base/text.js';
import type { Datum } from '../../model/model.js';
import { validated } from '../explain.js';
import { datum, FORMULA_NAME, type DatumSpec } from '../fields.js';
import type { Scope, Surroundings, Variables } from '../formula/index.js';
import { LIMITS } from '../limits.js';
import type { SourceLocation } from '../location.js';
import { FileReference, type OpenMatrixFile } from '../matrix-file.js';
import { tidied } from '../tidy.js';
import { readEntries } from './arrays.js';

const NAMES = new RegExp(FORMULA_NAME.source.slice(1, -1), 'gu');
const LOOKS_LIKE_A_FILE = /[^.\d]\.[a-z]\w{1,7}$/i;

export type Algebra = typeof import('../formula/index.js');
export type Numbers = Pick<Datum, 'shape' | 'numbers'>;

export function loadAlgebra(): Promise<Algebra> {
  return import('../formula/index.js');
}

/** The entries of a map whose keys are names that formulas can use. */
export function namedEntries<Schema extends v.GenericSchema>(
  map: Record<string, unknown>,
  schema: Schema,
  place: SourceLocation,
): [name: string, spec: v.InferOutput<Schema>][] {
  return Object.entries(map).map(([name, value]) => {
    if (!FORMULA_NAME.test(name)) {
      throw place
        .at(name)
        .error('a formula cannot use this name', 'Use letters, digits and _, and start with no digit.');
    }
    return [name, validated(schema, tidied(schema, value), [...place.path, name])];
  });
}

/** The data of a problem, or of one agent. An agent's own hide the problem's. */
export class DataTable {
  private readonly own = new Map<string, Datum>();
  private constants?: Surroundings;

  constructor(
    private readonly open: OpenMatrixFile,
    private readonly outer?: DataTable,
  ) {}

  get data(): Datum[] {
    return [...this.own.values()];
  }

  find(name: string): Datum | undefined {
    return this.own.get(name) ?? this.outer?.find(name);
  }

  names(): string[] {
    return [...this.own.keys(), ...(this.outer?.names() ?? [])];
  }

  inner(): DataTable {
    return new DataTable(this.open, this);
  }

  scope({ Scope }: Algebra, surroundings: Surroundings, variables?: Variables): Scope {
    return new Scope(
      surroundings,
      (name) => this.find(name),
      () => this.names(),
      variables,
    );
  }

  /** A formula is read after the data that it names, since programs write the keys of a map in any order. */
  async add(map: Record<string, unknown> | null | undefined, place: SourceLocation): Promise<void> {
    const waiting = new Map(namedEntries(map ?? {}, datum, place));
    for (const first of waiting) {
      const stack = [{ entry: first, names: namesIn(first[1]) }];
      waiting.delete(first[0]);
      while (stack.length > 0) {
        const {
          entry: [name, spec],
          names,
        } = stack[stack.length - 1];
        const needed = names.pop();
        if (needed === undefined) {
          this.own.set(name, { name, ...(await this.read(spec, place.at(name))) });
          stack.pop();
        } else if (waiting.has(needed)) {
          stack.push({ entry: [needed, waiting.get(needed)!], names: namesIn(waiting.get(needed)!) });
          waiting.delete(needed);
        }
      }
    }
  }

  /** Text is a formula of the data so far. */
  async read(spec: DatumSpec, place: SourceLocation): Promise<Numbers> {
    if (typeof spec === 'number') return { shape: [], numbers: fromRows([[spec]], 1) };
    const found = await this.readArray(spec, place);
    place.reserve('nonzeros', Math.max(found.numbers.rows, found.numbers.value.length));
    return found;
  }

  async number(spec: number | string, place: SourceLocation): Promise<number> {
    if (typeof spec === 'number') return spec;
    const { rows, columns, value } = await this.evaluate(spec, place);
    if (rows * columns === 1) return value[0] ?? 0;
    throw place.error(`${quoted(spec)} has ${counted(rows * columns, 'entry', 'entries')}`, 'Make it one number.');
  }

  private async readArray(spec: Exclude<DatumSpec, number>, place: SourceLocation): Promise<Numbers> {
    if (typeof spec === 'string' && LOOKS_LIKE_A_FILE.test(spec)) {
      throw place.error(
        `${quoted(spec)} is not a kind of file that is read`,
        'Save it as a .csv, .tsv, .txt or .mtx file.',
      );
    }
    if (typeof spec === 'string') return shaped(await this.evaluate(spec, place));
    if (Array.isArray(spec)) return this.readList(spec, place);
    if (spec instanceof FileReference) {
      await spec.open(this.open, place.path);
      const { matrix } = spec.read({ kind: 'matrix', columns: undefined }, place);
      return shaped(matrix.rows === 1 ? transpose(matrix) : matrix);
    }
    if (spec.shape[1] > LIMITS.variables) {
      throw place
        .at('shape', 1)
        .error(`is over the limit of ${counted(LIMITS.variables, 'column')}`, 'Make it smaller.');
    }
    return { shape: spec.shape, numbers: readEntries(spec, spec.shape[1], place) };
  }

  private async readList(list: Extract<DatumSpec, unknown[]>, place: SourceLocation): Promise<Numbers> {
    const [first] = list;
    const columns = Array.isArray(first) ? first.length : 1;
    const builder = new SparseBuilder();
    for (const [i, row] of list.entries()) {
      const entries = Array.isArray(row) ? row : [row];
      if (entries.length !== columns) {
        const fault = `this row has ${counted(entries.length, 'entry', 'entries')} but the first has ${columns}`;
        throw place.at(i).error(fault, 'Give all rows one length.');
      }
      for (const [j, entry] of entries.entries()) {
        builder.add(i, j, typeof entry === 'number' ? entry : await this.number(entry, place.at(i).entry(row, j)));
      }
    }
    return {
      shape: Array.isArray(first) ? [list.length, columns] : [list.length],
      numbers: builder.build(list.length, columns),
    };
  }

  private async evaluate(formula: string, place: SourceLocation): Promise<Sparse> {
    const algebra = await loadAlgebra();
    return algebra.numbersOf(formula, this.scope(algebra, this.surroundings(algebra)), place);
  }

  private surroundings(algebra: Algebra): Surroundings {
    return this.outer?.surroundings(algebra) ?? (this.constants ??= new algebra.Surroundings([], []));
  }
}

function namesIn(spec: DatumSpec): string[] {
  return [spec].flat(2).flatMap((entry) => (typeof entry === 'string' && entry.match(NAMES)) || []);
}

function shaped(numbers: Sparse): Numbers {
  const { rows, columns } = numbers;
  return { shape: columns !== 1 ? [rows, columns] : rows !== 1 ? [rows] : [], numbers };
}

export function entryCount(shape: readonly number[]): number {
  return shape.reduce((count, size) => count * size, 1);
}

export function shapeWords(shape: readonly number[]): string {
  if (shape.length === 0) return 'a number';
  return shape.length === 1 ? `a list of ${shape[0]}` : `a ${shape[0]} by ${shape[1]} matrix`;
}

/** The names of an array's entries, row by row. */
export function entryNames(name: string, shape: readonly number[]): string[] {
  if (shape.length === 0) return [name];
  const indexOf = (k: number): string =>
    shape.length === 1 ? `${k + 1}` : `${Math.floor(k / shape[1]) + 1},${(k % shape[1]) + 1}`;
  return Array.from({ length: entryCount(shape) }, (_, k) => `${name}[${indexOf(k)}]`);
}

/** Row by row, for an array of this shape. One number stands for every entry, and a list for a single row or column. */
export function entriesFor(
  shape: readonly number[],
  given: Numbers,
  owner: string,
  place: SourceLocation,
): Float64Array {
  const { rows, columns, rowStart, column, value } = given.numbers;
  const entries = new Float64Array(entryCount(shape));
  if (given.shape.length === 0) return entries.fill(value[0] ?? 0);
  const areVectors = [rows, columns].includes(1) && (shape.length < 2 || shape.includes(1));
  if (rows * columns !== entries.length || !(areVectors || rows === shape[0])) {
    const fault = `is ${shapeWords(given.shape)}, but ${owner} is ${shapeWords(shape)}`;
    throw place.error(fault, 'Give it that shape, or write one number for all entries.');
  }
  for (let i = 0; i < rows; i++)
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) entries[i * columns + column[at]] = value[at];
  return entries;
}
