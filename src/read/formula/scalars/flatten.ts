// Turns a form into an affine expression over the variables and subexpressions, and tells how it bends.
import type { Atom } from '../../../model/atoms/atom.js';
import { ATOMS, type AtomType } from '../../../model/atoms/index.js';
import { overflow, unprovable, type Site } from '../site.js';
import {
  addAffine,
  addColumn,
  coefficientsOf,
  emptySum,
  hasSubexpressions,
  isFiniteAffine,
  isZero,
  rescaled,
  subexpressionOf,
  type Affine,
  type AffineSum,
} from './affine.js';
import { affineForm, convexKey, emptyForm, isCurved, type Call, type Convex, type Form, type Product } from './form.js';
import { intervalText, type Interval } from './interval.js';
import { multipliedOut, splitsOf, weightOf, type Split } from './live-products.js';
import { asSquares, isSquare } from './squares.js';

/** A convex function with the sum of its weights, which holds only parameters. */
export interface ConvexTerm extends Convex {
  readonly weight: Affine;
}

/** A form, sorted by how its parts bend. The products and calls are all curved. */
export interface Parts {
  readonly affine: AffineSum;
  readonly products: readonly Product[];
  readonly calls: readonly Call[];
}

export interface Terms {
  readonly affine: Affine;
  readonly terms: readonly ConvexTerm[];
}

export function partsOf(form: Form): Parts {
  const parts = { affine: rescaled(form, 1), products: [] as Product[], calls: [] as Call[] };
  for (const piece of form.pieces) {
    if (!isCurved(piece)) addAffine(parts.affine, piece.type === 'call' ? ofParameters(piece) : multipliedOut(piece));
    else if (piece.type === 'call') parts.calls.push(piece);
    else parts.products.push(piece);
  }
  return parts;
}

/** Only an atom is ever called on parameters alone. */
function ofParameters(call: Call): Affine {
  const { parameters } = call.site.scope;
  return parameters.product(weightOf(call), parameters.atom(call.of as Atom<AtomType>, call.rows[0]));
}

export function squareCall({ left, weight, factor, site }: Product): Call {
  return { type: 'call', of: ATOMS.squares, rows: [left], weight: 2 * weight, factor, site };
}

/** Repeats of one function become one, so that 2*abs(x) - abs(x) is seen to be convex. */
export function merged(calls: readonly Call[]): ConvexTerm[] {
  const distinct = new Map<string, ConvexTerm & { weight: AffineSum }>();
  for (const call of calls) {
    const key = convexKey(call);
    const earlier = distinct.get(key);
    const { of, rows, least } = call;
    const { site } = !earlier || call.weight < 0 ? call : earlier;
    distinct.set(key, { of, rows, least, site, weight: addAffine(earlier?.weight ?? emptySum(), weightOf(call)) });
  }
  return [...distinct.values()].filter(({ weight }) => !isZero(weight));
}

/** With the quadratic part as squares, all of this sign. Undefined if it cannot be written so. */
export function termsOf(parts: Parts, sign: 1 | -1): Terms | undefined {
  for (const split of splitsOf(parts.products.map((product) => ({ ...product, weight: sign * product.weight })))) {
    const terms = termsWith(parts, split, sign);
    if (terms) return terms;
  }
  return undefined;
}

/** `split` is that of `sign` times the products. */
export function termsWith({ affine, calls }: Parts, split: Split, sign: 1 | -1): Terms | undefined {
  const fixed = asSquares(split.fixed);
  if (!fixed) return undefined;
  const squares = [...split.squares, ...fixed.squares].map((own) => squareCall({ ...own, weight: sign * own.weight }));
  return {
    affine: addAffine(addAffine(rescaled(affine, 1), split.affine, sign), fixed.affine, sign),
    terms: merged(squares.concat(calls)),
  };
}

export function weightRange({ weight, site }: ConvexTerm): Interval {
  return site.scope.parameters.range(weight);
}

/** What to add to a fault that a term's sign causes, if that follows the inputs. */
export function signText(term: ConvexTerm): string {
  return term.weight.linear.size > 0 ? `: its weight runs ${intervalText(weightRange(term))}` : '';
}

export function withColumns({ affine, terms }: Terms): Affine {
  if (terms.length === 0) return affine;
  const sum = rescaled(affine, 1);
  for (const term of terms) addColumn(sum, term.site.scope.subexpressions.columnFor(term), term.weight);
  return sum;
}

export interface Flat {
  readonly row: Affine;
  readonly bend: 'affine' | 'convex' | 'concave';
}

/** For the argument of the function at `site`. */
export function flattened(form: Form, site: Site): Flat {
  const flat = form.pieces.length > 0 ? flattenedPieces(form, site) : ({ row: form, bend: 'affine' } as const);
  if (!isFiniteAffine(flat.row)) throw overflow(site);
  return flat;
}

function flattenedPieces(form: Form, site: Site): Flat {
  const parts = partsOf(form);
  const found = termsOf(parts, 1) ?? termsOf(parts, -1);
  const ranges = found?.terms.map(weightRange) ?? [];
  const [isConvex, isConcave] = [ranges.every(([least]) => least >= 0), ranges.every(([, most]) => most <= 0)];
  if (found && (isConvex || isConcave)) {
    return { row: withColumns(found), bend: ranges.length === 0 ? 'affine' : isConvex ? 'convex' : 'concave' };
  }
  const weights = found
    ? ranges
    : parts.products.filter(isSquare).map((own) => site.scope.parameters.range(weightOf(own)));
  const mixed = weights.find(([least, most]) => least < 0 && most > 0);
  if (!mixed) throw unprovable(site, 'its argument is neither', 'Check the signs of the terms inside it.');
  const fix = 'Narrow the ranges of the inputs until the weight keeps its sign.';
  throw unprovable(site, `a weight in its argument runs ${intervalText(mixed)}`, fix);
}

/** The reverse of `flattened`. */
export function unflattened(row: Affine, site: Site): Form {
  if (!hasSubexpressions(row)) return affineForm(row);
  const { columns, rest } = coefficientsOf(row);
  const form = emptyForm();
  addAffine(form, rest);
  columns.forEach((coefficient, column) => {
    if (subexpressionOf(column) < 0) return addColumn(form, column, coefficient);
    const { of, rows, range } = site.scope.subexpressions.all[subexpressionOf(column)];
    const weights = coefficient.linear.size > 0 ? { weight: 1, factor: coefficient } : { weight: coefficient.constant };
    form.pieces.push({ type: 'call', of, rows, least: range[0], ...weights, site });
  });
  return form;
}

export function rangeOf(form: Form, site: Site): Interval {
  return site.scope.subexpressions.range(flattened(form, site).row);
}
