// jsep reads JavaScript. This subclass keeps its operator precedence and argument lists, and supplies the tokens of
// mathematics, each with its position. It leaves jsep's global settings alone, which a host program may also use.
import jsep from 'jsep';
import type { Node, Source, Span } from './syntax.js';

const LONGEST_FORMULA = 10_000_000;
const DEEPEST_NESTING = 200;

const SPACE = /[\s\u200b]*/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?/y;
const NAME = /[\p{L}_][\p{L}\p{M}\d_₀-₉]{0,999}(?:\[\d+(?:,\d+){0,9}\])?/uy;
const SIGN = /[-+−–]/y;
const POWER = /\^|\*\*/y;
const SUPERSCRIPT = /[⁰¹²³⁴-⁹]+/y;
const OPERATOR = /[<>=]=|=[<>]|[-+−–*×·⋅∗/÷=≤⩽≥⩾]/y;
const SPELLINGS = {
  '+': '+',
  '-': '- − –',
  '*': '* × · ⋅ ∗',
  '/': '/ ÷',
  '==': '== =',
  '<=': '<= =< ≤ ⩽',
  '>=': '>= => ≥ ⩾',
};
const OPERATORS = new Map(
  Object.entries(SPELLINGS).flatMap(([operator, all]) => all.split(' ').map((one) => [one, operator] as const)),
);

type Tree = Node | { readonly operator: string; readonly left: Tree; readonly right: Tree };

/** The part of jsep's parser class that is used here; the package has no types for it. */
interface Jsep {
  index: number;
  gobbleBinaryExpression(): Tree;
  gobbleArguments(closingCode: number): Node[];
}

class Parser extends (jsep as unknown as { Jsep: new (text: string) => Jsep }).Jsep {
  private depth = 0;
  /** Where the latest operand or operator began. */
  private latest = 0;

  constructor(private readonly source: Source) {
    super(source.text);
  }

  formula(): Node {
    const node = this.gobbleExpression();
    if (this.next === '') return node;
    if (this.next === ')') throw this.errorHere('closes no bracket', 'Remove it, or add the "(".');
    const fix = 'Write decimals with a point, numbers without separators, and one formula at a time.';
    throw this.errorHere('is out of place', fix);
  }

  gobbleExpression(): Node {
    return this.flattened(this.gobbleBinaryExpression());
  }

  gobbleSpaces(): void {
    this.take(SPACE);
  }

  gobbleBinaryOp(): string | false {
    this.gobbleSpaces();
    if ('),'.includes(this.next)) return false;
    const start = this.index;
    const operator = OPERATORS.get(this.take(OPERATOR));
    if (!operator) throw this.missingOperator();
    this.latest = start;
    return operator;
  }

  /** Signs and powers are read here, because jsep would bind a sign tighter than a power. */
  gobbleToken(): Node {
    this.gobbleSpaces();
    const start = this.index;
    if (++this.depth > DEEPEST_NESTING) {
      throw this.errorHere(`is nested more than ${DEEPEST_NESTING} deep`, 'Remove brackets that are not needed.');
    }
    const sign = this.take(SIGN);
    let node = sign ? this.gobbleToken() : this.raised(this.operand());
    if (sign && sign !== '+') node = { kind: 'negative', operand: node, start, end: node.end };
    this.depth--;
    this.latest = start;
    return node;
  }

  /** jsep's own complaints, which can only be about a list of arguments. */
  throwError(): never {
    const span = { start: this.latest, end: this.index };
    if (this.next === '') throw this.unclosed(span);
    throw this.source.error(span, 'has a comma too many', 'Remove it.');
  }

  private operand(): Node {
    const start = this.index;
    const number = this.take(NUMBER);
    if (number) return { kind: 'number', value: Number(number.replace('−', '-')), start, end: this.index };
    const name = this.take(NAME);
    const end = this.index;
    this.gobbleSpaces();
    if (this.next !== '(') {
      if (name) return { kind: 'name', name, start, end };
      throw this.missingOperand();
    }
    this.index++;
    if (name) {
      this.latest = start;
      return { kind: 'call', name, operands: this.gobbleArguments(')'.charCodeAt(0)), start, end: this.index };
    }
    const inner = this.gobbleExpression();
    if (this.source.text[this.index] === ',') throw this.errorHere('is out of place', 'Write decimals with a point.');
    if (!this.take(/\)/y)) throw this.unclosed({ start, end: this.index });
    return { ...inner, start, end: this.index };
  }

  private raised(base: Node): Node {
    const start = this.index;
    const digits = this.take(SUPERSCRIPT).normalize('NFKC');
    let exponent: Node | undefined;
    if (digits) exponent = { kind: 'number', value: Number(digits), start, end: this.index };
    else {
      this.gobbleSpaces();
      if (this.take(POWER)) exponent = this.gobbleToken();
    }
    return exponent ? { kind: 'power', base, exponent, start: base.start, end: exponent.end } : base;
  }

  /** A long sum is a deep tree that leans left, so its spine is walked in a loop. */
  private flattened(tree: Tree): Node {
    if ('kind' in tree) return tree;
    const kind = kindOf(tree.operator);
    const operands: Node[] = [];
    const operators: string[] = [];
    let rest: Tree = tree;
    for (; 'operator' in rest && kindOf(rest.operator) === kind; rest = rest.left) {
      const operand = this.flattened(rest.right);
      operands.push(rest.operator === '-' ? this.subtracted(operand) : operand);
      operators.push(rest.operator);
    }
    operands.push(this.flattened(rest));
    const span = { start: operands[operands.length - 1].start, end: operands[0].end };
    return { kind, operands: operands.reverse(), operators: operators.reverse(), ...span };
  }

  private subtracted(operand: Node): Node {
    let start = operand.start - 1;
    while (start > 0 && OPERATORS.get(this.source.text[start]) !== '-') start--;
    return { kind: 'negative', operand, start, end: operand.end };
  }

  private get next(): string {
    const code = this.source.text.codePointAt(this.index);
    return code === undefined ? '' : String.fromCodePoint(code);
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.index;
    const found = pattern.exec(this.source.text)?.[0] ?? '';
    this.index += found.length;
    return found;
  }

  private missingOperator(): Error {
    if ('<>'.includes(this.next)) {
      return this.errorHere('is strict, and an optimum may lie on the boundary', `Write "${this.next}=".`);
    }
    if (!this.take(NAME) && !this.take(NUMBER) && !this.take(/\(/y)) return this.stray();
    const span = { start: this.latest, end: this.index };
    return this.source.error(span, 'lacks an operator', 'Write every product with "*", as in 2*x.');
  }

  private missingOperand(): Error {
    if (this.next === '')
      return this.source.place.error('the formula ends too soon', 'Finish it with a number or a name.');
    if (!OPERATORS.has(this.next) && !'),^'.includes(this.next)) return this.stray();
    return this.errorHere('needs a number, a name or a bracket before it', 'Add one, or remove this.');
  }

  private stray(): Error {
    const fix =
      this.next === '|' ? 'Write abs(x) for |x|.' : 'Use numbers, names, + - * / ^, round brackets, <=, >= and =.';
    return this.errorHere('has no meaning here', fix);
  }

  private unclosed(span: Span): Error {
    return this.source.error(
      span,
      'is not followed by its closing bracket',
      'Add the ")". In YAML, quote a formula that stands in [ ] or { }.',
    );
  }

  private errorHere(fault: string, fix: string): Error {
    return this.source.error({ start: this.index, end: this.index + this.next.length }, fault, fix);
  }
}

function kindOf(operator: string): 'sum' | 'product' | 'comparison' {
  if ('+-'.includes(operator)) return 'sum';
  return '*/'.includes(operator) ? 'product' : 'comparison';
}

export function parse(source: Source): Node {
  const { text, place } = source;
  if (text.trim() === '') throw place.error('the formula is empty', 'Write one, or remove it.');
  if (text.length > LONGEST_FORMULA) {
    const fault = `the formula is over ${LONGEST_FORMULA.toLocaleString('en-US')} characters long`;
    throw place.error(fault, 'State a problem of this size with matrices.');
  }
  return new Parser(source).formula();
}
