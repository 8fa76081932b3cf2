import { SparseBuilder } from '../../base/linalg/sparse.js';
import type { Reading } from '../../base/reading.js';
import { counted, quoted, someOf } from '../../base/text.js';
import type { Model } from '../../model/model.js';
import { TextError } from '../document.js';
import { LIMITS } from '../limits.js';
import { Remarks } from '../remarks.js';

/** A variable or a constraint, with its bounds and the place that first names it. */
export interface Bounded {
  name: string;
  readonly offset: number;
  lower: number;
  upper: number;
}

/** `value` times two variables. */
export interface Product {
  readonly first: number;
  readonly second: number;
  readonly value: number;
  readonly offset: number;
}

export interface Row extends Bounded {
  /** Added to its linear part. Absent if there are none. */
  products?: Product[];
}

export interface Variable extends Bounded {
  cost: number;
  /** Of the last statement that bounds it. */
  boundOffset?: number;
  /** How often an LP file names it. */
  mentions: number;
  /** Whether its upper bound is negative and its lower bound unstated, which MPS readers take in two ways. */
  isBelowDefault?: boolean;
}

const RELAX = 'Make them continuous to solve the relaxation, or use a mixed-integer solver.';
const UNSUPPORTED = {
  integer: ['integer variables', RELAX],
  semicontinuous: ['semi-continuous variables', RELAX],
  sos: ['special ordered sets (SOS)', 'Remove them to solve the relaxation, or use a mixed-integer solver.'],
  indicator: ['indicator constraints', 'Remove the conditions, or use a mixed-integer solver.'],
} as const;

export type Unsupported = keyof typeof UNSUPPORTED;

/** What a file states: cost'x + x'Qx / 2 + constant, in the file's own sense, over bounded variables and rows. */
export class Draft {
  name = '';
  sense: Model['sense'] = 'minimize';
  constant = 0;
  readonly variables: Variable[] = [];
  readonly indexOf = new Map<string, number>();
  readonly rows: Row[] = [];
  readonly A = new SparseBuilder();
  readonly Q = new SparseBuilder();
  /** Where the objective's quadratic part starts. */
  quadraticOffset?: number;
  readonly remarks = new Remarks();
  private nonzeros = 0;
  private refused?: { readonly kind: Unsupported; readonly offset: number; readonly names: Set<string> };

  /** The index of a variable, which is added if it is new. */
  variable(name: string, offset: number): number {
    const known = this.indexOf.get(name);
    if (known !== undefined) return known;
    checkLimit('variables', this.variables.length + 1, offset);
    this.indexOf.set(name, this.variables.length);
    return this.variables.push({ name, offset, lower: 0, upper: Infinity, cost: 0, mentions: 0 }) - 1;
  }

  warn(offset: number, reading: Reading): void {
    this.remarks.add({ offset, reading });
  }

  countNonzero(offset: number): void {
    checkLimit('nonzeros', ++this.nonzeros, offset);
  }

  /** Adds `value` to Q at (i, j), and at (j, i) if that is another place. */
  addSymmetric(i: number, j: number, value: number): void {
    this.Q.add(i, j, value);
    if (i !== j) this.Q.add(j, i, value);
  }

  /** Reading goes on, so that one message can name everything of the first kind that is refused. */
  refuse(kind: Unsupported, name: string, offset: number): void {
    this.refused ??= { kind, offset, names: new Set() };
    if (this.refused.kind === kind && this.refused.names.size < LIMITS.variables) this.refused.names.add(name);
  }

  refusal(): TextError | undefined {
    if (!this.refused) return undefined;
    const [what, fix] = UNSUPPORTED[this.refused.kind];
    const names = someOf([...this.refused.names].map(quoted));
    return new TextError(this.refused.offset, `${what} are not supported: ${names}. ${fix}`);
  }
}

export function checkLimit(what: 'variables' | 'constraints' | 'nonzeros', count: number, offset: number): void {
  if (count <= LIMITS[what]) return;
  const limit = counted(LIMITS[what], what, what);
  throw new TextError(offset, `the problem is over the limit of ${limit}. Make it smaller.`);
}

export function overflowIn({ name, offset }: Bounded): TextError {
  return new TextError(offset, `the coefficients of ${quoted(name)} overflow when added up. Make them smaller.`);
}

/** Refuses the bounds that no number meets and no solver takes for infeasibility. */
export function checkBounds({ name, lower, upper }: Bounded, offset: number): void {
  if (lower < Infinity && upper > -Infinity) return;
  const fix = 'Check the sign; 1e20 and beyond count as infinite.';
  throw new TextError(offset, `${quoted(name)} would have to be infinite to meet this bound. ${fix}`);
}
