import type { Engine } from '../base/progress.js';
import type { Context } from '../tune/context.js';

export type Status = 'optimal' | 'not-settled' | 'infeasible' | 'unbounded';

/** Where one engine ended, in the user's own variables and units. */
export interface Solution {
  readonly status: Status;
  readonly t: number;
  /** Agent by agent in a network. */
  readonly x: number[];
  /** The same by name, with arrays in their shapes. In a network the names are those of `variables`: `agent 2: x`. */
  readonly values: Record<string, number | number[] | number[][]>;
  /** Signed so that the minimised function's gradient plus A'lambda is zero, or points into the set. */
  readonly lambda: number[];
  readonly objective: number;
  readonly residuals: { readonly primal: number; readonly dual: number };
  /** An estimate of how far the objective is from its optimum. */
  readonly gap: number;
  /** The largest of the residuals and the gap, each relative to its own size. It is what `tol` limits. */
  readonly kktError: number;
  /** How long after the start the run came within `tol` for good; null unless the status is `optimal`. */
  readonly settlingTime: number | null;
  /**
   * What x breaks in the problem as it was read, although the engine took it for the optimum. Any entry is a bug in
   * apdmd, and makes the status `not-settled`.
   */
  readonly violations: { readonly constraint: string; readonly amount: number }[];
  /** With the option `sweep`. All else is then about the last of its points. */
  readonly sweep?: Sweep;
}

/** How one engine tracks the optimum while an input steps. */
export interface Sweep {
  readonly input: string;
  readonly points: SweepPoint[];
}

/** The end of one hold. */
export interface SweepPoint {
  readonly value: number;
  readonly t: number;
  readonly x: number[];
  readonly objective: number;
  readonly status: Status;
  /** The end of a separate run at this value; null if that did not settle. */
  readonly optimum: number[] | null;
  /** The largest difference from `optimum`, divided by the largest |x| of that run's start and end. */
  readonly error: number | null;
}

/** One engine's waveforms against those of RK45. */
export interface Comparison {
  readonly agree: boolean;
  /** The largest difference in x at any time, divided by the largest |x| of the reference's start and end. */
  readonly error: number;
  /** The same at the end time. */
  readonly finalError: number;
  /** The same over the slacks, multipliers and auxiliary states, and over x in its variables' own sizes. */
  readonly stateError: number;
  /** What the errors may reach while two reference runs agree with each other. */
  readonly bound: number;
  /** What they may reach by the end, once the bound is widened by the spread of those runs. */
  readonly widenedBound: number;
  /** When the bound was first broken; null if never. */
  readonly disagreesAt: number | null;
}

/** An amplifier's output that ran into the end of its swing. */
export interface Saturation {
  readonly node: string;
  readonly volts: number;
  /** When it first did. */
  readonly t: number;
}

/** How near ngspice's last time point is to the optimum, in one variable. */
export interface VariableAccuracy {
  readonly variable: string;
  /** The span that it has to cover: the largest distance of its optima from its offset, which is usually 0. */
  readonly size: number;
  /** Over its size. */
  readonly error: number;
  /** Present if the error is at other values than the run's, where it is outside the tolerance. */
  readonly inputs?: Readonly<Record<string, number>>;
}

/** What is known of the circuit over its inputs' ranges. */
export interface Coverage {
  /** At how many values it was simulated. The worst of them were run in ngspice. */
  readonly points: number;
  /** Whether every signal's range is proved, and not only searched. */
  readonly proved: boolean;
  /** ngspice's largest error in any variable, over that variable's size. */
  readonly worst: { readonly inputs: Readonly<Record<string, number>>; readonly error: number };
}

export interface CheckResult extends Context {
  /** Whether the block simulator and ngspice both follow RK45 over the whole run, also at the worst inputs found, and no engine has `violations`. */
  readonly agree: boolean;
  /** Whether all three engines end `optimal`, at every point of a sweep. */
  readonly settled: boolean;
  /** Empty if the problem has no optimum. */
  readonly accuracy: VariableAccuracy[];
  /** Whether there is an optimum, and every `error` of `accuracy` is within the tolerance. */
  readonly accurate: boolean;
  /** With inputs. */
  readonly coverage?: Coverage;
  /** The outputs that reached a rail. Any of them makes `agree` false. Ideal blocks have none. */
  readonly saturated: Saturation[];
  /** The larger of the comparisons' `error`. */
  readonly maxError: number;
  readonly engines: Readonly<Record<Engine, Solution>>;
  readonly comparisons: Readonly<Record<'blocks' | 'spice', Comparison>>;
  /** For a nonsmooth problem, how far two reference runs at different tolerances drift apart; otherwise null. */
  readonly spread: { readonly error: number; readonly strictUntil: number } | null;
  /** With the option `sweep`: that of `engines.spice`. */
  readonly sweep?: Sweep;
}
