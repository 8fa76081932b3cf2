// Reads a formula by recursive descent. "for" and "in" are keywords only where no name can stand.
import { Scanner, TOKENS } from './scanner.js';
import type { Counter, Node, NodeOf, Source } from './syntax.js';

const LONGEST_FORMULA = 10_000_000;
const DEEPEST_NESTING = 200;
const INDEX_OF_A_NAME = /^\[\d+(?:,\d+){0,9}\]$/;

export function parse(source: Source): Node {
  const { text, place } = source;
  if (text.trim() === '') throw place.error('the formula is empty', 'Write one, or remove it.');
  if (text.length > LONGEST_FORMULA) {
    const fault = `the formula is over ${LONGEST_FORMULA.toLocaleString('en-US')} characters long`;
    throw place.error(fault, 'State a problem of this size with loops or matrices.');
  }
  const scanner = new Scanner(source);
  const node = new Parser(scanner).looped();
  scanner.finish();
  return node;
}

class Parser {
  private depth = 0;
  /** Those read so far that stand in no finished loop. */
  private readonly loops: NodeOf<'loop'>[] = [];
  /** The names in the range of a loop, while one is being read. */
  private uses?: Set<string>;

  constructor(private readonly scanner: Scanner) {}

  looped(): Node {
    const { scanner } = this;
    const before = this.loops.length;
    const body = this.comparison();
    if (!scanner.take(TOKENS.for)) return body;
    const inner = this.loops.splice(before);
    const counters: Counter[] = [];
    do counters.push(this.counter(counters));
    while (scanner.skip(',') || scanner.take(TOKENS.for));
    this.depth -= counters.length;
    const { end } = counters[counters.length - 1].values;
    const loop = { kind: 'loop', body, counters, inner, start: body.start, end } as const;
    this.loops.splice(before, Infinity, loop);
    return loop;
  }

  private counter(earlier: readonly Counter[]): Counter {
    const { scanner } = this;
    const start = this.enter();
    const name = scanner.take(TOKENS.name);
    if (!name || !scanner.take(TOKENS.in)) {
      const span = { start: name ? start : scanner.latest, end: scanner.source.text.length };
      throw scanner.source.error(
        span,
        'is not a loop',
        'Write it as in "for k in 1..N" or "for i in 1..M, j in 1..N".',
      );
    }
    if (earlier.some((counter) => counter.name === name)) {
      throw scanner.errorFrom(start, 'repeats the variable of an earlier loop', 'Give each loop its own.');
    }
    const outer = this.uses;
    const uses = (this.uses = new Set<string>());
    const values = this.range();
    for (const used of uses) outer?.add(used);
    this.uses = outer;
    return { name, values, uses };
  }

  private comparison(): Node {
    const operands = [this.range()];
    const operators: string[] = [];
    for (let token; (token = this.scanner.take(TOKENS.relation)); operands.push(this.range())) {
      operators.push(/[<≤⩽]/.test(token) ? '<=' : /[>≥⩾]/.test(token) ? '>=' : '==');
    }
    return operators.length > 0 ? { kind: 'comparison', operands, operators, ...spanOf(operands) } : operands[0];
  }

  private range(): Node {
    const from = this.sum();
    if (!this.scanner.take(TOKENS.range)) return from;
    const to = this.sum();
    return { kind: 'range', from, to, start: from.start, end: to.end };
  }

  private sum(): Node {
    const operands = [this.product()];
    for (let sign; (sign = this.scanner.take(TOKENS.sign));) {
      const start = this.scanner.index - 1;
      const operand = this.product();
      operands.push(sign === '+' ? operand : { kind: 'negative', operand, start, end: operand.end });
    }
    return operands.length > 1 ? { kind: 'sum', operands, ...spanOf(operands) } : operands[0];
  }

  private product(): Node {
    const operands = [this.signed()];
    const operators: string[] = [];
    for (let token; (token = this.scanner.take(TOKENS.times)); operands.push(this.signed())) {
      operators.push((token[0] === '.' ? '.' : '') + (/[/÷]/.test(token) ? '/' : '*'));
    }
    return operators.length > 0 ? { kind: 'product', operands, operators, ...spanOf(operands) } : operands[0];
  }

  private signed(): Node {
    const start = this.enter();
    const sign = this.scanner.take(TOKENS.sign);
    let node = sign ? this.signed() : this.raised(this.operand());
    if (sign && sign !== '+') node = { kind: 'negative', operand: node, start, end: node.end };
    this.depth--;
    this.scanner.latest = start;
    return node;
  }

  /** Goes one level deeper, and returns where that starts. */
  private enter(): number {
    const { scanner } = this;
    if (scanner.next === '' || ++this.depth <= DEEPEST_NESTING) return scanner.index;
    throw scanner.errorHere(`is nested more than ${DEEPEST_NESTING} deep`, 'Remove brackets that are not needed.');
  }

  private raised(operand: Node): Node {
    const { scanner } = this;
    const start = scanner.index;
    const digits = scanner.takeAdjacent(TOKENS.superscript).normalize('NFKC');
    // The mark in x.^2' belongs to the power.
    const base = digits || operand.kind === 'number' ? operand : this.transposed(operand);
    const token = digits ? '' : scanner.take(TOKENS.power);
    if (!digits && !token) return base;
    const exponent: Node = token
      ? this.signed()
      : { kind: 'number', value: Number(digits), ...scanner.spanFrom(start) };
    return this.transposed({
      kind: 'power',
      base,
      exponent,
      isEntrywise: token[0] === '.',
      ...spanOf([base, exponent]),
    });
  }

  private transposed(operand: Node): Node {
    let [marks, { end }] = [0, operand];
    for (; this.scanner.take(TOKENS.transpose); marks++) end = this.scanner.index;
    return marks % 2 === 1 ? { kind: 'transpose', operand, start: operand.start, end } : operand;
  }

  private operand(): Node {
    const { scanner } = this;
    const start = scanner.index;
    const number = scanner.take(TOKENS.number);
    if (number) return { kind: 'number', value: Number(number.replace('−', '-')), start, end: scanner.index };
    const name = scanner.take(TOKENS.name);
    if (name) return this.named(name, start);
    const word = scanner.take(TOKENS.word);
    if (word) return { kind: 'word', name: word.slice(1, -1), start, end: scanner.index };
    if (scanner.skip('[')) return this.stack(start);
    if (!scanner.skip('(')) throw scanner.missingOperand();
    const inner = this.comparison();
    scanner.close(')', start);
    return { ...inner, start, end: scanner.index };
  }

  private named(name: string, start: number): Node {
    const { scanner } = this;
    const end = scanner.index;
    this.uses?.add(name);
    if (scanner.takeAdjacent(/\[/y)) {
      const indices = this.list(start, () => (scanner.skip(':') ? undefined : this.range()));
      scanner.close(']', start);
      const brackets = scanner.source.text.slice(end, scanner.index);
      const whole = INDEX_OF_A_NAME.test(brackets) ? name + brackets : undefined;
      return { kind: 'index', name, indices, whole, start, end: scanner.index };
    }
    if (!scanner.skip('(')) {
      scanner.index = end;
      return { kind: 'name', name, start, end };
    }
    const operands = scanner.next === ')' ? [] : this.list(start, () => this.looped());
    scanner.close(')', start);
    return { kind: 'call', name, operands, start, end: scanner.index };
  }

  private stack(start: number): Node {
    const rows: Node[][] = [];
    do rows.push(this.list(start, () => this.checkedForSpaces(this.looped())));
    while (this.scanner.skip(';'));
    this.scanner.close(']', start);
    return { kind: 'stack', rows, start, end: this.scanner.index };
  }

  /** MATLAB reads [1 -2] as two entries. */
  private checkedForSpaces(entry: Node): Node {
    const { source } = this.scanner;
    const isApart = ({ start }: Node): boolean => /^\s[-−–]\S/.test(source.text.slice(start - 1, start + 2));
    if (entry.kind !== 'sum' || !entry.operands.slice(1).some(isApart)) return entry;
    throw source.error(entry, 'could be one entry or several', 'Separate entries by commas, or write "a - b".');
  }

  private list<Item>(start: number, item: () => Item): Item[] {
    const { scanner } = this;
    const items = [item()];
    while (scanner.skip(',')) {
      if (/[,)\]]/.test(scanner.next)) throw scanner.errorFrom(start, 'has a comma too many', 'Remove it.');
      items.push(item());
    }
    return items;
  }
}

function spanOf(operands: readonly Node[]): { start: number; end: number } {
  return { start: operands[0].start, end: operands[operands.length - 1].end };
}
