import { nodeClock } from '../../../sim/node/clock.js';
import type { Host } from '../../base/host.js';
import { nodeFiles } from './files.js';
import { refuseTooLarge } from './memory.js';
import { packageFiles } from './package.js';
import { nodeWorkers } from './workers.js';

const NGSPICE = {
  wasm: async () => (await import('../../../sim/node/embedded.js')).embeddedNgspice,
  native: async () => (await import('../../../sim/node/native.js')).nativeNgspice,
};

export const nodeHost: Host = {
  files: nodeFiles,
  bundled: packageFiles,
  workers: nodeWorkers,
  clock: nodeClock,
  ngspice: (build) => async (job, control) => (await NGSPICE[build]())(job, control),
  admit: refuseTooLarge,
};
