// The functions of scalars that are more than one atom.
import type { Atom } from '../../../model/atoms/atom.js';
import { ATOMS, type AtomType } from '../../../model/atoms/index.js';
import { neglog } from '../../../model/atoms/neglog.js';
import { refusal, unprovable, type Site } from '../site.js';
import { applied, argumentFor } from './composition.js';
import { flattened, rangeOf, unflattened } from './flatten.js';
import {
  add,
  affineForm,
  constantForm,
  difference,
  emptyForm,
  hasVariables,
  isConstant,
  isCurved,
  negated,
  pieceForm,
  sumOf,
  times,
  type Call,
  type Form,
  type Piece,
} from './form.js';
import { weightOf } from './live-products.js';
import { power, square } from './power.js';
import { product } from './product.js';

export function raised(base: Form, exponent: Form, site: Site): Form {
  if (isConstant(exponent)) return power(base, exponent.constant, site);
  if (hasVariables(base) || !(rangeOf(base, site)[0] > 0)) {
    const fix = hasVariables(exponent) ? 'Write exp(x) for e^x.' : 'Make the exponent a number.';
    throw unprovable(site, 'only a number above 0 can have an exponent that varies', fix);
  }
  return applied(ATOMS.exp, product([exponent, logarithm(base, site)], site), site);
}

const isAffine = ({ pieces }: Form): boolean => !pieces.some(isCurved);

/**
 * As [a, b] for b + f(a - b), where b must be affine. The one with more variables comes first, which keeps the affine
 * part short. Undefined if that is not possible, or would hide the sign of the result.
 */
function anchored(rivals: readonly Form[]): Form[] | undefined {
  if (rivals.length !== 2) return undefined;
  const [a, b] = rivals;
  if (rivals.every(isAffine)) {
    const size = (form: Form): number => form.linear.size + form.pieces.length;
    return size(a) >= size(b) ? [a, b] : [b, a];
  }
  return !hasVariables(b) ? [a, b] : !hasVariables(a) ? [b, a] : undefined;
}

type OfTwo = (a: Form, b: Form, site: Site) => Form;

const largerOf: OfTwo = (a, b, site) => sumOf([applied(ATOMS.hinge, difference(a, b), site), b]);
/** log(exp(a) + exp(b)) */
const softLargerOf: OfTwo = (a, b, site) => sumOf([applied(ATOMS.logistic, difference(b, a), site), b]);

/** Whether several depend on the inputs, and none on a variable. */
function areInputs(forms: readonly Form[]): boolean {
  return !forms.some(hasVariables) && (forms.length > 2 || !forms.some(isConstant));
}

/** Combines them in pairs. That rises with each, so their own ranges give a tighter one than the sum's terms do. */
function ofInputs(forms: readonly Form[], site: Site, combine: OfTwo): Form {
  function whole(parts: readonly Form[]): Form {
    if (parts.length === 1) return parts[0];
    const both = combine(whole(parts.slice(0, parts.length >> 1)), whole(parts.slice(parts.length >> 1)), site);
    return affineForm(flattened(both, site).row);
  }
  const ranges = forms.map((form) => rangeOf(form, site));
  const [least, most] = [0, 1].map((side) => whole(ranges.map((range) => constantForm(range[side]))).constant);
  return affineForm(site.scope.parameters.narrowed(whole(forms), [least, most]));
}

/** `least` is what the result is known not to fall below. */
export function maximum(operands: readonly Form[], site: Site, least = -Infinity): Form {
  const rivals = operands.filter((form) => !isConstant(form));
  const floor = operands.filter(isConstant).reduce((most, { constant }) => Math.max(most, constant), -Infinity);
  if (floor > -Infinity || rivals.length === 0) rivals.push(constantForm(floor));
  if (rivals.length === 1) return rivals[0];
  if (areInputs(rivals)) return ofInputs(rivals, site, largerOf);
  const [a, b] = anchored(rivals) ?? [];
  if (a) return largerOf(a, b, site);
  for (const rival of rivals) if (!isAffine(rival)) least = Math.max(least, rangeOf(rival, site)[0]);
  const rows = rivals.flatMap(branchesOf).map((rival) => argumentFor(ATOMS.hinge, rival, site));
  return pieceForm({ type: 'call', of: 'max', rows, least, weight: 1, site });
}

/** Within a maximum, an absolute value is two more rivals. */
function branchesOf(rival: Form): Form[] {
  const [piece] = rival.pieces;
  if (rival.pieces.length !== 1 || piece.type !== 'call' || piece.of !== ATOMS.l1) return [rival];
  const inside = unflattened(piece.rows[0], piece.site);
  if (piece.factor || piece.weight < 0 || !isAffine(inside)) return [rival];
  return [1, -1].map((sign) => add(add(emptyForm(), affineForm(rival)), inside, sign * piece.weight));
}

export function minimum(operands: readonly Form[], site: Site): Form {
  return negated(maximum(operands.map(negated), site));
}

export function largestAbsolute(entries: readonly Form[], site: Site): Form {
  const sizes = entries.map((entry) => applied(ATOMS.l1, entry, site));
  return sizes.length > 0 ? maximum(sizes, site, 0) : constantForm(0);
}

export function logSumExp(exponents: readonly Form[], site: Site): Form {
  if (exponents.length === 1) return exponents[0];
  if (exponents.every(isConstant)) {
    const top = maximum(exponents, site).constant;
    return constantForm(top + Math.log(exponents.reduce((sum, { constant }) => sum + Math.exp(constant - top), 0)));
  }
  if (areInputs(exponents)) return ofInputs(exponents, site, softLargerOf);
  const [a, b] = anchored(exponents) ?? [];
  if (a) return softLargerOf(a, b, site);
  const rows = exponents.map((exponent) => argumentFor(ATOMS.exp, exponent, site));
  return pieceForm({ type: 'call', of: 'logSumExp', rows, weight: 1, site });
}

export function logarithm(argument: Form, site: Site): Form {
  if (isConstant(argument)) return constantForm(Math.log(argument.constant));
  const exponents = exponentsOf(argument, site);
  return exponents ? logSumExp(exponents, site) : negated(applied(neglog, argument, site));
}

/** Of a sum of exponentials of variables, in which a positive number or factor counts as an exponential. */
function exponentsOf(sum: Form, site: Site): Form[] | undefined {
  if (!sum.pieces.some(isCurved)) return undefined;
  const isExponential = (piece: Piece): piece is Call => piece.type === 'call' && piece.of === ATOMS.exp;
  const calls = sum.pieces.filter(isExponential);
  const level = { ...sum, pieces: sum.pieces.filter((piece) => !isExponential(piece)) };
  if (hasVariables(level)) return undefined;
  const factors = calls.map((call) => affineForm(weightOf(call)));
  if (!isConstant(level) || level.constant !== 0) factors.push(level);
  if (!factors.every((factor) => rangeOf(factor, site)[0] > 0)) return undefined;
  return factors.map((factor, i) =>
    i < calls.length ? sumOf([unflattened(calls[i].rows[0], site), logarithm(factor, site)]) : logarithm(factor, site),
  );
}

export function logOfOnePlus(argument: Form, site: Site): Form {
  if (isConstant(argument)) return constantForm(Math.log1p(argument.constant));
  return logarithm(sumOf([constantForm(1), argument]), site);
}

/** delta^2 * atom(argument / delta) */
export function withThreshold(atom: Atom<AtomType>, argument: Form, delta: Form, site: Site): Form {
  if (hasVariables(delta) || !(rangeOf(delta, site)[0] > 0)) {
    throw refusal(site, 'has a threshold that is not a number above 0', `Write it as in ${atom.call?.name}(x, 0.5).`);
  }
  const threshold = affineForm(flattened(delta, site).row);
  const inside = isConstant(threshold)
    ? times(argument, 1 / threshold.constant)
    : product([argument, threshold], site, ['/']);
  return product([applied(atom, inside, site), square(threshold, site)], site);
}
