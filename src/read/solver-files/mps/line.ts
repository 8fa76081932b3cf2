import { TextError } from '../../document.js';
import { notANumber, numberIn } from '../numbers.js';

/** A line that is neither blank nor a comment. */
export class Line {
  readonly words: string[];

  constructor(
    readonly text: string,
    readonly offset: number,
  ) {
    this.words = text.match(/\S+/g) ?? [];
  }

  /** Where `field` stands on the line, or else where the line's first word does. */
  offsetOf(field = ''): number {
    const { text } = this;
    for (let at = field ? text.indexOf(field) : -1; at >= 0; at = text.indexOf(field, at + field.length)) {
      if (!/\S/.test(text.charAt(at - 1) + text.charAt(at + field.length))) return this.offset + at;
    }
    return this.offset + text.search(/\S/);
  }

  error(message: string, field?: string): TextError {
    return new TextError(this.offsetOf(field), message);
  }

  number(field = ''): number {
    const value = numberIn(field);
    if (Number.isNaN(value)) throw notANumber(field, this.offsetOf(field));
    return value;
  }
}

export function* linesOf(text: string): Generator<Line> {
  const rest = /[^\r\n]*/y;
  for (let start = 0; start < text.length; start = rest.lastIndex + 1) {
    rest.lastIndex = start;
    rest.test(text);
    const line = new Line(text.slice(start, rest.lastIndex), start);
    if (line.words.length > 0 && line.words[0][0] !== '*' && !/^#+(\s|$)/.test(line.text)) yield line;
  }
}
