// Values of the inputs, as messages give them.
import { printable, rounded, someOf } from '../base/text.js';
import type { NamedValue } from '../base/warning.js';
import { inputsByName } from '../model/named-values.js';
import type { Context } from './context.js';

/** Of one array. A longer one would fill the screen. */
const MOST_NUMBERS = 150;

export function hasArrays(inputs: readonly NamedValue[]): boolean {
  return inputs.some(({ value }) => typeof value !== 'number');
}

/** Double quotes also work on Windows, but keep fewer characters from a POSIX shell. */
function shellWord(text: string): string {
  if (/^[\w.=+-]*$/.test(text)) return text;
  return /^[\p{L}\w.,=+[\]-]*$/u.test(text) ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}

function flag({ name, value }: NamedValue): string {
  const pieces = JSON.stringify(value).split(',');
  const numbers = pieces.length > MOST_NUMBERS ? [...pieces.slice(0, 8), '...'] : pieces;
  return `--set ${shellWord(`${printable(name)}=${numbers.join(',')}`)}`;
}

/** With an array among them, they are too many to type, and so come as flags to paste. */
export function inputsText(
  inputs: readonly NamedValue[],
  numberText = (value: number) => `${rounded(value, 12)}`,
): string {
  if (hasArrays(inputs)) return inputs.map(flag).join(' ');
  return someOf(inputs.map(({ name, value }) => `${printable(name)} = ${numberText(value as number)}`));
}

/** The values that a result gives entry by entry, with each array whole. */
export function gathered({ inputs, inputArrays }: Context, byEntry: Readonly<Record<string, number>>): NamedValue[] {
  const values = inputs.map(({ name, value }) => (Object.hasOwn(byEntry, name) ? byEntry[name] : value));
  return inputsByName(inputs, inputArrays, values);
}
