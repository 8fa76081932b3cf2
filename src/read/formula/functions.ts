// The functions that a formula may call, each rewritten into the model's losses.
import type { Atom } from '../../model/atoms/atom.js';
import { ATOMS, type ListedType } from '../../model/atoms/index.js';
import {
  add,
  constantForm,
  copied,
  difference,
  isConstant,
  isFiniteAffine,
  onlyInputs,
  pieceForm,
  times,
  type Form,
} from './form.js';
import type { Source, Span } from './syntax.js';

/** The text that is being evaluated. */
export interface Site {
  readonly source: Source;
  readonly span: Span;
}

export interface Definition {
  readonly usage: string;
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  apply(operands: Form[], site: Site): Form;
}

export function unprovable({ source, span }: Site, reason: string, fix: string): Error {
  return source.error(span, `is not provably convex or concave: ${reason}`, fix);
}

export function misusedInput({ source, span }: Site): Error {
  const fix =
    'Only add an input, or multiply a variable by it in the objective. Give what it computes an input of its own.';
  return source.error(span, 'uses an input in a way that a voltage cannot: as a weight, or nonlinearly', fix);
}

export function overflow({ source, span }: Site): Error {
  return source.error(span, 'overflows', 'Use units that bring the numbers nearer to 1.');
}

function affine(form: Form, site: Site): Form {
  if (form.pieces.length === 0) return form;
  if (form.pieces.some((piece) => onlyInputs(pieceForm(piece)))) throw misusedInput(site);
  throw unprovable(site, 'its argument is not affine', 'Put only a sum such as 2*x - y + 1 inside it.');
}

export function lossOf(type: ListedType, argument: Form, site: Site): Form {
  if (!isFiniteAffine(affine(argument, site))) throw overflow(site);
  if (isConstant(argument)) return constantForm(ATOMS[type].value(argument.constant));
  return pieceForm({ type, argument, weight: 1, span: site.span });
}

/** The one with more variables comes first, which keeps the affine part of max(a, b) = b + max(0, a - b) short. */
function longerFirst([a, b]: Form[]): Form[] {
  return a.linear.size >= b.linear.size ? [a, b] : [b, a];
}

function maximum(operands: Form[], site: Site): Form {
  const rivals = operands.filter((form) => !isConstant(affine(form, site)));
  const floor = operands.filter(isConstant).reduce((most, { constant }) => Math.max(most, constant), -Infinity);
  if (floor > -Infinity) rivals.push(constantForm(floor));
  if (rivals.length === 1) return rivals[0];
  if (rivals.length > 2) {
    const fix = 'Put a new variable in its place, and bound that by each expression under "constraints".';
    throw site.source.error(site.span, 'compares more than two expressions', fix);
  }
  const [a, b] = longerFirst(rivals);
  return add(lossOf('hinge', difference(a, b), site), b);
}

function minimum(operands: Form[], site: Site): Form {
  const negatives = operands.map((form) => times(form, -1));
  return times(maximum(negatives, site), -1);
}

/** log(exp(a) + exp(b)) = b + log(1 + exp(a - b)), where a positive number or factor counts as an exponential. */
function logarithm(argument: Form, site: Site): Form {
  if (isConstant(argument)) return constantForm(Math.log(argument.constant));
  if (onlyInputs(argument)) throw misusedInput(site);
  const refusal = (): Error =>
    unprovable(site, 'a logarithm of variables must have the form log(1 + exp(...))', 'Rewrite or remove it.');
  if (argument.linear.size > 0 || argument.constant < 0) throw refusal();
  const exponents = argument.pieces.map((piece) => {
    if (piece.type !== 'exp' || piece.weight < 0) throw refusal();
    return add(copied(piece.argument), constantForm(Math.log(piece.weight)));
  });
  if (argument.constant > 0) exponents.push(constantForm(Math.log(argument.constant)));
  if (exponents.length > 2) throw refusal();
  if (exponents.length === 1) return exponents[0];
  const [a, b] = longerFirst(exponents);
  return add(lossOf('logistic', difference(b, a), site), b);
}

function logOfOnePlus(argument: Form, site: Site): Form {
  if (isConstant(argument)) return constantForm(Math.log1p(argument.constant));
  return logarithm(add(constantForm(1), argument), site);
}

function withThreshold(
  type: ListedType,
  name: string,
  [argument, threshold = constantForm(1)]: Form[],
  site: Site,
): Form {
  if (onlyInputs(threshold)) throw misusedInput(site);
  const delta = threshold.constant;
  if (isConstant(threshold) && delta > 0) return times(lossOf(type, times(argument, 1 / delta), site), delta ** 2);
  throw site.source.error(site.span, 'has a threshold that is not a number above 0', `Write it as in ${name}(x, 0.5).`);
}

/** The function by which formulas call an atom, if there is one. */
function callOf({ type, call, hasThreshold }: Atom<ListedType>): [string, Definition][] {
  if (!call) return [];
  const { name, isMirrored } = call;
  if (!hasThreshold) return [unary(name, (x, site) => lossOf(type, isMirrored ? times(x, -1) : x, site))];
  const apply: Definition['apply'] = (operands, site) => withThreshold(type, name, operands, site);
  return [[name, { usage: `${name}(x) or ${name}(x, delta)`, arity: [1, 2], apply }]];
}

function unary(name: string, apply: (argument: Form, site: Site) => Form): [string, Definition] {
  return [name, { usage: `${name}(x)`, arity: [1, 1], apply: ([argument], site) => apply(argument, site) }];
}

function ofNumbers(name: string, value: (x: number) => number): [string, Definition] {
  return unary(name, (argument, site) => {
    if (isConstant(argument)) return constantForm(value(argument.constant));
    if (onlyInputs(argument)) throw misusedInput(site);
    throw unprovable(site, `${name} takes only numbers`, 'Use squares, abs or huber for a distance.');
  });
}

export const FUNCTIONS: ReadonlyMap<string, Definition> = new Map<string, Definition>([
  ...Object.values(ATOMS).flatMap(callOf),
  ['max', { usage: 'max(0, x)', arity: [2, Infinity], apply: maximum }],
  ['min', { usage: 'min(0, x)', arity: [2, Infinity], apply: minimum }],
  unary('log', logarithm),
  unary('ln', logarithm),
  unary('log1p', logOfOnePlus),
  ofNumbers('sqrt', Math.sqrt),
  ofNumbers('log2', Math.log2),
  ofNumbers('log10', Math.log10),
]);
