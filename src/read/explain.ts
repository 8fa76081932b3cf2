// Turns the schema library's issues into messages that name the place and the fix.
import * as v from 'valibot';
import { nearest, printable, quoted } from '../base/text.js';
import { DataError, type Path } from './location.js';

/** An issue with its path from the root. */
interface Finding {
  readonly issue: v.GenericIssue;
  readonly steps: readonly v.IssuePathItem[];
}

/** `above` leads to the data, if they are a part of a file. */
export function validated<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
  above: Path = [],
): v.InferOutput<Schema> {
  // One issue is enough, and a large matrix of text would otherwise raise millions.
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const finding = deepest(
    result.issues[0],
    above.map((key) => ({ type: 'unknown', origin: 'value', input: undefined, key, value: undefined })),
  );
  throw misplacedInput(finding, data) ?? explain(finding);
}

function pathOf({ steps }: Finding): Path {
  return steps.map((step) => step.key as string | number);
}

/** An input's name, where only a number will do. */
function misplacedInput(finding: Finding, data: unknown): DataError | undefined {
  const { input: found, message } = finding.issue;
  const inputs: unknown[] = isRecord(data) && Array.isArray(data.inputs) ? data.inputs : [];
  const path = pathOf(finding);
  if (typeof found !== 'string' || !message.includes('number') || path[0] === 'inputs') return undefined;
  if (!inputs.some((input) => isRecord(input) && input.name === found)) return undefined;
  const fix = path.includes('set')
    ? 'A set is fixed: write a number, or state this limit under "constraints", "equalities" or "inequalities".'
    : 'Write a number: an input may only be an entry of a "b", "c" or "d", or stand in a formula.';
  return new DataError(path, `the input ${quoted(found)} cannot stand here. ${fix}`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** Of a union's options, the one that got furthest is the one that the user meant. */
function deepest(issue: v.GenericIssue, above: readonly v.IssuePathItem[]): Finding {
  const steps = [...above, ...(issue.path ?? [])];
  // The library looks for keys in lists too. The fault is then the list itself.
  const stray = steps.findIndex((step) => step.type === 'object' && !isRecord(step.input));
  if (stray >= 0)
    return { issue: { ...issue, input: steps[stray].input, path: undefined }, steps: steps.slice(0, stray) };
  let best: Finding = { issue, steps };
  for (const option of issue.issues ?? []) {
    const found = deepest(option, steps);
    const misspelt = option.type === 'picklist' && typeof option.input === 'string';
    if (misspelt || found.steps.length > best.steps.length) best = found;
  }
  return best;
}

function explain({ issue, steps }: Finding): DataError {
  const path = pathOf({ issue, steps });
  const last = steps.at(-1);
  const choices = issue.message.split(', ');
  if (issue.type === 'strict_object' && last?.origin === 'key') {
    return keyError(path, Object.keys(last.input as object), choices);
  }
  if (issue.type === 'variant' && last?.key === 'type' && issue.input === undefined) {
    const typo = Object.keys(last.input as object).find((key) => nearest(key, ['type']));
    if (typo) return keyError([...path.slice(0, -1), typo], [typo], ['type']);
    return new DataError(path, `is missing. Add it, as one of ${issue.message}.`);
  }
  if (issue.type === 'picklist' || (issue.type === 'variant' && last?.key === 'type')) {
    const fix =
      suggestion(typeof issue.input === 'string' ? issue.input : '', choices) ?? `Use one of ${issue.message}.`;
    return new DataError(path, `${described(issue.input)} is not known. ${fix}`);
  }
  if (issue.type === 'strict_tuple' && issue.expected === 'never') {
    return new DataError(path.slice(0, -1), `has too many entries. Write ${issue.message}.`);
  }
  return new DataError(path, `found ${described(issue.input)}. Write ${expectation(issue)}.${numberHint(issue)}`);
}

/** Why text that looks like a number is not one. */
function numberHint({ input, message }: v.GenericIssue): string {
  if (typeof input !== 'string' || !message.includes('number')) return '';
  if (!/^[-+−–.\s]{0,9}\d[-+−–\d.,'\seEdD]*$/.test(input)) return '';
  return /\d[,'\s]+\d/.test(input)
    ? ' Use a decimal point and no thousands separators, and put a list in brackets.'
    : '';
}

/** A key that seems to be missing is usually there, misspelt, so an unknown key comes first. */
function keyError(path: Path, present: readonly string[], known: readonly string[]): DataError {
  const unknown = present.find((key) => !known.includes(key));
  if (unknown === undefined) return new DataError(path, 'is missing. Add this key.');
  const fix = suggestion(unknown, known) ?? `The keys here are ${known.join(', ')}.`;
  return new DataError([...path.slice(0, -1), unknown], `unknown key. ${fix}`);
}

function suggestion(word: string, choices: readonly string[]): string | undefined {
  const choice = nearest(word, choices);
  return choice && `Did you mean "${choice}"?`;
}

function expectation({ type, message }: v.GenericIssue): string {
  if (type === 'strict_object') return `an object, whose keys may be ${message}`;
  return type === 'variant' ? `an object whose "type" is one of ${message}` : message;
}

export function described(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (typeof value === 'string') return Number.isNaN(parseFloat(value)) ? quoted(value) : `the text ${quoted(value)}`;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (Array.isArray(value)) return value.length > 0 ? 'a list' : 'an empty list';
  if (ArrayBuffer.isView(value)) return `a ${printable(value.constructor.name)} instead of a plain array`;
  return isRecord(value) ? 'an object' : `a ${typeof value}`;
}
