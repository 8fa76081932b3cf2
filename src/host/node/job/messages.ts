// What a job's process and its parent tell each other.
import { GraphError } from '../../../../sim/blocks/order.js';
import { SimulatorError } from '../../../../sim/errors.js';
import type { SpiceJob, SpiceOutcome } from '../../../../sim/ngspice/job.js';
import { InputError } from '../../../base/errors.js';
import type { Progress } from '../../../base/progress.js';
import type { Job } from './job.js';

export type ToChild =
  | { readonly kind: 'job'; readonly job: Job }
  | { readonly kind: 'spice-time'; readonly run: number; readonly time: number }
  | { readonly kind: 'spice-outcome'; readonly run: number; readonly outcome: SpiceOutcome }
  | { readonly kind: 'spice-failure'; readonly run: number; readonly failure: Failure };

export type ToParent =
  | { readonly kind: 'progress'; readonly progress: Progress }
  /** The parent runs native ngspice, as it could not clean up after a child that did. */
  | { readonly kind: 'spice-start'; readonly run: number; readonly job: SpiceJob }
  | { readonly kind: 'spice-stop'; readonly run: number }
  /** From here on the job goes to its end, so that all of its files are written. */
  | { readonly kind: 'writing' }
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'failure'; readonly failure: Failure };

/** An error, whose class a message would lose. */
export interface Failure {
  /** An index into `CLASSES`, or -1. */
  readonly kind: number;
  readonly message: string;
  readonly stack?: string;
}

const CLASSES: readonly (new (message: string) => Error)[] = [
  InputError,
  SimulatorError,
  GraphError,
  RangeError,
  TypeError,
];

export function failureOf(thrown: unknown): Failure {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  return { kind: CLASSES.findIndex((one) => error instanceof one), message: error.message, stack: error.stack };
}

export function errorOf({ kind, message, stack }: Failure): Error {
  return Object.assign(new (CLASSES[kind] ?? Error)(message), { stack });
}
