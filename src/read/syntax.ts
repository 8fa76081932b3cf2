// Parses a JSON or YAML file for any of its readers, and gives their faults a line and a column.
import { InputError } from '../base/errors.js';
import { lineAndColumn, TextError } from './document.js';
import { parseJson } from './json.js';
import { DataError } from './location.js';

type Syntax = 'json' | 'yaml';

/** JSON or YAML, where that is plain without loading the readers of other formats. `name` may be only its ending. */
export function syntaxOf(text: string, name: string): Syntax | undefined {
  if (/\.ya?ml$/i.test(name)) return 'yaml';
  return /\.json$/i.test(name) || /^\s*\{\s*"/.test(text) ? 'json' : undefined;
}

/** Places a fault that a reader found in the text of the file that `label` names. */
export function placed(error: unknown, text: string, label: string): unknown {
  if (!(error instanceof TextError)) return error;
  return new InputError(`${label}:${lineAndColumn(text, error.offset)}: ${error.message}`);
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
  read: (data: unknown) => Result | Promise<Result>,
): Promise<Result> {
  return withLines(text, label, async () => {
    const document = syntax === 'json' ? await parseJson(text) : (await import('./yaml.js')).parseYaml(text);
    try {
      return await read(document.data);
    } catch (error) {
      throw error instanceof DataError ? new TextError(await document.offsetOf(error.path), error.message) : error;
    }
  });
}
