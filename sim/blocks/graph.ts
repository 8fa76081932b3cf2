import type { Curve } from './curves.js';

type StateRole = 'x' | 'u' | 'lambda' | 'v' | 'y' | 'z';
/** The states that follow another through a low-pass filter. */
export type FilterRole = 'x' | 'lambda' | 'y';
/** The sums that u, v and z integrate. */
export type DriveRole = 'force' | 'imbalance' | 'spread';
type EquationRole = `${FilterRole}_lag` | `${FilterRole | DriveRole}_rate` | DriveRole | 'price' | 'offer';
type GainRole = 'clock' | 'hold' | 'slow' | 'fast' | 'mu_clock' | 'mu' | 'sharpness';
type LossRole = 'r' | 'floored' | 'sharpened' | 'slope' | 'hinge' | 'value' | 'part';
/** Of a loss in a one-sided row: how far w is ahead, its tangent there, and its slope times the row's price. */
type RowLossRole = 'ahead' | 'tangent' | 'charge';
/** Of a one-sided row: its price before the projection, and the steps of the projection onto a cone. */
type PriceRole =
  | 'bid'
  | 'cone_square'
  | 'cone_sum'
  | 'cone_floor'
  | 'cone_inverse'
  | 'cone_radius'
  | 'cone_ratio'
  | 'cone_excess'
  | 'cone_kept';
/** A signal times a parameter, the sums that such a multiplier reads, and a number that is derived from the inputs. */
type LiveRole = 'live' | 'factor' | 'derived';
type BallRole = 'arm' | 'square' | 'reach' | 'outside' | 'shrink' | 'slack' | 'pull' | 'shrunk';
type MirrorRole = 'w' | 'depth' | 'windup' | 'level' | 'height' | 'excess' | 'miss' | BallRole;
/** What only a board has: its voltage references, and the rest that belongs to no one cell. */
type BoardRole = 'reference' | 'board';

/** The vector signal that a block is one entry of. */
export type Role =
  | StateRole
  | EquationRole
  | GainRole
  | LossRole
  | RowLossRole
  | PriceRole
  | LiveRole
  | MirrorRole
  | BoardRole
  | 'input';

/** An entry of one of the problem's lists. The x, u and w of one variable have the same link. */
export interface Link {
  readonly list: 'variables' | 'rows' | 'losses' | 'inputs' | 'derived';
  readonly index: number;
}

/** Where a block came from. The simulator ignores it; later passes, errors and drawings use it. */
export interface Origin {
  /** 1 to 4 as in the paper's circuit figure; 0 for the gain generators and inputs that serve them all. */
  readonly stage: number;
  /** Counted from 0. */
  readonly agent: number;
  readonly role: Role;
  /** What the block serves; absent if it serves many. */
  readonly link?: Link;
  /** The variable or row that the block serves, as the user named it; empty if it serves many. */
  readonly variable: string;
}

interface Wired {
  /** Unique in the graph, even ignoring case; it also names the block's one output. */
  readonly name: string;
  readonly origin: Origin;
  /** Indices of the blocks that drive this one. */
  readonly inputs: readonly number[];
}

/** What a block computes from its inputs a, b, ... */
export type Operation =
  | { readonly kind: 'constant'; readonly value: number }
  /** Set from outside, between `min` and `max`: `value` from time 0, then each step's value from its time. */
  | {
      readonly kind: 'input';
      readonly value: number;
      readonly min: number;
      readonly max: number;
      readonly steps?: readonly { readonly time: number; readonly value: number }[];
    }
  /** initial + slope * time */
  | { readonly kind: 'ramp'; readonly initial: number; readonly slope: number }
  /** output' = rate * a */
  | { readonly kind: 'integrator'; readonly initial: number; readonly rate: number }
  /** offset + sum of weights[i] * input i */
  | { readonly kind: 'adder'; readonly weights: readonly number[]; readonly offset: number }
  /** gain * a * b */
  | { readonly kind: 'multiplier'; readonly gain: number }
  /** gain * a, held between bounds that may be infinite */
  | { readonly kind: 'limiter'; readonly gain: number; readonly lower: number; readonly upper: number }
  /** gain * curve(inputGain * a) */
  | { readonly kind: 'function'; readonly curve: Curve; readonly inputGain: number; readonly gain: number }
  /** gain * ln(sum of exp(weights[i] * input i)): the normaliser of a softmax */
  | { readonly kind: 'logSumExp'; readonly weights: readonly number[]; readonly gain: number }
  /** gain * exp(weights[0] * a - weights[1] * b), with b the normaliser: one entry of a softmax */
  | { readonly kind: 'softmax'; readonly weights: readonly number[]; readonly gain: number };

export type Block = Wired & Operation;
export type BlockKind = Block['kind'];
export type BlockOf<Kind extends BlockKind> = Extract<Block, { kind: Kind }>;

/** Scalar blocks with one output each. Time starts at 0. */
export interface BlockGraph {
  readonly blocks: readonly Block[];
  /** The blocks whose outputs are read from outside. */
  readonly outputs: readonly number[];
}

/** Every output and every input: the work of evaluating the graph once. */
export function wireCount({ blocks }: BlockGraph): number {
  return blocks.reduce((count, { inputs }) => count + 1 + inputs.length, 0);
}

/** How many inputs a block must have. */
export function portCount(operation: Operation): number {
  switch (operation.kind) {
    case 'constant':
    case 'input':
    case 'ramp':
      return 0;
    case 'integrator':
    case 'limiter':
    case 'function':
      return 1;
    case 'multiplier':
    case 'softmax':
      return 2;
    case 'adder':
    case 'logSumExp':
      return operation.weights.length;
  }
}
