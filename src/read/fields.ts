// The schemas that the file format is made of. A schema's message says what it expects, and read/explain.ts builds the
// sentence around it. Only actions that JSON Schema can express are used.
import * as v from 'valibot';
import { isRecord } from './explain.js';
import { FileReference } from './matrix-file.js';

type Schema<Value> = v.GenericSchema<Value>;
type Keyed<Entries extends v.ObjectEntries> = v.StrictObjectSchema<Entries, string>;
type Typed = Keyed<v.ObjectEntries> & { entries: { type: v.LiteralSchema<string, undefined> } };

/** An object with these keys and no others. Its message lists them. */
export function keyed<const Entries extends v.ObjectEntries>(entries: Entries): Keyed<Entries> {
  // Without a prototype, keys such as "constructor" are unknown too.
  return v.strictObject(Object.assign(Object.create(null) as Entries, entries), Object.keys(entries).join(', '));
}

/** One of these words. Its message lists them. */
export function oneOf<const Words extends readonly string[]>(words: Words): v.PicklistSchema<Words, string> {
  return v.picklist(words, words.join(', '));
}

/** One of these objects, told apart by `type`. Its message lists the types. */
export function byType<const Options extends readonly Typed[]>(
  options: Options,
): v.VariantSchema<'type', Options, string> {
  return v.variant('type', options, options.map((option) => option.entries.type.literal).join(', '));
}

export function atLeast(least: number, expected = `a finite number of at least ${least}`): Schema<number> {
  return v.pipe(v.number(expected), v.minValue(least, expected), v.maxValue(Number.MAX_VALUE, expected));
}

export function whole(least: number, expected = `a whole number of at least ${least}`): Schema<number> {
  return v.pipe(v.number(expected), v.integer(expected), v.minValue(least, expected));
}

export const finite = atLeast(-Number.MAX_VALUE, 'a finite number');
export const positive = atLeast(Number.MIN_VALUE, 'a finite number above 0');
export const text = v.string('text in quotes');

/** JSON Schema has no flag for ignoring case. */
const anyCase = (words: string): string => words.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
const FILE_NAME = new RegExp(anyCase('\\.(csv|tsv|tab|txt|dat|mtx|mm)(\\.gz)?$'));

/** One of these forms, or the name of a matrix file. */
function orFile<const Forms extends readonly v.GenericSchema[]>(
  forms: Forms,
  written: string,
): v.GenericSchema<unknown, v.InferOutput<Forms[number]> | FileReference> {
  const expected = `${written}, or the name of a .csv, .tsv, .txt or .mtx file`;
  const file = v.pipe(
    v.string(expected),
    v.regex(FILE_NAME, expected),
    v.transform((name) => new FileReference(name)),
  );
  return v.union([...forms, file], expected);
}

export const vector = orFile([finite, v.array(finite)], 'a finite number, a list of them');
export type VectorSpec = v.InferOutput<typeof vector>;

const bound = v.nullable(v.number('a number, or null for no bound'));
export const bounds = v.optional(orFile([bound, v.array(bound)], 'a number, null for no bound, a list of those'));
export type BoundsSpec = v.InferOutput<typeof bounds>;

export const inputName = v.pipe(
  v.string('a name in quotes'),
  v.regex(/^[A-Za-z_][A-Za-z0-9_]*$/, 'a name of letters, digits and _ that starts with no digit'),
);
const orInput = <Value>(entry: Schema<Value>, expected: string): Schema<Value | string> =>
  v.union([entry, inputName], expected);

/** A vector or bounds in which an input's name may stand for a number. */
const liveNumber = orInput(finite, "a finite number, or an input's name");
export const liveVector = orFile([liveNumber, v.array(liveNumber)], "a finite number, a list of them, an input's name");
export type LiveVectorSpec = v.InferOutput<typeof liveVector>;
const liveBound = orInput(bound, "a number, null for no bound, or an input's name");
export const liveBounds = v.optional(
  orFile([liveBound, v.array(liveBound)], "a number, null for no bound, an input's name, a list of those"),
);

const index = whole(1, 'a whole number, counted from 1');
const sparse = keyed({
  shape: v.strictTuple([whole(0), whole(1)], '[rows, columns]'),
  entries: v.array(v.strictTuple([index, index, finite], '[row, column, value]'), 'a list of [row, column, value]'),
});
const ROW = 'a row in its own brackets, as in [[1, 2], [3, 4]] or [[1, 2]]';
export const matrix = orFile(
  [v.array(v.array(finite, ROW)), sparse],
  'a list of rows, as in [[1, 2], [3, 4]], { shape, entries }',
);
export type MatrixSpec = v.InferOutput<typeof matrix>;

/** What a formula can spell. */
export const FORMULA_NAME = /^[\p{L}_][\p{L}\p{M}\d_₀-₉]{0,999}$/u;

const OF_DATA = 'a number, or a formula of the data';
const formulaOfData = v.pipe(v.string(OF_DATA), v.minLength(1, OF_DATA));
const amount = v.union([v.number(OF_DATA), formulaOfData], OF_DATA);
const arrayOrFile = orFile(
  [v.number(OF_DATA), v.array(v.union([amount, v.array(amount)], OF_DATA)), sparse],
  'a number, a list, a list of rows, a formula of the data',
);
export const datum = v.union(
  [arrayOrFile, formulaOfData],
  'a number, a list, a list of rows, a formula of the data, or the name of a .csv, .tsv, .txt or .mtx file',
);
export type DatumSpec = v.InferOutput<typeof datum>;

const SHAPE = 'a length or [rows, columns], with 1 for a scalar';
const size = v.union([whole(1), formulaOfData], SHAPE);
export const shape = v.union([size, v.pipe(v.array(size), v.minLength(1, SHAPE), v.maxLength(2, SHAPE))], SHAPE);

/** The library would drop a key named "constructor" from a map, so the reader checks the entries itself. */
export function mapOf(entry: v.GenericSchema, expected: string): v.GenericSchema<Record<string, unknown>> {
  const anyMap = v.custom<Record<string, unknown>>(isRecord, expected);
  // JSON Schema is made without an input.
  return v.lazy((input) => (input === undefined ? v.record(v.string(), entry, expected) : anyMap));
}
