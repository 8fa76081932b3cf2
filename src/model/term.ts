import type { Sparse } from '../base/linalg/sparse.js';
import type { Atom } from './atoms/atom.js';
import type { AtomType } from './atoms/index.js';
import type { Live } from './model.js';

/** One summand of an objective, with its weight multiplied in. */
export type Term =
  | { readonly kind: 'linear'; readonly c: Float64Array; readonly live?: Live }
  /** x'Px / 2, with P symmetric */
  | { readonly kind: 'quadratic'; readonly P: Sparse }
  | LossTerm;

/** The sum over rows of weight[i] * loss(A[i] x - b[i]), with no weight negative. */
export interface LossTerm {
  readonly kind: 'loss';
  readonly loss: Atom<AtomType>;
  readonly A: Sparse;
  readonly b: Float64Array;
  /** Of b. */
  readonly live?: Live;
  readonly weight: Float64Array;
}
