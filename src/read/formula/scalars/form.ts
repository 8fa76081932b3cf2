// What a scalar formula stands for: an affine part plus a weighted sum of pieces.
import type { Atom } from '../../../model/atoms/atom.js';
import type { AtomType } from '../../../model/atoms/index.js';
import type { Subexpressions } from '../../../model/term.js';
import type { Site } from '../site.js';
import { addAffine, constantAffine, hasColumns, textKey, type Affine, type AffineSum } from './affine.js';
import type { Interval } from './interval.js';

interface Weighted {
  readonly weight: number;
  /** Multiplies the weight, and holds only parameters. */
  readonly factor?: Affine;
  /** What to quote if this piece is at fault. */
  readonly site: Site;
}

/** Neither side holds a subexpression. */
export interface Product extends Weighted {
  readonly type: 'product';
  readonly left: Affine;
  readonly right: Affine;
  /** The part of its weight that stands outside a bracket of several pieces, without its sign. */
  readonly outer?: number;
  /** Of the live weight whose worst case this is. */
  readonly range?: Interval;
}

/** A convex function. An atom has one row. */
export interface Convex {
  readonly of: Atom<AtomType> | Exclude<Subexpressions['kind'], 'atom'>;
  readonly rows: readonly Affine[];
  /** A lower bound that the rows' ranges may not show. */
  readonly least?: number;
  readonly site: Site;
}

export interface Call extends Convex, Weighted {
  readonly type: 'call';
}

export type Piece = Product | Call;

/** Its affine part holds no subexpression. */
export interface Form extends Affine {
  readonly pieces: readonly Piece[];
}

export interface FormSum extends AffineSum {
  readonly pieces: Piece[];
}

const NO_PIECES: readonly Piece[] = [];
const { linear: NO_KEYS } = constantAffine(0);

export function constantForm(constant: number): Form {
  return { constant, linear: NO_KEYS, pieces: NO_PIECES };
}

export function affineForm({ constant, linear }: Affine): Form {
  return { constant, linear, pieces: NO_PIECES };
}

export function pieceForm(piece: Piece): Form {
  return { constant: 0, linear: NO_KEYS, pieces: [piece] };
}

export function emptyForm(): FormSum {
  return { constant: 0, linear: new Map(), pieces: [] };
}

export function isConstant(form: Form): boolean {
  return form.linear.size === 0 && form.pieces.length === 0;
}

/** Adds `factor` times `form` to `sum`, and returns `sum`. */
export function add(sum: FormSum, form: Form, factor = 1): FormSum {
  addAffine(sum, form, factor);
  for (const piece of form.pieces) {
    const weight = factor * piece.weight;
    if (weight === 0) continue;
    const isScaledSum = piece.type === 'product' && form.pieces.length > 1 && Math.abs(factor) !== 1;
    if (isScaledSum) sum.pieces.push({ ...piece, weight, outer: Math.abs(factor) * (piece.outer ?? 1) });
    else sum.pieces.push(factor === 1 ? piece : { ...piece, weight });
  }
  return sum;
}

export function sumOf(forms: readonly Form[]): Form {
  const sum = emptyForm();
  for (const form of forms) add(sum, form);
  return sum;
}

export function times(form: Form, factor: number): Form {
  return isConstant(form) ? constantForm(factor * form.constant + 0) : add(emptyForm(), form, factor);
}

export function negated(form: Form): Form {
  return times(form, -1);
}

export function difference(a: Form, b: Form): Form {
  return add(add(emptyForm(), a), b, -1);
}

export function termCount({ linear, pieces }: Form): number {
  return 1 + linear.size + pieces.length;
}

export function holdsVariables(piece: Piece): boolean {
  if (piece.type === 'product') return hasColumns(piece.left) || hasColumns(piece.right);
  return typeof piece.of === 'string' || hasColumns(piece.rows[0]);
}

export function hasVariables(form: Form): boolean {
  return hasColumns(form) || form.pieces.some(holdsVariables);
}

/** Whether it is not affine in the variables. An input times a variable is. */
export function isCurved(piece: Piece): boolean {
  return piece.type === 'call' ? holdsVariables(piece) : hasColumns(piece.left) && hasColumns(piece.right);
}

/** The piece that a form is a fixed positive multiple of, if there is one. */
export function lonePiece({ constant, linear, pieces }: Form): Piece | undefined {
  const isLone = constant === 0 && linear.size === 0 && pieces.length === 1;
  return isLone && pieces[0].weight > 0 && !pieces[0].factor ? pieces[0] : undefined;
}

/** Equal for equal functions of equal rows. */
export function convexKey({ of, rows }: Pick<Convex, 'of' | 'rows'>): string {
  const name = typeof of === 'string' ? of : `${of.type} ${of.exponent} ${of.hasDomain}`;
  return `${name} ${rows.map(textKey).join(' ')}`;
}
