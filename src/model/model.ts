import type { Sparse } from '../base/linalg/sparse.js';
import type { ConvexSet } from './sets/index.js';
import type { Term } from './term.js';

/** A valid convex problem, as the user stated it. Indices count from 0. */
export interface Model {
  readonly name: string;
  readonly description?: string;
  readonly coupling: Coupling;
  /** The agents' terms are always minimised; with `maximize`, they are the negative of the user's objective. */
  readonly sense: 'minimize' | 'maximize';
  /** Added to the terms' sum. */
  readonly constant: number;
  /** One agent if the coupling is `single`. */
  readonly agents: readonly Agent[];
  readonly edges: readonly Edge[];
  /** All other data are as they stand at these inputs' declared values. Absent if there are none. */
  readonly inputs?: readonly Input[];
  /** Absent if the dynamics are to be tuned. */
  readonly dynamics?: StatedDynamics;
}

/** A number that the circuit takes as a voltage. */
export interface Input {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly value: number;
}

/** How a vector follows the inputs: a row for each entry, a column for each input. Absent if it does not. */
export type Live = Sparse | undefined;

export type Coupling = 'single' | 'consensus' | 'resource';

export interface Agent {
  readonly names: readonly string[];
  readonly terms: readonly Term[];
  /** Over consecutive variables; their sizes add up to the number of names. */
  readonly sets: readonly ConvexSet[];
  readonly start?: Float64Array;
  /** The agent's own constraints, in the order in which their multipliers are reported. */
  readonly constraints: Constraints;
  /** With resource coupling: the sum over agents of A x must equal the sum of d. */
  readonly share?: { readonly A: Sparse; readonly d: Float64Array; readonly live?: Live };
  /** What the objective's constant gains when the inputs change by this much from their declared values. */
  readonly liveConstant?: (change: Float64Array) => number;
}

/** lower <= A x <= upper. Bounds may be infinite; an equality has equal bounds. */
export interface Constraints {
  readonly A: Sparse;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Both bounds move alike. */
  readonly live?: Live;
  readonly names: readonly string[];
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

export interface StatedDynamics {
  readonly alpha: number;
  readonly beta: number;
  readonly t0: number;
  readonly tEnd?: number;
  readonly mu0: number;
  readonly muMin: number;
  readonly tHold?: number;
  readonly antiWindup?: number;
}
