// A formula's syntax tree as mathematics. The tree has no brackets, so they are put in wherever the reading needs them.
import { element } from '../draw/svg.js';
import { numberText, shortName } from '../draw/text.js';
import type { Counter, Node, NodeOf } from '../read/formula/syntax.js';
import { plainName, squared, sub, transposed, variable, type Html } from './notation.js';

/** How tightly a piece holds together. A `series` takes in all the factors after its sign. */
const BINDS = { list: 0, sum: 1, signed: 2, series: 3, product: 4, raised: 5, atom: 6 };
type Piece = readonly [math: Html, binds: number];

const RELATIONS: Record<string, string> = { '<=': '≤', '>=': '≥', '==': '=' };
const TIMES: Record<string, string> = { '*': '\u202F', '/': '/', '.*': '\u202F∘\u202F', './': '\u202F⊘\u202F' };

const upright = (text: string): Html => element('span', {}, shortName(text, 40)).xml.trimEnd();
/** Scripts are set close. */
const close = (math: Html): Html => math.replace(/ ([+−=∈])\u00A0/g, '$1');

/** Side by side, two numbers or two names would read as one, unless the names are single letters. */
function needsDot(left: Html, right: Html): boolean {
  const [before, after] = [/<var>([^<]*)<\/var>$/.exec(left)?.[1], /^<var>([^<]*)/.exec(right)?.[1]];
  return /^\d/.test(right) || (before !== undefined && after !== undefined && before.length + after.length > 2);
}

class Typesetter {
  constructor(private readonly markOf: (name: string) => Html) {}

  /** In brackets if it binds less than `least`. */
  at(node: Node, least: number): Html {
    const [math, binds] = this.piece(node);
    return binds < least ? `(${math})` : math;
  }

  private list(nodes: readonly Node[]): Html {
    return nodes.map((node) => this.at(node, BINDS.list)).join(', ');
  }

  private piece(node: Node): Piece {
    switch (node.kind) {
      case 'number': {
        const text = numberText(node.value, 15).replace('Infinity', '∞');
        return [text, text.includes('e') ? BINDS.raised : BINDS.atom];
      }
      case 'name':
        return [variable(node.name) + this.markOf(node.name), BINDS.atom];
      case 'word':
        return [upright(node.name), BINDS.atom];
      case 'index': {
        const indices = node.indices.map((index) => (index ? close(this.at(index, BINDS.list)) : ':'));
        return [
          plainName(node.name) + sub(indices.join(',')) + (this.markOf(node.name) || this.markOf(node.whole ?? '')),
          BINDS.atom,
        ];
      }
      case 'negative':
        return [`−${this.at(node.operand, BINDS.series)}`, BINDS.signed];
      case 'transpose':
        return [transposed(this.at(node.operand, BINDS.atom)), BINDS.raised];
      case 'power': {
        const exponent =
          (node.isEntrywise ? '∘' : '') + close(this.at(node.exponent, node.isEntrywise ? BINDS.signed : BINDS.list));
        return [`${this.at(node.base, BINDS.atom)}<sup>${exponent}</sup>`, BINDS.raised];
      }
      case 'sum':
        return [
          node.operands.map((operand, k) => (k > 0 ? this.summand(operand) : this.at(operand, BINDS.signed))).join(''),
          BINDS.sum,
        ];
      case 'product':
        return this.product(node);
      case 'comparison': {
        const sides = node.operands.map(
          (side, k) => (k > 0 ? ` ${RELATIONS[node.operators[k - 1]]}\u00A0` : '') + this.at(side, BINDS.sum),
        );
        return [sides.join(''), BINDS.list];
      }
      case 'range':
        return [`${this.at(node.from, BINDS.sum)}…${this.at(node.to, BINDS.sum)}`, BINDS.list];
      case 'stack':
        return [`[${node.rows.map((row) => this.list(row)).join('; ')}]`, BINDS.atom];
      case 'loop':
        return [`${this.at(node.body, BINDS.list)} \u2002for ${this.counters(node.counters)}`, BINDS.list];
      case 'call':
        return this.call(node) ?? [`${upright(node.name)}(${this.list(node.operands)})`, BINDS.atom];
    }
  }

  private summand(node: Node): Html {
    return node.kind === 'negative'
      ? ` −\u00A0${this.at(node.operand, BINDS.series)}`
      : ` +\u00A0${this.at(node, BINDS.series)}`;
  }

  /** It is worked out from the left, so what stands before a change of operator is bracketed. */
  private product({ operands: [first, ...rest], operators }: NodeOf<'product' | 'comparison'>): Piece {
    let sign = first.kind === 'negative' ? '−' : '';
    let math = this.at(first.kind === 'negative' ? first.operand : first, BINDS.raised);
    let binds = BINDS.product;
    rest.forEach((operand, k) => {
      const [before, operator] = [operators[k - 1], operators[k]];
      const readsOn =
        k === 0 || (before === '*' && operator === '/') || (before === operator && operator.endsWith('*'));
      if (!readsOn) [sign, math] = ['', `(${sign}${math})`];
      const [own, ownBinds] = this.piece(operand);
      const isLastSeries = ownBinds === BINDS.series && operator === '*' && k === rest.length - 1;
      const factor = ownBinds >= BINDS.raised || isLastSeries ? own : `(${own})`;
      if (isLastSeries) binds = BINDS.series;
      math += (operator === '*' && needsDot(math, factor) ? '\u202F·\u202F' : TIMES[operator]) + factor;
    });
    return [sign + math, sign ? BINDS.signed : binds];
  }

  private counters(counters: readonly Counter[]): Html {
    return counters
      .map(
        ({ name, values }) =>
          `${variable(name)} ${values.kind === 'range' ? '=' : '∈'}\u00A0${this.at(values, BINDS.list)}`,
      )
      .join(', ');
  }

  /** Undefined for a function that is written by its name. */
  private call({ name, operands }: NodeOf<'call'>): Piece | undefined {
    const [x, second] = operands;
    if (name === 'sum' && operands.length === 1) {
      const [range, body] = x.kind === 'loop' ? [sub(close(this.counters(x.counters))), x.body] : ['', x];
      return [`∑${range}\u202F${this.at(body, BINDS.series)}`, BINDS.series];
    }
    if (operands.some(({ kind }) => kind === 'loop')) return undefined;
    switch (name) {
      case 'norm': {
        const order = !second
          ? ''
          : 'name' in second && /^(inf|fro)$/i.test(second.name)
            ? /^i/i.test(second.name)
              ? '∞'
              : 'F'
            : this.list([second]);
        return [`‖${this.list([x])}‖${order && sub(order)}`, BINDS.atom];
      }
      case 'sum_squares':
        return [squared(`‖${this.list([x])}‖`), BINDS.raised];
      case 'quad_form': {
        const vector = this.at(x, BINDS.atom);
        return [`${transposed(vector)}${this.at(second, BINDS.raised)}\u202F${vector}`, BINDS.product];
      }
      case 'dot':
        return [`⟨${this.list(operands)}⟩`, BINDS.atom];
      case 'abs':
        return [`|${this.list([x])}|`, BINDS.atom];
      case 'pos':
        return [`max(0, ${this.list([x])})`, BINDS.atom];
      case 'sqrt':
        return [`√(${this.list([x])})`, BINDS.raised];
      default:
        return undefined;
    }
  }
}

/** `markOf` gives what follows a name, such as its agent's number. */
export function typeset(
  node: Node,
  least: keyof typeof BINDS = 'list',
  markOf: (name: string) => Html = () => '',
): Html {
  return new Typesetter(markOf).at(node, BINDS[least]);
}
