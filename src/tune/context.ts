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
  /** The names of the entries of lambda. */
  readonly constraints: string[];
  readonly inputs: readonly InputValue[];
  readonly dynamics: DynamicsReport;
  /** Warnings and explanations, as sentences. */
  readonly notes: string[];
}
