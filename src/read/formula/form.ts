// What a formula stands for: an affine part plus a weighted sum of curved pieces.
import { SparseBuilder, type Sparse } from '../../base/linalg/sparse.js';
import { plus } from '../../base/linalg/vector.js';
import type { ListedType } from '../../model/atoms/index.js';
import { builtLive } from '../../model/live.js';
import type { Live } from '../../model/model.js';
import type { Span } from './syntax.js';

export interface Affine {
  constant: number;
  /** The coefficients, none of them zero, by the variable's index or the input's `inputKey`. */
  readonly linear: Map<number, number>;
}

interface Weighted {
  weight: number;
  /** The text to quote if this piece is at fault. */
  span: Span;
}

export interface Product extends Weighted {
  readonly type: 'product';
  readonly left: Affine;
  readonly right: Affine;
  /** The part of its weight that stands outside a bracket of several pieces, without its sign. */
  readonly outer?: number;
}

export interface LossPiece extends Weighted {
  readonly type: ListedType;
  readonly argument: Affine;
}

export interface Form extends Affine {
  readonly pieces: (Product | LossPiece)[];
}

export function constantForm(constant: number): Form {
  return { constant, linear: new Map(), pieces: [] };
}

export function pieceForm(piece: Product | LossPiece): Form {
  return { constant: 0, linear: new Map(), pieces: [piece] };
}

export function copied({ constant, linear }: Affine): Form {
  return { constant, linear: new Map(linear), pieces: [] };
}

export function isConstant(form: Form): boolean {
  return form.linear.size === 0 && form.pieces.length === 0;
}

export function addEntry(entries: Map<number, number>, key: number, value: number): void {
  const sum = plus(entries.get(key) ?? 0, value);
  if (sum === 0) entries.delete(key);
  else entries.set(key, sum);
}

export function addAffine(sum: Affine, { constant, linear }: Affine, factor: number): void {
  sum.constant = plus(sum.constant, factor * constant);
  for (const [j, value] of linear) addEntry(sum.linear, j, factor * value);
}

/** Adds `factor` times `form` to `sum`, and returns `sum`. */
export function add(sum: Form, form: Form, factor = 1): Form {
  addAffine(sum, form, factor);
  for (const piece of form.pieces) {
    const weight = factor * piece.weight;
    if (weight === 0) continue;
    const isScaledSum = piece.type === 'product' && form.pieces.length > 1 && Math.abs(factor) !== 1;
    sum.pieces.push(
      isScaledSum ? { ...piece, weight, outer: Math.abs(factor) * (piece.outer ?? 1) } : { ...piece, weight },
    );
  }
  return sum;
}

export function times(form: Form, factor: number): Form {
  return add(constantForm(0), form, factor);
}

export function difference(a: Form, b: Form): Form {
  return add(times(a, 1), b, -1);
}

export function isFiniteAffine({ constant, linear }: Affine): boolean {
  for (const value of linear.values()) if (!Number.isFinite(value)) return false;
  return Number.isFinite(constant);
}

/** Equal for equal expressions, whatever the order of their terms. */
export function keyOf({ constant, linear }: Affine): string {
  return `${constant};${[...linear].sort(([i], [j]) => i - j).join(';')}`;
}

/** The key of an input's change from its declared value; also the input of such a key. */
export function inputKey(input: number): number {
  return -1 - input;
}

export function withoutInputs({ constant, linear }: Affine): Affine {
  return { constant, linear: new Map([...linear].filter(([key]) => key >= 0)) };
}

/** The inputs that an expression holds, with their coefficients. */
export function inputsIn({ linear }: Pick<Affine, 'linear'>): [input: number, coefficient: number][] {
  return [...linear].filter(([key]) => key < 0).map(([key, value]) => [inputKey(key), value]);
}

export function operandsOf(piece: Product | LossPiece): Affine[] {
  return piece.type === 'product' ? [piece.left, piece.right] : [piece.argument];
}

export function hasVariables({ linear, pieces = [] }: Affine & Partial<Form>): boolean {
  for (const key of linear.keys()) if (key >= 0) return true;
  return pieces.some((piece) => operandsOf(piece).some(hasVariables));
}

/** Whether it would be a number, but for the inputs in it. */
export function onlyInputs(form: Affine & Partial<Form>): boolean {
  return !hasVariables(form) && (form.linear.size > 0 || Boolean(form.pieces?.length));
}

/** How the rows' right-hand sides follow the inputs, once those are moved over from the left. */
export function liveSides(rows: readonly Pick<Affine, 'linear'>[], inputCount: number): Live {
  if (inputCount === 0) return undefined;
  const live = new SparseBuilder();
  rows.forEach((row, i) => inputsIn(row).forEach(([input, value]) => live.add(i, input, -value)));
  return builtLive(live, rows.length, inputCount);
}

export function stackedRows(rows: readonly Pick<Affine, 'linear'>[], columns: number): Sparse {
  const matrix = new SparseBuilder();
  rows.forEach(({ linear }, i) => linear.forEach((value, j) => j >= 0 && matrix.add(i, j, value)));
  return matrix.build(rows.length, columns);
}
