#!/usr/bin/env node
import { failureReason } from '../host/node/failure.js';
import { EXIT, reportFailure } from './exit.js';
import { interruption, watchSignals } from './interrupt.js';
import { createProgram } from './program.js';
import { complain } from './terminal.js';

watchSignals();
process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
process.stderr.on('error', () => {
  // There is nowhere left to report it.
});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that stops early, such as `head`, has all that it wants.
  if (error.code === 'EPIPE') return;
  complain(`standard output cannot be written: ${failureReason(error)}`);
  process.exit(EXIT.badInput);
});

// The process ends by itself: `process.exit` would cut a pipe's output short, and ngspice's clean-up with it.
try {
  await createProgram().parseAsync();
} catch (error) {
  if (!interruption.aborted) process.exitCode = reportFailure(error);
}
