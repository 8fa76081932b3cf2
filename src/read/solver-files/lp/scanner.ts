import { quoted } from '../../../base/text.js';
import { TextError } from '../../document.js';
import { MINUS_SIGNS } from '../../tables/numbers.js';
import { asBound, notANumber, numberIn } from '../numbers.js';

const KEYWORDS = {
  constraints: /(subject[ \t]+to|such[ \t]+that|s\.t\.?|st\.?|lazy[ \t]+constraints)/,
  unsupported: /(general[ \t]+constraints|user[ \t]+cuts|pwl(obj)?|gencons)/,
  bounds: /bounds?/,
  integer: /(generals?|gen|integers?|int|binary|binaries|bin)/,
  semicontinuous: /(semi-continuous|semis?)/,
  sos: /sos/,
  end: /end/,
};

export type Section = keyof typeof KEYWORDS;
export type Relation = '<=' | '>=' | '=';

const HEADERS = Object.entries(KEYWORDS).map(([section, { source }]) => {
  // Before a relation or a term's sign, such a word is a variable; before a colon, a label.
  const ending =
    section === 'constraints'
      ? /([ \t]*:(?=[ \t]*$)|(?=\s|$)(?![ \t]*[:<>=≤≥]))/
      : /(?=\s|$)(?![ \t]*([-+*^:<>=≤≥]|free\b))/;
  return { section: section as Section, pattern: new RegExp(source + ending.source, 'imy') };
});
const KEYWORD = new RegExp(
  `^(${Object.values(KEYWORDS)
    .map(({ source }) => source)
    .join('|')})$`,
  'i',
);

const NAME_PART = /[^\s+\-*^<>=≤≥:[\]]*/.source;
/** Gurobi writes indices in brackets, as in x[1,2]. */
const NAME = new RegExp(`[^\\s\\d./+\\-*^<>=≤≥:[\\]]${NAME_PART}(?:\\[[^\\s[\\]^*]{1,255}\\]${NAME_PART}){0,16}`, 'y');
const LABEL = /[^\s:<>=≤≥]{1,1024}[ \t]*:/y;
const COEFFICIENT = /(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?/iy;
const LIMIT = /(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?|inf(inity)?(?![^\s<>=≤≥])/iy;
const RELATION = /<=?|=<|>=?|=>|==?|≤|≥/y;
const SPACE = /\s*/y;

/** Reads an LP file piece by piece, always standing at the start of the next piece. */
export class Scanner {
  readonly text: string;
  at = 0;
  private previousEnd = 0;

  constructor(written: string) {
    // Each replacement keeps the length, and so the offsets.
    this.text = written.replace(/\\.*/g, (comment) => ' '.repeat(comment.length)).replace(MINUS_SIGNS, '-');
    this.moveTo(0);
  }

  get atLineStart(): boolean {
    return this.at === this.text.length || /[\r\n]/.test(this.text.slice(this.previousEnd, this.at));
  }

  take(pattern: RegExp): string | undefined {
    const piece = this.peek(pattern);
    if (piece !== undefined) this.moveTo(this.at + piece.length);
    return piece;
  }

  peek(pattern: RegExp): string | undefined {
    return this.sees(pattern) ? this.text.slice(this.at, pattern.lastIndex) : undefined;
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  /** Runs `read`, and goes back if it gives nothing. */
  attempt<T>(read: () => T | undefined): T | undefined {
    const { at, previousEnd } = this;
    const result = read();
    if (result === undefined) Object.assign(this, { at, previousEnd });
    return result;
  }

  get atSectionEnd(): boolean {
    return this.at === this.text.length || this.nextHeader() !== undefined;
  }

  header(): Section | undefined {
    const next = this.nextHeader();
    if (next) this.take(next.pattern);
    return next?.section;
  }

  label(): string | undefined {
    const { at } = this;
    const label = this.take(LABEL)?.slice(0, -1).trimEnd();
    if (label && this.atLineStart && KEYWORD.test(label)) {
      throw new TextError(at, `${quoted(label)} could be a section or a label. Remove the colon, or change the label.`);
    }
    return label;
  }

  get atLabel(): boolean {
    return this.sees(LABEL);
  }

  name(): string | undefined {
    const { at } = this;
    const name = this.atSectionEnd ? undefined : this.take(NAME);
    if (name === undefined || !looksLikeArithmetic(name)) return name;
    const fix = 'Multiply it out into terms such as 0.5 x and [ x^2 ] / 2, or rename the variable.';
    throw new TextError(at, `LP format would take ${quoted(name)} for one variable's name. ${fix}`);
  }

  /** The product of the signs that stand here, or undefined if there are none. */
  sign(): number | undefined {
    let sign: number | undefined;
    for (let char = this.text[this.at]; char === '+' || char === '-'; char = this.text[this.at]) {
      sign = (sign ?? 1) * (char === '-' ? -1 : 1);
      this.moveTo(this.at + 1);
    }
    return sign;
  }

  coefficient(): number | undefined {
    const { at } = this;
    const value = this.number(COEFFICIENT);
    if (value === undefined || this.at > this.previousEnd || !this.sees(/d([+-]\d|\d+[ \t]+[a-z_])/iy)) return value;
    throw new TextError(
      at,
      'the D after this number could be an exponent or a variable. Write E, or a space before it.',
    );
  }

  /** A bound or a right-hand side: a signed number, which may be infinite. */
  limit(): number | undefined {
    return this.attempt(() => {
      const sign = this.sign() ?? 1;
      const value = this.number(LIMIT);
      return value === undefined ? undefined : asBound(sign * value) + 0;
    });
  }

  relation(): Relation | undefined {
    const written = this.take(/=[<>]/y) ?? this.take(RELATION);
    if (written === undefined) return undefined;
    return /[<≤]/.test(written) ? '<=' : /[>≥]/.test(written) ? '>=' : '=';
  }

  expected(what: string, fix = ''): never {
    const word = this.peek(/\S{1,80}/y);
    const found = word ? quoted(word) : 'the end of the file';
    throw new TextError(this.at, `expected ${what} but found ${found}. ${fix}`.trimEnd());
  }

  private number(pattern: RegExp): number | undefined {
    const { at } = this;
    const digits = this.take(pattern);
    if (digits === undefined) return undefined;
    // Names may hold commas and quotes, so "1,5x" would pass as 1 times ",5x".
    const rest = this.at === this.previousEnd ? this.take(/[,.'’_]\d[\d,.]*/y) : undefined;
    if (rest) throw notANumber(digits + rest, at);
    return numberIn(digits);
  }

  private nextHeader(): (typeof HEADERS)[number] | undefined {
    return this.atLineStart ? HEADERS.find(({ pattern }) => this.sees(pattern)) : undefined;
  }

  private moveTo(end: number): void {
    this.previousEnd = SPACE.lastIndex = end;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
  }
}

/** LP names may hold parentheses and slashes, so "2(x + y)" and "x/2" would be misread without a word. */
function looksLikeArithmetic(name: string): boolean {
  if (!/[()/²³×·]/.test(name)) return false;
  return /^\(|[²³×·]|\/[\d.]+$/.test(name) || name.split('(').length !== name.split(')').length;
}
