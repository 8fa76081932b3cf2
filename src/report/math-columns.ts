// A small problem's rows, with the subexpressions and the inputs that they use.
import { forEachInRow, type Sparse } from '../base/linalg/sparse.js';
import type { Atom } from '../model/atoms/atom.js';
import { parametersOf } from '../model/live.js';
import type { Agent, Live, LiveMatrix, Model, ParameterSum } from '../model/model.js';
import type { AffineRows, Subexpressions } from '../model/term.js';
import { withMinus } from '../draw/text.js';
import { line, negated, squared, sub, sumOf, variable, type Html, type Line, type Summand } from './notation.js';

/** Of an atom at a residual. Its sign and any factor are in the coefficient. */
export function atomSummand(atom: Atom, residual: Html): Summand {
  if (atom.type === 'squares')
    return [0.5, squared(/^<var>[^<]*<\/var>(<sub>[^<]*<\/sub>)*$/.test(residual) ? residual : `(${residual})`)];
  const [before, after] = atom.notation('\0').split('\0');
  const math = before + residual + after.replace(/\^(.+)$/, (_, exponent) => `<sup>${withMinus(exponent)}</sup>`);
  return before.startsWith('−') ? [-1, math.slice(1)] : [1, math];
}

export function productOf(weight: number, ...factors: Summand[][]): Summand {
  const [[a, left], [b, right]] = factors.map((all): Summand => {
    const own = all.filter(([value]) => value !== 0);
    return own.length <= 1 ? (own[0] ?? [0, '']) : [1, `(${sumOf(own)})`];
  });
  if (!left || !right) return [weight * a * b, left || right];
  return [weight * a * b, left === right ? squared(left) : `${left}\u202F${right}`];
}

function parameterName({ inputs = [] }: Model, k: number): Html {
  return k < inputs.length ? variable(inputs[k].name) : variable('θ') + sub(k - inputs.length + 1);
}

function parameterSummands(model: Model, { value, terms }: ParameterSum): Summand[] {
  const parameters = parametersOf(model);
  let [constant, size] = [value, Math.abs(value)];
  for (const [k, factor] of terms) {
    constant -= factor * parameters[k].value;
    size += Math.abs(factor * parameters[k].value);
  }
  const followed = terms.map(([k, factor]): Summand => [factor, parameterName(model, k)]);
  return [...followed, [Math.abs(constant) > 1e-12 * size || terms.length === 0 ? constant : 0, '']];
}

/** An entry of the data, as it follows the inputs. */
export function datum(model: Model, value: number, live: Live, row: number): Summand[] {
  const terms: [number, number][] = [];
  if (live) forEachInRow(live, row, (k, factor) => terms.push([k, factor]));
  return parameterSummands(model, { value, terms });
}

export function derivedLines(model: Model): Line[] {
  const { inputs = [], derived = [] } = model;
  const of = (sum: ParameterSum): Summand[] => parameterSummands(model, sum);
  return derived.map((own, k) => {
    const value =
      own.kind === 'product'
        ? productOf(1, of(own.left), of(own.right))
        : atomSummand(own.atom, sumOf(of(own.argument)));
    return line(`${parameterName(model, inputs.length + k)} = ${sumOf([value])}`);
  });
}

export const JOINT_NOTATION: Record<Exclude<Subexpressions['kind'], 'atom'>, (rows: Html) => Html> = {
  norm: (rows) => `‖${rows}‖`,
  max: (rows) => `max(${rows})`,
  logSumExp: (rows) => `log ∑ exp(${rows})`,
};

/** An agent's variables and subexpressions. One that holds others gets a name, so that nothing is written twice over. */
export class Columns {
  readonly definitions: Line[] = [];
  readonly summands: Summand[];

  constructor(
    readonly model: Model,
    { subexpressions = [] }: Agent,
    readonly names: readonly Html[],
    mark: Html,
  ) {
    this.summands = names.map((name) => [1, name]);
    for (const own of subexpressions) {
      const rows = Array.from(own.b, (_, i) => sumOf(this.residual(own, i)));
      const isNested = [...own.A.column, ...(own.liveA ?? []).map(({ column }) => column)].some(
        (j) => j >= names.length,
      );
      const listed = own.kind === 'norm' && rows.length > 1 ? `(${rows.join(', ')})` : rows.join(', ');
      const values: Summand[] =
        own.kind === 'atom' ? rows.map((row) => atomSummand(own.atom, row)) : [[1, JOINT_NOTATION[own.kind](listed)]];
      for (const value of values) {
        const name = variable('φ') + sub(this.definitions.length + 1) + mark;
        if (isNested) this.definitions.push(line(`${name} = ${sumOf([value])}`));
        this.summands.push(isNested ? [1, name] : value);
      }
    }
  }

  row(A: Sparse, row: number, liveA?: LiveMatrix): Summand[] {
    const entries = new Map<number, { value: number; terms: [number, number][] }>();
    forEachInRow(A, row, (j, value) => entries.set(j, { value, terms: [] }));
    for (const { column, parameter, factor } of liveA?.filter((entry) => entry.row === row) ?? []) {
      if (!entries.has(column)) entries.set(column, { value: 0, terms: [] });
      entries.get(column)?.terms.push([parameter, factor]);
    }
    return [...entries].map(([j, entry]) => productOf(1, parameterSummands(this.model, entry), [this.summands[j]]));
  }

  residual({ A, liveA, b, live }: AffineRows, row: number): Summand[] {
    return [...this.row(A, row, liveA), ...negated(datum(this.model, b[row], live, row))];
  }
}
