import { quoted } from '../../../base/text.js';
import { TextError } from '../../document.js';
import type { Draft } from '../draft.js';
import { asBound, notANumber, numberIn } from '../numbers.js';
import { isKeyword, isLikeKeyword, Keywords, type Header, type Section } from './keywords.js';

export type Relation = '<=' | '>=' | '=';

/** PuLP leaves the colons in a time of day. */
const NAME_PART = /[^\s+\-*^<>=≤≥:[\]]*(?:(?<=\d):\d\d[^\s+\-*^<>=≤≥:[\]]*){0,16}/.source;
/** Gurobi writes indices in brackets, as in x[1,2]. */
const NAME = new RegExp(`[^\\s\\d./+\\-*^<>=≤≥:[\\]]${NAME_PART}(?:\\[[^\\s[\\]^*]{1,255}\\]${NAME_PART}){0,16}`, 'y');
const LABEL = /[^\s:<>=≤≥]{1,1024}(?:(?<=\d):\d\d[^\s:<>=≤≥]{0,1024}){0,16}\s*:/y;
const TIME_OF_DAY = /\d:\d\d:\d\d/;
const COEFFICIENT = /(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?/iy;
const LIMIT = /(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?|inf(inity)?(?![^\s<>=≤≥])/iy;
const RELATION = /[<>](?:[ \t]*=)?|=[<>=]?|≤|≥/y;
const SPACE = /\s*/y;
const TERM_START = /[^\s/*^<>=≤≥:\]]/y;
/** A keyword that plainly opens an objective, wherever it stands. */
const SENSE = /(min|max)(imi[sz]e(?=\s)(?!\s*[:<>=])|(imum)?[ \t]*$(?!\s*[<>=]))/imy;

/** Reads an LP file piece by piece, always standing at the start of the next piece. */
export class Scanner {
  at = 0;
  private previousEnd = 0;
  /** Where the last statement ended. A section may start there even within a line. */
  private statementEnd = -1;
  private readonly keywords: Keywords;

  constructor(
    readonly text: string,
    private readonly draft: Draft,
    private readonly needsSigns: boolean,
  ) {
    this.keywords = new Keywords(text);
    this.moveTo(0);
  }

  get atLineStart(): boolean {
    return (
      this.at === this.text.length ||
      this.previousEnd === 0 ||
      /[\r\n]/.test(this.text.slice(this.previousEnd, this.at))
    );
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
    if (next) this.moveTo(this.at + next.word.length);
    if (next?.section === 'constraints') this.keywords.hasConstraints = true;
    this.endStatement();
    return next?.section;
  }

  endStatement(): void {
    this.statementEnd = this.at;
  }

  label(): string | undefined {
    const { at } = this;
    const label = this.atLabel ? this.take(LABEL)?.slice(0, -1).trimEnd() : undefined;
    if (label && this.atLineStart && isKeyword(label) && (/^bound/i.test(label) || !this.sees(/[^<>=≤≥:]*[<>=≤≥]/y))) {
      throw new TextError(at, `${quoted(label)} could be a section or a label. Remove the colon, or change the label.`);
    }
    return label;
  }

  get atLabel(): boolean {
    const label = this.peek(LABEL);
    if (label === undefined || !/\d:$/.test(label)) return label !== undefined;
    // The colon may be within a name.
    const name = this.peek(NAME) ?? '';
    return name.length < label.length || !(TIME_OF_DAY.test(name) || this.draft.indexOf.has(name));
  }

  name(): string | undefined {
    const { at, text } = this;
    const name = this.atSectionEnd ? undefined : this.take(NAME);
    if (name !== undefined && text[at - 1] === '\n' && this.keywords.at(at)) {
      this.draft.warn(at, { code: 'keyword-as-variable', name });
    }
    return name;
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

  /**
   * Whether a term follows the last without a sign, which HiGHS takes for a plus. The digits of "1 000" and the line
   * after a misspelt keyword are no such terms.
   */
  takesUnsignedTerm(): boolean {
    const { text, at, previousEnd } = this;
    if (this.needsSigns || !this.sees(TERM_START) || this.atSectionEnd || this.atLabel || this.atSense) return false;
    const before = text.slice(Math.max(0, previousEnd - 80), previousEnd);
    if (/(^|[\s+\-:])[\d.]+$/.test(before) && /[\d.]/.test(text[at])) return false;
    const term = this.peek(/\S{1,80}/y) ?? '';
    const words = [/\n[ \t]*(\S+)$/.exec(before)?.[1] ?? '', this.atLineStart ? term : ''];
    if (words.some(isLikeKeyword)) return false;
    this.draft.warn(at, { code: 'sign-missing', term });
    return true;
  }

  get atSense(): boolean {
    const word = this.peek(SENSE);
    return word !== undefined && this.atLineStart && !this.draft.indexOf.has(word.trim());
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
    const written = this.take(RELATION);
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

  private nextHeader(): Header | undefined {
    const header = this.keywords.at(this.at);
    if (!header || this.keywords.isVariable(header, this.at)) return undefined;
    if (this.atLineStart || /\s/.test(header.word)) return header;
    return this.at === this.statementEnd && !this.draft.indexOf.has(header.word) ? header : undefined;
  }

  private moveTo(end: number): void {
    this.previousEnd = end;
    // Most pieces are followed by a visible ASCII character, at once or after one space.
    this.at = this.text[end] === ' ' ? end + 1 : end;
    const next = this.text.charCodeAt(this.at);
    if (next > 0x20 && next < 0x7f) return;
    SPACE.lastIndex = end;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
  }
}
