// A problem as an interior-point method takes it: smooth, with intervals and cones as its only sets, and in units.
import type { Sparse } from '../base/linalg/sparse.js';
import type { Atom } from '../model/atoms/atom.js';

/** The `row` of a curve that is part of no row. */
export const OBJECTIVE = -1;

/** weight * atom(unit * z[at]), as a summand of a row or of the objective. */
export interface Curve {
  readonly row: number;
  readonly at: number;
  readonly atom: Atom;
  readonly weight: number;
  readonly unit: number;
}

/** The variables from `at` on lie in a second-order cone. They are the slacks of the rows from `row` on, and no more. */
export interface ConeRows {
  readonly row: number;
  readonly at: number;
  readonly size: number;
}

/**
 * min c'z + z'Pz/2 + curves, with A z + curves = b, lower <= z <= upper, and cones. Its first variables and rows are
 * those of the standard form, each over its unit.
 */
export interface Program {
  readonly c: Float64Array;
  readonly P: Sparse;
  readonly curves: readonly Curve[];
  readonly A: Sparse;
  /** Where A may have entries at other values of the inputs. */
  readonly liveEntries: readonly (readonly [row: number, column: number])[];
  readonly b: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cones: readonly ConeRows[];
  /** The slack of each row that is an inequality. Every row with a curve has one, and so is convex. */
  readonly slackOf: ReadonlyMap<number, number>;
  /** Of several optima, it seeks the nearest to `near`, by adding tether * (z - near)^2 / 2 for each variable. */
  readonly tether: Float64Array;
  readonly near: Float64Array;
  /** If present, each row may miss its level by this times its multiplier. */
  readonly give?: number;
}

/** A point with its multipliers, or a step from one. */
export interface Iterate {
  /** The four parts below, in their order. */
  readonly all: Float64Array;
  readonly z: Float64Array;
  /** Of the rows. Those of a cone's rows are its price. */
  readonly y: Float64Array;
  /** For each finite bound: the distance from it, and its multiplier. */
  readonly slack: Float64Array;
  readonly price: Float64Array;
}

/** sign * (z[at] - level) >= 0 */
export interface Bound {
  readonly at: number;
  readonly sign: number;
  readonly level: number;
}

export function boundsOf({ lower, upper }: Program): Bound[] {
  const bounds: Bound[] = [];
  lower.forEach((level, at) => {
    if (level > -Infinity) bounds.push({ at, sign: 1, level });
    if (upper[at] < Infinity) bounds.push({ at, sign: -1, level: upper[at] });
  });
  return bounds;
}

export function emptyIterate({ c, b }: Program, bounds: readonly Bound[]): Iterate {
  const all = new Float64Array(c.length + b.length + 2 * bounds.length);
  let end = 0;
  const part = ({ length }: ArrayLike<unknown>): Float64Array => all.subarray(end, (end += length));
  return { all, z: part(c), y: part(b), slack: part(bounds), price: part(bounds) };
}

/** `out` may be the point itself. */
export function along({ all }: Iterate, step: Iterate, length: number, out: Iterate): Iterate {
  for (let k = 0; k < all.length; k++) out.all[k] = all[k] + length * step.all[k];
  return out;
}

export function coneParts({ row, at, size }: ConeRows, { z, y }: Iterate): [slack: Float64Array, price: Float64Array] {
  return [z.subarray(at, at + size), y.subarray(row, row + size)];
}
