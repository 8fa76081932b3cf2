import type { Sparse } from '../base/linalg/sparse.js';
import type { Live, Model } from '../model/model.js';
import type { ConvexSet } from '../model/sets/index.js';
import type { LossTerm } from '../model/term.js';

/** A variable or row, as the user would know it. */
export interface Label {
  readonly name: string;
  readonly agent: number;
}

export interface PlacedSet {
  readonly set: ConvexSet;
  /** The index of its first variable. */
  readonly at: number;
}

/** All rows of one loss, from all terms and agents. */
export interface LossGroup extends LossTerm {
  readonly agent: Int32Array;
}

/** Where the multiplier of one of the user's constraints is found. */
export type MultiplierSource =
  | { readonly kind: 'row'; readonly row: number }
  /** The constraint became a bound of one variable. The flags say which of the variable's bounds it set. */
  | {
      readonly kind: 'bound';
      readonly variable: number;
      readonly coefficient: number;
      readonly setsLower: boolean;
      readonly setsUpper: boolean;
    }
  | { readonly kind: 'zero' };

/** The paper's form, min f(x) with A x = b and x in a set, over all agents' variables at once. */
export interface StandardForm {
  /** As it was read. No reduction changes it. */
  readonly model: Model;
  /** The user's variables, agent by agent, and then one slack for each inequality. */
  readonly variables: readonly Label[];
  readonly userSize: number;
  /** Each of the user's variables is this much more than its entry here. All data below are in those entries. */
  readonly offset: Float64Array;
  readonly sets: readonly PlacedSet[];

  readonly constant: number;
  /** What the constant gains when the inputs change by this much from their declared values. */
  readonly liveConstant: (change: Float64Array) => number;
  readonly c: Float64Array;
  readonly liveC?: Live;
  readonly P: Sparse;
  readonly losses: readonly LossGroup[];

  /** The coupling rows, then the agents' own. Consensus rows are the Laplacian: row j belongs to variable j. */
  readonly A: Sparse;
  readonly b: Float64Array;
  readonly liveB?: Live;
  readonly rows: readonly Label[];
  readonly couplingRows: number;
  /** For resource coupling, the Laplacian over the coupling rows; otherwise it has no rows. */
  readonly L: Sparse;
  /** The multipliers that a result lists. */
  readonly multipliers: readonly (Label & { readonly source: MultiplierSource })[];
  readonly units: Units;
  /** The point from which every run starts. */
  readonly start: Float64Array;
  /** What the inputs do in a run, if they do not keep their declared values. The data above stay as declared. */
  readonly inputSchedule?: readonly InputChange[];
}

/** Before the sizes that its data suggest are known. */
export type UnsizedForm = Omit<StandardForm, 'units' | 'start'>;

/** The inputs' values from some time on. The first change of a schedule is at the start of the run. */
export interface InputChange {
  readonly from: number;
  readonly values: readonly number[];
}

/** Typical magnitudes. They change with the user's units, so that a quantity divided by its unit does not. */
export interface Units {
  readonly variable: Float64Array;
  readonly row: Float64Array;
  /** For each loss group, each row's residual. */
  readonly residual: readonly Float64Array[];
  readonly objective: number;
}

export function isSmooth(standard: StandardForm): boolean {
  return !standard.losses.some(({ loss }) => loss.kinked);
}

/** The paper's name for the system that solves this problem. */
export function systemName(standard: StandardForm): string {
  const name = { single: 'APDMD', consensus: 'ADPDMD', resource: 'ADMD' }[standard.model.coupling];
  return isSmooth(standard) ? name : `S${name}`;
}

/** A label that is unique in a network. */
export function displayName(standard: StandardForm, { name, agent }: Label): string {
  return standard.model.coupling === 'single' ? name : `agent ${agent + 1}: ${name}`;
}
