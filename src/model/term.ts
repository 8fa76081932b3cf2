import type { Sparse } from '../base/linalg/sparse.js';
import type { Atom } from './atoms/atom.js';
import type { AtomType } from './atoms/index.js';
import type { Live, LiveMatrix } from './model.js';

/** One summand of an objective, with its weight multiplied in. */
export type Term =
  | { readonly kind: 'linear'; readonly c: Float64Array; readonly live?: Live }
  /** x'Px / 2, with P symmetric */
  | { readonly kind: 'quadratic'; readonly P: Sparse }
  | ProductsTerm
  | LossTerm;

/** A x - b, row by row. */
export interface AffineRows {
  readonly A: Sparse;
  readonly b: Float64Array;
  /** Of b. */
  readonly live?: Live;
  readonly liveA?: LiveMatrix;
}

/**
 * The sum over rows of weight[i] * left[i] * right[i]. It is multiplied out only once the variables are measured from
 * their offsets, since the constant of (x - 1e9)^2 would swamp the rest. Neither side has a `liveA`.
 */
export interface ProductsTerm {
  readonly kind: 'products';
  readonly left: AffineRows;
  readonly right: AffineRows;
  readonly weight: Float64Array;
  /** The sum's second derivatives, which no offset changes. */
  readonly P: Sparse;
}

/** The sum over rows of weight[i] * loss(A[i] x - b[i]), with no weight negative. */
export interface LossTerm extends AffineRows {
  readonly kind: 'loss';
  readonly loss: Atom<AtomType>;
  /** A row as the user wrote it, and where. It is worked out only when a message needs it. */
  readonly describeRow: (row: number) => string;
  readonly weight: Float64Array;
  readonly liveWeight?: Live;
}

/** Consecutive columns of an agent. The rows are the arguments, and use none of these columns. */
export type Subexpressions = AffineRows &
  Pick<LossTerm, 'describeRow'> &
  (
    | /** One column for each row. */
      { readonly kind: 'atom'; readonly atom: Atom<AtomType> }
      /** One column for all rows. The norm is the Euclidean one. */
    | { readonly kind: 'norm' | 'max' | 'logSumExp' }
  );

export function columnCount(own: Subexpressions): number {
  return own.kind === 'atom' ? own.b.length : 1;
}
