import { SimulatorError } from '../errors.js';
import type { Ngspice, SpiceControl, SpiceJob } from './job.js';

/** Lines that ngspice also prints on a good run. */
const HARMLESS =
  /spinit|initiali[sz]ation file|reference value|statm|\.measure possible|^\s*(note:|using |or$|remove |$)/i;

function failure(what: string, log: readonly string[]): SimulatorError {
  const lines = [...new Set(log.filter((line) => !HARMLESS.test(line)).map((line) => line.trim()))];
  const shown = lines.length > 8 ? [...lines.slice(0, 4), '...', ...lines.slice(-4)] : lines;
  return new SimulatorError([`ngspice ${what}${shown.length > 0 ? ':' : ''}`, ...shown].join('\n  '));
}

/** Runs a transient and returns the nodes' voltages at each time. Anything short of a whole, finite run throws. */
export async function runSpice(job: SpiceJob, ngspice: Ngspice, control: SpiceControl = {}): Promise<Float64Array[]> {
  control.signal?.throwIfAborted();
  const { rows, last, exitCode, log } = await ngspice(job, control);
  const stopTime = job.times[job.times.length - 1];
  if (!last) throw failure('produced no waveform', log);
  if (last.time < stopTime * (1 - 1e-9)) {
    throw failure(`stopped at ${last.time.toPrecision(4)} s of ${stopTime.toPrecision(4)} s`, log);
  }
  if (exitCode !== 0) throw failure(`ended with exit code ${exitCode}`, log);
  // The last point may fall short of the stop time by a rounding error.
  while (rows.length < job.times.length) rows.push(last.row.slice());
  if (!rows.every((row) => row.every(Number.isFinite))) throw failure('produced voltages that are not numbers', log);
  return rows;
}
