import { digitsFor } from '../base/text.js';

/** One of the problem's inputs, with the value on which the run ends. */
export interface InputValue {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly value: number;
}

/** The dynamics that were run. */
export interface DynamicsReport {
  readonly mode: 'stated' | 'tuned';
  /** The paper's name for them, such as APDMD. */
  readonly system: string;
  readonly t0: number;
  readonly tEnd: number;
  /** Whether the end time was found by running until settled, and not stated. */
  readonly untilSettled: boolean;
  /** The values stated or chosen, by name. */
  readonly parameters: Readonly<Record<string, number>>;
}

/** What every result says about the problem. */
export interface Context {
  readonly name: string;
  readonly level: 'ideal' | 'parts';
  /** The names of the entries of x. */
  readonly variables: string[];
  /** For each entry of x, the value from which the circuit measures it. Absent if all are 0. */
  readonly offsets?: number[];
  /** The names of the entries of lambda. */
  readonly constraints: string[];
  readonly inputs: readonly InputValue[];
  readonly dynamics: DynamicsReport;
  /** Warnings and explanations, as sentences. */
  readonly notes: string[];
}

/** The digits that show `digits` of a variable's distance from its offset. */
export function digitsOf(
  { offsets }: Pick<Context, 'offsets'>,
  variable: number,
  value: number,
  digits: number,
): number {
  const offset = offsets?.[variable] ?? 0;
  return digitsFor(digits, offset, Math.abs(value - offset));
}
