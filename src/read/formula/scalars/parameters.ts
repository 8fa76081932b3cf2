// A problem's inputs, and the numbers that its formulas derive from them.
import { plus } from '../../../base/linalg/vector.js';
import { rounded } from '../../../base/text.js';
import type { Atom } from '../../../model/atoms/atom.js';
import { ATOMS, type AtomType } from '../../../model/atoms/index.js';
import { valueNearDomain } from '../../../model/columns.js';
import type { Derived, Input, ParameterSum } from '../../../model/model.js';
import {
  addAffine,
  addColumn,
  coefficientsOf,
  constantAffine,
  emptySum,
  normalised,
  parameterKey,
  rescaled,
  textKey,
  unit,
  type Affine,
} from './affine.js';
import { convexKey } from './form.js';
import { atomRange, intervalProduct, type Interval } from './interval.js';

/** Of the width of a range: an end that passes 0 by less does so by rounding. */
const ROUNDING = 1e-13;
const LONGEST_NAME = 200;

/** Unless a method says otherwise, its expressions hold only parameters. */
export class Parameters {
  /** Also those that the model turns out not to need. */
  readonly derived: Derived[] = [];
  private readonly known = new Map<string, Affine>();

  constructor(readonly inputs: readonly Input[]) {}

  at(parameter: number): Input {
    return parameter < this.inputs.length ? this.inputs[parameter] : this.derived[parameter - this.inputs.length];
  }

  /** An entry of an array that has no range is a number. */
  input(index: number): Affine {
    const { min, max, value } = this.inputs[index];
    return min === max ? constantAffine(value) : unit(parameterKey(index), value);
  }

  range(affine: Affine): Interval {
    let least = this.baseOf(affine);
    let most = least;
    for (const [key, factor] of affine.linear) {
      const { min, max } = this.at(parameterKey(key));
      least = plus(least, factor * (factor > 0 ? min : max));
      most = plus(most, factor * (factor > 0 ? max : min));
    }
    const slack = Number.isFinite(most - least) ? ROUNDING * (most - least) : 0;
    return [least < 0 && least > -slack ? 0 : least, most > 0 && most < slack ? 0 : most];
  }

  product(one: Affine, other: Affine): Affine {
    if (one.linear.size === 0) return rescaled(other, one.constant);
    if (other.linear.size === 0) return rescaled(one, other.constant);
    const [a, b] = [normalised(one), normalised(other)];
    const [left, right, scale] = [a.direction, b.direction, a.scale * b.scale];
    const keys = [textKey(left), textKey(right)];
    if (keys[0] === keys[1]) return rescaled(this.atom(ATOMS.squares, left), 2 * scale);
    const product = this.derive(`* ${keys.sort().join(' ')}`, () => {
      const [min, max] = intervalProduct(this.range(left), this.range(right));
      const name = [left, right].map((side) => this.textOf(side).replace(/^.* .*$/, '($&)')).join('*');
      const value = left.constant * right.constant;
      return { kind: 'product', name, min, max, value, left: sumOf(left), right: sumOf(right) };
    });
    return rescaled(product, scale);
  }

  /** The argument's range must lie in the atom's domain. */
  atom(atom: Atom<AtomType>, argument: Affine): Affine {
    const range = this.range(argument);
    if (atom.kinked && (range[0] >= 0 || range[1] <= 0)) return rescaled(argument, atom.slopeLimits[+(range[0] >= 0)]);
    return this.derive(convexKey({ of: atom, rows: [argument] }), () => {
      const [min, max] = atomRange(atom, range);
      const [name, value] = [atom.notation(this.textOf(argument)), valueNearDomain(atom, argument.constant)];
      return { kind: 'atom', name, min, max, value, atom, argument: sumOf(argument) };
    });
  }

  /** The same expression, which is known to stay in this range. A rectifier that never cuts in carries that knowledge. */
  narrowed(affine: Affine, [least, most]: Interval): Affine {
    const [low, high] = this.range(affine);
    if (low >= least && high <= most) return affine;
    const argument = rescaled(affine, 1, -least);
    const above = this.derive(`within ${textKey(argument)}`, () => {
      const [name, value] = [ATOMS.hinge.notation(this.textOf(argument)), argument.constant];
      return {
        kind: 'atom',
        name,
        min: 0,
        max: most - least,
        value: Math.max(value, 0),
        atom: ATOMS.hinge,
        argument: sumOf(argument),
      };
    });
    return { constant: affine.constant, linear: above.linear };
  }

  /** `factor` times an expression that may hold columns. */
  scaled(affine: Affine, factor: Affine): Affine {
    if (factor.linear.size === 0) return rescaled(affine, factor.constant);
    const { columns, rest } = coefficientsOf(affine);
    const sum = addAffine(emptySum(), this.product(factor, rest));
    columns.forEach((coefficient, column) => addColumn(sum, column, this.product(factor, coefficient)));
    return sum;
  }

  private derive(key: string, make: () => Derived): Affine {
    let affine = this.known.get(key);
    if (affine) return affine;
    const own = make();
    const { name, value } = own;
    if (own.min === own.max) affine = constantAffine(value);
    else {
      affine = unit(parameterKey(this.inputs.length + this.derived.length), value);
      const short = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}...` : name;
      this.derived.push({ ...own, name: short, min: Math.min(own.min, value), max: Math.max(own.max, value) });
    }
    this.known.set(key, affine);
    return affine;
  }

  /** The value where every parameter is 0. */
  private baseOf({ constant, linear }: Affine): number {
    let declared = 0;
    for (const [key, factor] of linear) declared += factor * this.at(parameterKey(key)).value;
    return plus(constant, -declared);
  }

  private textOf(affine: Affine): string {
    const terms = Array.from(affine.linear, ([key, factor]) => {
      const written = `${rounded(factor, 6)}*`.replace(/^(-?)1\*/, '$1');
      return written + this.at(parameterKey(key)).name;
    });
    const base = this.baseOf(affine);
    return [...terms, ...(base === 0 ? [] : [rounded(base, 6)])].join(' + ').replaceAll('+ -', '- ');
  }
}

function sumOf({ constant, linear }: Affine): ParameterSum {
  return { value: constant, terms: Array.from(linear, ([key, factor]) => [parameterKey(key), factor] as const) };
}
