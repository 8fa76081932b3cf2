import { runSpice } from '../../../sim/ngspice/run.js';
import type { Circuit } from '../../circuit/circuit.js';
import { partsNetlist } from '../../export/parts.js';
import type { CheckSettings } from '../settings.js';
import type { Simulator } from './trial.js';

/** Writes each drawn board as a netlist, and runs that from power-on. */
export function spiceSimulator(circuit: Circuit, { host, ngspice }: CheckSettings, signal?: AbortSignal): Simulator {
  const { dynamics, secondsPerUnit, startTime } = circuit;
  const nodes = circuit.cells.cells.map(({ name }) => name);
  return async (board, seconds) => {
    const tEnd = dynamics.t0 + seconds[seconds.length - 1] / secondsPerUnit;
    const { text } = await partsNetlist({ ...circuit, board, tEnd }, host.bundled);
    const times = seconds.map((time) => startTime + time);
    return runSpice({ netlist: text, nodes, times }, ngspice, { signal: signal && AbortSignal.any([signal]) });
  };
}
