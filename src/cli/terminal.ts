import { printable } from '../base/text.js';

/** Prints lines of results. Users' names pass through here, so every line is made safe for a terminal. */
export function printLines(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** `JSON.stringify` leaves some characters that a terminal obeys; as escapes they read back the same. */
export function printJson(value: unknown): void {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const escaped = (text: string): string =>
    text.replace(/[\x7f-\x9f\p{Cf}\p{Zl}\p{Zp}]/gu, (char) => char.split('').map(escape).join(''));
  // A netlist may take hundreds of megabytes, so only what is not ASCII is searched, and the whole is not copied.
  process.stdout.write(JSON.stringify(value, null, 2).replace(/[\x7f-\uffff]+/g, escaped));
  process.stdout.write('\n');
}

export function warn(notes: readonly string[]): void {
  for (const note of notes) process.stderr.write(`apdmd: warning: ${printable(note)}\n`);
}

export function complain(message: string): void {
  process.stderr.write(`apdmd: ${message.split('\n').map(printable).join('\n')}\n`);
}
