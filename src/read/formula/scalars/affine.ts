// Expressions that are affine in the columns, with coefficients that are affine in the parameters.
import { plus } from '../../../base/linalg/vector.js';

/**
 * A key stands for a variable (its index), a subexpression (`subexpressionKey`), a parameter's change from its declared
 * value (`parameterKey`), or such a change times a column (`liveKey`).
 */
export interface Affine {
  readonly constant: number;
  /** The coefficients by key, none of them zero. */
  readonly linear: ReadonlyMap<number, number>;
}

/** An affine expression that is being added up. */
export interface AffineSum {
  constant: number;
  readonly linear: Map<number, number>;
}

/** Both are above the limit on variables, and on the terms that can make subexpressions. */
const FIRST_SUBEXPRESSION = 2 ** 24;
const COLUMN_KEYS = 2 ** 27;

const NO_KEYS: ReadonlyMap<number, number> = new Map();

/** Also the parameter of such a key. */
export const parameterKey = (parameter: number): number => -1 - parameter;
export const subexpressionKey = (index: number): number => FIRST_SUBEXPRESSION + index;
export const liveKey = (column: number, parameter: number): number => column + COLUMN_KEYS * (parameter + 1);
/** Negative if the key has no column. */
export const columnOf = (key: number): number => (key < COLUMN_KEYS ? key : key % COLUMN_KEYS);
/** -1 if the key has no parameter. */
export const parameterOf = (key: number): number => (key < 0 ? parameterKey(key) : Math.floor(key / COLUMN_KEYS) - 1);
/** Negative for a variable. */
export const subexpressionOf = (column: number): number => column - FIRST_SUBEXPRESSION;

export function constantAffine(constant: number): Affine {
  return { constant, linear: NO_KEYS };
}

export function unit(key: number, constant = 0): Affine {
  return { constant, linear: new Map<number, number>().set(key, 1) };
}

export function emptySum(): AffineSum {
  return { constant: 0, linear: new Map() };
}

export function addEntry(entries: Map<number, number>, key: number, value: number): void {
  const sum = plus(entries.get(key) ?? 0, value);
  if (sum === 0) entries.delete(key);
  else entries.set(key, sum);
}

/** Adds `factor` times an expression to `sum`, and returns `sum`. */
export function addAffine(sum: AffineSum, { constant, linear }: Affine, factor = 1): AffineSum {
  sum.constant = plus(sum.constant, factor * constant);
  linear.forEach((value, key) => addEntry(sum.linear, key, factor * value));
  return sum;
}

/** factor * affine + shift */
export function rescaled(affine: Affine, factor: number, shift = 0): AffineSum {
  return addAffine({ constant: shift, linear: new Map() }, affine, factor);
}

/** Adds a column times a coefficient that holds only parameters. */
export function addColumn(sum: AffineSum, column: number, { constant, linear }: Affine): void {
  addEntry(sum.linear, column, constant);
  linear.forEach((value, key) => addEntry(sum.linear, liveKey(column, parameterKey(key)), value));
}

/** Each column's coefficient, and what is left. All of those hold only parameters. */
export function coefficientsOf({ constant, linear }: Affine): { columns: Map<number, AffineSum>; rest: Affine } {
  const columns = new Map<number, AffineSum>();
  const rest = { constant, linear: new Map<number, number>() };
  linear.forEach((value, key) => {
    if (key < 0) return void rest.linear.set(key, value);
    const [column, parameter] = [columnOf(key), parameterOf(key)];
    const own = columns.get(column) ?? emptySum();
    columns.set(column, own);
    if (parameter < 0) own.constant = value;
    else own.linear.set(parameterKey(parameter), value);
  });
  return { columns, rest };
}

function hasKey({ linear }: Affine, test: (key: number) => boolean): boolean {
  for (const key of linear.keys()) if (test(key)) return true;
  return false;
}

export const hasColumns = (affine: Affine): boolean => hasKey(affine, (key) => key >= 0);
export const hasLiveColumns = (affine: Affine): boolean => hasKey(affine, (key) => key >= COLUMN_KEYS);
export const hasSubexpressions = (affine: Affine): boolean =>
  hasKey(affine, (key) => columnOf(key) >= FIRST_SUBEXPRESSION);

export function isZero({ constant, linear }: Affine): boolean {
  return constant === 0 && linear.size === 0;
}

export function hasFiniteCoefficients({ linear }: Affine): boolean {
  for (const value of linear.values()) if (!Number.isFinite(value)) return false;
  return true;
}

export function isFiniteAffine(affine: Affine): boolean {
  return Number.isFinite(affine.constant) && hasFiniteCoefficients(affine);
}

/** Equal for equal expressions, whatever the order of their terms. */
export function textKey({ constant, linear }: Affine): string {
  return `${constant};${[...linear].sort(([i], [j]) => i - j).join(';')}`;
}

export function areEqual(one: Affine, other: Affine): boolean {
  return one === other || (one.linear.size === other.linear.size && textKey(one) === textKey(other));
}

/** The expression over the coefficient of its highest key, so that its multiples become equal. */
export function normalised(affine: Affine): { direction: Affine; scale: number } {
  let [highest, scale] = [-Infinity, 1];
  for (const [key, value] of affine.linear) if (key > highest) [highest, scale] = [key, value];
  if (scale === 1) return { direction: affine, scale };
  const linear = new Map(Array.from(affine.linear, ([key, value]) => [key, value / scale]));
  return { direction: { constant: affine.constant / scale + 0, linear }, scale };
}
