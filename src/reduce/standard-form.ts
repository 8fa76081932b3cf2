import type { Sparse } from '../base/linalg/sparse.js';
import type { Live, LiveMatrix, Model } from '../model/model.js';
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

/** Losses that are summands of one-sided rows, and not of the objective. */
export interface RowLossGroup extends LossGroup {
  /** For each residual, the row of `A` that it adds to. */
  readonly row: Int32Array;
}

/** Consecutive one-sided rows, whose b - A x = (t, r) must have |r| <= t. Their multipliers lie in the same cone. */
export interface Cone {
  readonly at: number;
  readonly size: number;
}

/**
 * The last one-sided rows, from `at` on, may be kinks of the objective. Such a row need not hold: its price stops at
 * `lower` and at `upper`, and those are the objective's slopes in the row's residual on either side of 0.
 */
export interface Kinks {
  readonly at: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly liveLower?: Live;
  readonly liveUpper?: Live;
  readonly describeRow: LossTerm['describeRow'];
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
  /** It became a set: `factor` times the length of the force on a ball, or the mean force on a simplex. */
  | { readonly kind: 'ball' | 'simplex'; readonly at: number; readonly size: number; readonly factor: number }
  /** It became several rows, or none. */
  | { readonly kind: 'sum'; readonly parts: readonly (readonly [source: MultiplierSource, factor: number])[] };

export const NO_MULTIPLIER: MultiplierSource = { kind: 'sum', parts: [] };

/**
 * The paper's form, min f(x) with A x = b and x in a set, over all agents' variables at once. Beyond the paper, the last
 * rows may be one-sided: A x + their losses <= b, or b - A x in a cone.
 */
export interface StandardForm {
  /** As it was read. No reduction changes it. */
  readonly model: Model;
  /** The user's variables, agent by agent, then the auxiliary ones, and then one slack for each linear inequality. */
  readonly variables: readonly Label[];
  readonly userSize: number;
  readonly firstSlack: number;
  /** Each of the user's variables is this much more than its entry here. All data below are in those entries. */
  readonly offset: Float64Array;
  readonly sets: readonly PlacedSet[];

  readonly constant: number;
  /** What the constant gains when the parameters change by this much from their declared values. */
  readonly liveConstant: (change: Float64Array) => number;
  readonly c: Float64Array;
  readonly liveC?: Live;
  readonly P: Sparse;
  readonly losses: readonly LossGroup[];

  /** The coupling rows, then the agents' own. Consensus rows are the Laplacian: row j belongs to variable j. */
  readonly A: Sparse;
  readonly b: Float64Array;
  readonly liveA?: LiveMatrix;
  readonly liveB?: Live;
  readonly rows: readonly Label[];
  readonly couplingRows: number;
  /** The rows from this one on are one-sided. They have no slack. */
  readonly equalityRows: number;
  readonly rowLosses: readonly RowLossGroup[];
  readonly cones: readonly Cone[];
  readonly kinks?: Kinks;
  /** For resource coupling, the Laplacian over the coupling rows; otherwise it has no rows. */
  readonly L: Sparse;
  /** The multipliers that a result lists. */
  readonly multipliers: readonly (Label & { readonly source: MultiplierSource })[];
  readonly units: Units;
  /** The point from which every run starts. */
  readonly start: Float64Array;
  /** Present if some of the user's variables only follow mixed coordinates. It sets those to what the variables stand for. */
  readonly impliedPoint?: (x: Float64Array) => Float64Array;
  /** What the inputs do in a run, if they do not keep their declared values. The data above stay as declared. */
  readonly inputSchedule?: readonly InputChange[];
  /** Present if the data are not as declared, but as they stand once the parameters have changed by this much. */
  readonly change?: Float64Array;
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
  /** The same for `rowLosses`. */
  readonly rowResidual: readonly Float64Array[];
  readonly objective: number;
}

/** The objective's groups, and then those of the rows. */
export function allLosses({ losses, rowLosses }: Pick<StandardForm, 'losses' | 'rowLosses'>): LossGroup[] {
  return [...losses, ...rowLosses];
}

/** The number of rows that are constraints, and not kinks. */
export function constraintRows({ b, kinks }: StandardForm): number {
  return kinks?.at ?? b.length;
}

export function isSmooth(standard: StandardForm): boolean {
  return !standard.kinks && !standard.losses.some(({ loss }) => loss.kinked);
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
