import type { Sparse } from '../base/linalg/sparse.js';
import type { Atom } from './atoms/atom.js';
import type { AtomType } from './atoms/index.js';
import type { ConvexSet } from './sets/index.js';
import type { Subexpressions, Term } from './term.js';

/** A valid convex problem, as the user stated it. Indices count from 0. */
export interface Model {
  readonly name: string;
  readonly description?: string;
  readonly coupling: Coupling;
  /** The agents' terms are always minimised; with `maximize`, they are the negative of the user's objective. */
  readonly sense: 'minimize' | 'maximize';
  /** Added to the terms' sum. */
  readonly constant: number;
  /** The part of that which the file states by itself, in the user's sense. Absent if it is 0. */
  readonly statedConstant?: number;
  /** One agent if the coupling is `single`. */
  readonly agents: readonly Agent[];
  readonly edges: readonly Edge[];
  /** All other data are as they stand at these inputs' declared values. Absent if there are none. */
  readonly inputs?: readonly Input[];
  /** The inputs that were declared as arrays. Their entries are among `inputs`. */
  readonly inputArrays?: readonly NamedArray[];
  /** What the data need that is not affine in the inputs, such as the product of two. Each uses only earlier ones. */
  readonly derived?: readonly Derived[];
  /** What the file lists under `data`, for the report. The terms and constraints already hold these numbers. */
  readonly data?: readonly Datum[];
  /** The entries of x that the circuit must show, in rising order. Absent if it shows all. */
  readonly outputs?: readonly number[];
  /** Absent if the dynamics are to be tuned. */
  readonly dynamics?: StatedDynamics;
}

/** A number that the circuit takes as a voltage. An entry of an array may have `min` equal to `max`, and no effect. */
export interface Input {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly value: number;
}

/** A name for consecutive variables or inputs. A matrix is laid out row by row. */
export interface NamedArray {
  readonly name: string;
  /** [length] or [rows, columns] */
  readonly shape: readonly number[];
  /** The index of its first entry. */
  readonly at: number;
}

export interface Datum {
  readonly name: string;
  /** [], [length] or [rows, columns] */
  readonly shape: readonly number[];
  /** A vector is one column, and a number is 1 by 1. Entries may be infinite. */
  readonly numbers: Sparse;
}

/** An agent's formulas as they were written. The objective has the model's `sense`. */
export interface WrittenFormulas {
  readonly objective?: string;
  /** Whether the objective also has terms that the file lists. */
  readonly hasListedTerms?: boolean;
  /** `name` is present if the file gave one. Each stands for `rows` consecutive constraints, from `at` on. */
  readonly constraints: readonly {
    readonly name?: string;
    readonly text: string;
    readonly at: number;
    readonly rows: number;
  }[];
}

/** The parameters are the inputs, and then the numbers derived from them. This is `value` plus their weighted changes. */
export interface ParameterSum {
  readonly value: number;
  readonly terms: readonly (readonly [parameter: number, factor: number])[];
}

/** Its name is its formula, and it never leaves the range from `min` to `max`. An atom's argument stays in its domain. */
export type Derived = Input &
  (
    | { readonly kind: 'product'; readonly left: ParameterSum; readonly right: ParameterSum }
    | { readonly kind: 'atom'; readonly atom: Atom<AtomType>; readonly argument: ParameterSum }
  );

/** How a vector follows the inputs: a row for each entry, a column for each parameter. Absent if it does not. */
export type Live = Sparse | undefined;

/** One entry of a matrix gains `factor` times the change of a parameter. */
export interface LiveEntry {
  readonly row: number;
  readonly column: number;
  readonly parameter: number;
  readonly factor: number;
}

/** How a matrix follows the inputs, in rising order of rows. Absent if it does not. */
export type LiveMatrix = readonly LiveEntry[] | undefined;

export type Coupling = 'single' | 'consensus' | 'resource';

export interface Agent {
  readonly names: readonly string[];
  /** The variables that were declared as arrays. */
  readonly arrays?: readonly NamedArray[];
  /** In a network, the data that only this agent has. */
  readonly data?: readonly Datum[];
  readonly formulas?: WrittenFormulas;
  /**
   * Convex functions that stand inside others or in a constraint. Each is one more column, after the variables, of the
   * terms, the constraints and the later subexpressions. The rules of disciplined convex programming hold over the
   * inputs' ranges: raising such a column never lowers the objective, and never helps a constraint.
   */
  readonly subexpressions?: readonly Subexpressions[];
  readonly terms: readonly Term[];
  /** Over consecutive variables; their sizes add up to the number of names. */
  readonly sets: readonly ConvexSet[];
  readonly start?: Float64Array;
  /** The agent's own constraints, in the order in which their multipliers are reported. */
  readonly constraints: Constraints;
  /** With resource coupling: the sum over agents of A x must equal the sum of d. */
  readonly share?: { readonly A: Sparse; readonly d: Float64Array; readonly live?: Live };
  /** What the objective's constant gains when the parameters change by this much from their declared values. */
  readonly liveConstant?: (change: Float64Array) => number;
}

/** lower <= A x <= upper. Bounds may be infinite; an equality has equal bounds. A row with a subexpression has one. */
export interface Constraints {
  readonly A: Sparse;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Both bounds move alike. */
  readonly live?: Live;
  readonly liveA?: LiveMatrix;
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
