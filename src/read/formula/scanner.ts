// The tokens of a formula, and what to say where none fits.
import type { Source, Span } from './syntax.js';

export const TOKENS = {
  /** A last point belongs to a range or an operator, where it can. */
  number: /(?:\d+(?:\.(?![.*/^'])\d*)?|\.\d+)(?:[eE][-+−]?\d+)?/y,
  name: /[\p{L}_][\p{L}\p{M}\d_₀-₉]{0,999}/uy,
  word: /['"‘“][A-Za-z]+['"’”]/y,
  sign: /[-+−–]/y,
  times: /\.?[*×·⋅∗/÷]/y,
  power: /\.?(?:\^|\*\*)/y,
  superscript: /[⁰¹²³⁴-⁹]+/y,
  transpose: /\.?['’′]/y,
  relation: /[<>=]=|=[<>]|[=≤⩽≥⩾]/y,
  range: /\.\./y,
  for: /for(?![\p{L}\p{M}\d_₀-₉])/uy,
  in: /in(?![\p{L}\p{M}\d_₀-₉])|∈/uy,
};

const SPACE = /[\s\u200b]*/y;

export class Scanner {
  index = 0;
  /** Where the latest operand began. */
  latest = 0;

  constructor(readonly source: Source) {}

  /** The next character that is not a space; empty at the end. */
  get next(): string {
    this.takeAdjacent(SPACE);
    const code = this.source.text.codePointAt(this.index);
    return code === undefined ? '' : String.fromCodePoint(code);
  }

  take(pattern: RegExp): string {
    this.takeAdjacent(SPACE);
    return this.takeAdjacent(pattern);
  }

  takeAdjacent(pattern: RegExp): string {
    pattern.lastIndex = this.index;
    if (!pattern.test(this.source.text)) return '';
    return this.source.text.slice(this.index, (this.index = pattern.lastIndex));
  }

  skip(char: string): boolean {
    if (this.next !== char) return false;
    this.index++;
    return true;
  }

  /** Ends the bracket that was opened at `start`. */
  close(bracket: ')' | ']', start: number): void {
    if (this.skip(bracket)) return;
    if (this.next === ',') throw this.errorHere('is out of place', 'Write decimals with a point.');
    if (!')]'.includes(this.next)) throw this.missingOperator();
    const fix = `Add the "${bracket}". In YAML, quote a formula that stands in [ ] or { }.`;
    throw this.errorFrom(start, 'is not followed by its closing bracket', fix);
  }

  finish(): void {
    const { next } = this;
    if (next === '') return;
    if (')]'.includes(next))
      throw this.errorHere('closes no bracket', `Remove it, or add the "${next === ')' ? '(' : '['}".`);
    if (next !== ',') throw this.missingOperator();
    const fix = 'Write decimals with a point, numbers without separators, and one formula at a time.';
    throw this.errorHere('is out of place', fix);
  }

  missingOperand(): Error {
    const { next, source } = this;
    if (next === '') return source.place.error('the formula ends too soon', 'Finish it with a number or a name.');
    if (!/[*×·⋅∗/÷=≤⩽≥⩾)\],;^]/.test(next)) return this.stray();
    return this.errorHere('needs a number, a name or a bracket before it', 'Add one, or remove this.');
  }

  errorHere(fault: string, fix: string): Error {
    const { length } = this.next;
    return this.source.error({ start: this.index, end: this.index + length }, fault, fix);
  }

  errorFrom(start: number, fault: string, fix: string): Error {
    return this.source.error(this.spanFrom(start), fault, fix);
  }

  spanFrom(start: number): Span {
    return { start, end: this.index };
  }

  private missingOperator(): Error {
    const { next } = this;
    if ('<>'.includes(next)) {
      return this.errorHere('is strict, and an optimum may lie on the boundary', `Write "${next}=".`);
    }
    if (next === '[') {
      const fix = 'Only a declared array has indices, right after its name, as in X[i, j]. Write a product with "*".';
      return this.errorHere('is out of place', fix);
    }
    const start = this.index;
    if (this.take(TOKENS.for)) {
      const fix =
        'Put a loop at the end of a constraint, or as in sum(x[k] for k in 1..N). Separate several by commas.';
      return this.errorFrom(start, 'is out of place', fix);
    }
    if (!this.take(TOKENS.name) && !this.take(TOKENS.number) && !this.skip('(')) return this.stray();
    return this.errorFrom(this.latest, 'lacks an operator', 'Write every product with "*", as in 2*x.');
  }

  private stray(): Error {
    const fixes: Record<string, string | undefined> = {
      '|': 'Write abs(x) for |x|, and norm(x) for ||x||.',
      ':': 'Write a range as 1..N, and a whole row as X[i, :].',
      '@': 'Write a matrix product with "*".',
      ';': 'Write one formula at a time, and stack vectors as [a; b].',
      '.': `Write a range as 1..N, and a transpose as A'.`,
    };
    const fix = fixes[this.next] ?? 'Use numbers, names, + - * / ^, brackets, <=, >= and =.';
    return this.errorHere('has no meaning here', fix);
  }
}
