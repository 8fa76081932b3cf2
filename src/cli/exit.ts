import { CommanderError } from 'commander';
import { GraphError } from '../../sim/blocks/order.js';
import { SimulatorError } from '../../sim/errors.js';
import { InputError } from '../base/errors.js';
import { printable } from '../base/text.js';
import type { DynamicsReport } from '../tune/context.js';
import type { CheckResult, Solution, Status } from '../verify/results.js';
import { statusesOf } from '../verify/status.js';
import { complain } from './terminal.js';

export const EXIT = { done: 0, noAnswer: 1, badInput: 2, failed: 3 } as const;

/** A run that was told when to stop has done its job, settled or not. */
export function solutionExit(
  solution: Pick<Solution, 'status'> & Partial<Solution>,
  { untilSettled }: DynamicsReport,
): number {
  if (solution.violations?.length) return EXIT.noAnswer;
  const isDone = (status: Status): boolean => status === 'optimal' || (status === 'not-settled' && !untilSettled);
  return statusesOf(solution).every(isDone) ? EXIT.done : EXIT.noAnswer;
}

export function checkExit({ agree, engines, dynamics }: CheckResult): number {
  const allDone = Object.values(engines).every((solution) => solutionExit(solution, dynamics) === EXIT.done);
  return agree && allDone ? EXIT.done : EXIT.noAnswer;
}

/** Tells the user what went wrong, and returns the exit code. */
export function reportFailure(error: unknown): number {
  if (error instanceof RangeError && error.message === 'Invalid string length') {
    return reportFailure(
      new InputError('the output is over the 512 MiB that Node holds as one text. Make the problem smaller.'),
    );
  }
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError || error instanceof SimulatorError || error instanceof GraphError) {
    complain(error.message);
  } else {
    const reason = printable(error instanceof Error ? error.message : String(error));
    complain(`internal error: ${reason}. This is a bug in apdmd; set APDMD_DEBUG=1 to see where.`);
  }
  if (process.env.APDMD_DEBUG) console.error(error);
  return error instanceof InputError ? EXIT.badInput : EXIT.failed;
}
