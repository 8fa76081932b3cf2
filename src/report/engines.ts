import type { Engine } from '../base/progress.js';

export const ENGINE_NAMES: Record<Engine, string> = { rk45: 'RK45', blocks: 'Blocks', spice: 'ngspice' };
export const ENGINES = ['rk45', 'blocks', 'spice'] as const;
/** Those that are held to RK45. */
export const COMPARED = ['blocks', 'spice'] as const;
