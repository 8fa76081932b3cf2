// Parses a JSON or YAML file for any of its readers, and gives their faults a line and a column.
import { InputError } from '../base/errors.js';
import { quoted } from '../base/text.js';
import type { Warning } from '../base/warning.js';
import { lineAndColumn, offsetInValue, TextError, type Document } from './document.js';
import { parseJson } from './json.js';
import { DataError, pathText, type Path, type PlaceOf, type Within } from './location.js';
import { Remarks } from './remarks.js';

type Syntax = 'json' | 'yaml';

const JSON_START = /^\s*(?:\/\/.*\n\s*|\/\*[^*]*(?:\*(?!\/)[^*]*)*\*\/\s*){0,99}\{\s*(?:"|\/[/*])/;

/** What the text of a document adds to its data. */
export interface Origin {
  readonly warnings: readonly Warning[];
  readonly placeOf: PlaceOf;
}

/** JSON or YAML, where that is plain without loading the readers of other formats. `name` may be only its ending. */
export function syntaxOf(text: string, name: string): Syntax | undefined {
  if (/\.ya?ml$/i.test(name)) return 'yaml';
  return /\.json$/i.test(name) || JSON_START.test(text) ? 'json' : undefined;
}

/** Places a fault that a reader found in the text of the file that `label` names. */
export function placed(error: unknown, text: string, label: string): unknown {
  if (!(error instanceof TextError)) return error;
  return new InputError(`${label}:${lineAndColumn(text, error.offset)}: ${error.message}`);
}

export function warningsIn(text: string, label: string, remarks: Remarks): Warning[] {
  return remarks.warnings(({ offset }) => `${label}:${lineAndColumn(text, offset)}`);
}

export async function withLines<Result>(text: string, label: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw placed(error, text, label);
  }
}

export function readDocument<Result>(
  text: string,
  label: string,
  syntax: Syntax,
  read: (data: unknown, origin: Origin) => Result | Promise<Result>,
): Promise<Result> {
  return withLines(text, label, async () => {
    const document = syntax === 'json' ? await parseJson(text) : (await import('./yaml.js')).parseYaml(text);
    const remarks = new Remarks();
    for (const { offset, text } of document.joined ?? [])
      remarks.add({ offset, reading: { code: 'lines-joined', text } });
    const placeOf = placesIn(text, label, document.offsetOf);
    try {
      return await read(document.data, { warnings: warningsIn(text, label, remarks), placeOf });
    } catch (error) {
      throw error instanceof DataError ? inText(error, text, document) : error;
    }
  });
}

function placesIn(text: string, label: string, offsetOf: Document['offsetOf']): PlaceOf {
  return (path, within) => `${label}:${lineAndColumn(text, offsetAt(text, offsetOf(path), path, within))}`;
}

function offsetAt(text: string, offset: number, path: Path, within?: Within): number {
  return (within && offsetInValue(text, offset, typeof path.at(-1) === 'number', within)) ?? offset;
}

function inText({ path, message, within }: DataError, text: string, document: Document): TextError {
  const where = pathText(path);
  const joined = document.joined?.find((entry) => pathText(entry.path).toLowerCase() === where.toLowerCase());
  if (!joined) return new TextError(offsetAt(text, document.offsetOf(path), path, within), message);
  const fault = `${where}: YAML joins this line to the one above, which gives ${quoted(joined.text)}`;
  return new TextError(joined.offset, `${fault}. Start each entry with a dash, and indent all the dashes alike.`);
}
