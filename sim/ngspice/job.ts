import type { RunControl } from '../control.js';
import type { RawSamples } from './raw.js';

export interface SpiceJob {
  readonly netlist: string;
  /** The nodes to read. The netlist must save them. */
  readonly nodes: readonly string[];
  /** Rising times in seconds. The last is the transient's stop time. */
  readonly times: readonly number[];
}

export interface SpiceOutcome extends RawSamples {
  readonly exitCode: number;
  /** The lines that ngspice wrote to standard error. */
  readonly log: readonly string[];
}

export type SpiceControl = Omit<RunControl, 'clock'>;

/** Something that can run ngspice once. */
export type Ngspice = (job: SpiceJob, control: SpiceControl) => Promise<SpiceOutcome>;

/** A failing run can complain at every step; its reason is in the first lines or the last. */
export function appendToLog(log: string[], line: string): void {
  if (log.push(line) > 200) log.splice(100, 1);
}
