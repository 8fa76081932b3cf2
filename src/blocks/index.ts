import type { BlockGraph } from '../../sim/blocks/graph.js';
import type { Dynamics } from '../dynamics/dynamics.js';
import { SMALL_SHARE } from '../dynamics/equations.js';
import { typicalState } from '../dynamics/state.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { fold } from './fold.js';
import { lower } from './lower.js';
import { share } from './share.js';

/** The graph in the problem's own units and on the dynamics' clock. */
export interface UnscaledGraph {
  readonly graph: BlockGraph;
  /** For an integrator's name, the value below which its integration error is judged absolutely. */
  readonly smallSize: (name: string) => number;
}

// A closure keeps alive all that its neighbours use. Made here, this holds no earlier graph in memory.
const byName =
  (sizes: ReadonlyMap<string, number>) =>
  (name: string): number =>
    sizes.get(name) ?? 0;

export function blockGraph(standard: StandardForm, dynamics: Dynamics): UnscaledGraph {
  const lowered = lower(standard, dynamics);
  const sizes = new Map<string, number>();
  typicalState(standard).forEach((size, i) => sizes.set(lowered.blocks[i].name, SMALL_SHARE * size));
  return { graph: share(fold(lowered)), smallSize: byName(sizes) };
}
