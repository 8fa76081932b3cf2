// JSON.parse reads a good file. The slower parser that knows positions is loaded only for a file that it refuses.
import { quoted } from '../base/text.js';
import { duplicateKey, TextError, tooDeep, type Document } from './document.js';
import { LIMITS } from './limits.js';
import { sameWord, type Path } from './location.js';

const SYNTAX_FIXES: Record<string, string> = {
  PropertyNameExpected: 'Write a key in double quotes, or remove the comma before this.',
  ValueExpected: 'Write a value, or remove the comma before this.',
  ColonExpected: 'Add a colon after the key.',
  CommaExpected: 'Add a comma or a closing bracket before this.',
  CloseBraceExpected: 'Add the closing }.',
  CloseBracketExpected: 'Add the closing ].',
  EndOfFileExpected: 'Remove what follows the problem.',
  InvalidCommentToken: 'Close the comment with */.',
  UnexpectedEndOfString: 'Close the quotes on the same line.',
  UnexpectedEndOfNumber: 'Write numbers as in 1, 0.5 or 1e-3.',
  InvalidSymbol: 'Put text in double quotes, and write numbers as in 1, 0.5 or 1e-3.',
};

export async function parseJson(text: string): Promise<Document> {
  const keys = keysInText(text);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    const strict = await withoutExtensions(text);
    const plain = strict === text ? retyped(text) : strict;
    return plain === text ? throwFirstFault(text) : parseJson(plain);
  }
  // JSON.parse keeps only the last of two equal keys.
  if (keysInData(data) !== keys) return throwFirstFault(text);
  return { data, offsetOf: (path) => offsetOf(text, path) };
}

/** Blanks out comments and trailing commas, and writes Python's Infinity as a number. No offset moves. */
async function withoutExtensions(text: string): Promise<string> {
  const scanner = (await import('jsonc-parser')).createScanner(text);
  const edits: { offset: number; plain: string }[] = [];
  let previous = '[';
  let trailingComma: number | undefined;
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const offset = scanner.getTokenOffset();
    const token = text.slice(offset, scanner.getPosition());
    if (token.trim() === '') continue;
    if (token.startsWith('//') || (token.startsWith('/*') && token.endsWith('*/'))) {
      edits.push({ offset, plain: token.replace(/[^\n]/g, ' ') });
      continue;
    }
    if (token === 'Infinity') edits.push({ offset, plain: '1e999'.padEnd(token.length) });
    if (trailingComma !== undefined && ']}'.includes(token)) edits.push({ offset: trailingComma, plain: ' ' });
    trailingComma = token === ',' && !'[{,:'.includes(previous) ? offset : undefined;
    previous = token;
  }
  let [strict, end] = ['', 0];
  for (const { offset, plain } of edits.sort((a, b) => a.offset - b.offset)) {
    strict += text.slice(end, offset) + plain;
    end = offset + plain.length;
  }
  return strict + text.slice(end);
}

/** Outside quotes, replaces a Unicode minus, a wide or non-breaking space and the D of 1D+3. No offset moves. */
function retyped(text: string): string {
  let inString = false;
  return text.replace(/\\.|"|[−–]|[^\S \t\n]|(?<=\d)[dD](?=[-+−–]?\d)/g, (mark) => {
    if (mark === '"') inString = !inString;
    if (inString || /^["\\]/.test(mark)) return mark;
    if (/d/i.test(mark)) return 'e';
    return /\s/.test(mark) ? ' ' : '-';
  });
}

/** Also refuses deep nesting, on which recursive code would overflow the stack. */
function keysInText(text: string): number {
  const marks = /["\\:[\]{}]/g;
  let [keys, depth, inString] = [0, 0, false];
  while (marks.test(text)) {
    const mark = text[marks.lastIndex - 1];
    if (mark === '"') inString = !inString;
    else if (mark === '\\') marks.lastIndex++;
    else if (inString) continue;
    else if (mark === ':') keys++;
    else if (mark === ']' || mark === '}') depth--;
    else if (++depth > LIMITS.nesting) throw tooDeep(marks.lastIndex - 1);
  }
  return keys;
}

function keysInData(data: unknown): number {
  if (typeof data !== 'object' || data === null) return 0;
  const values: unknown[] = Array.isArray(data) ? data : Object.values(data);
  return values.reduce((sum: number, value) => sum + keysInData(value), values === data ? 0 : values.length);
}

async function throwFirstFault(text: string): Promise<never> {
  const { visit, printParseErrorCode } = await import('jsonc-parser');
  const open: Set<string>[] = [];
  visit(
    text,
    {
      onObjectBegin: () => void open.push(new Set()),
      onObjectEnd: () => void open.pop(),
      onObjectProperty(key, offset, _length, _line, _column, parent) {
        const seen = open[open.length - 1];
        if (seen.has(key)) throw duplicateKey(offset, [...parent(), key]);
        seen.add(key);
      },
      onError(code, offset, length) {
        throw syntaxError(text, offset, length, printParseErrorCode(code));
      },
    },
    { disallowComments: true },
  );
  throw new TextError(0, 'this is not valid JSON. Look for invisible characters.');
}

function syntaxError(text: string, offset: number, length: number, code: string): TextError {
  if (offset >= text.length)
    return new TextError(offset, 'the JSON ends too soon. Complete it and close its brackets.');
  if (/[“”„‘’]/.test(text.slice(offset, offset + length))) {
    return new TextError(offset, 'curly quotes are not valid JSON. Replace them with straight double quotes.');
  }
  const word = /^-?(NaN|Inf|None)/.exec(text.slice(offset, offset + 9))?.[0];
  const fix = word ? 'Write a finite number, or null for no bound.' : (SYNTAX_FIXES[code] ?? 'Correct its escapes.');
  return new TextError(offset, `${quoted(word ?? text.slice(offset, offset + length))} is not valid JSON here. ${fix}`);
}

/** The text is valid JSON. */
function offsetOf(text: string, path: Path): number {
  const here: (string | number)[] = [];
  let [found, previous] = [0, ''];
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[^\s"{}[\],:]+|\S/g)) {
    const [last, startsEntry] = [here.length - 1, previous === '' || '{[,'.includes(previous)];
    previous = token;
    if (token === '}' || token === ']') {
      here.pop();
      continue;
    }
    if (startsEntry && here.length <= path.length) {
      if (last >= 0) here[last] = typeof here[last] === 'number' ? here[last] + 1 : (JSON.parse(token) as string);
      if (here.every((key, i) => sameWord(key, path[i]))) found = index;
    }
    if (token === '{' || token === '[') here.push(token === '{' ? '' : -1);
  }
  return found;
}
