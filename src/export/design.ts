import type { Circuit } from '../circuit/circuit.js';
import type { ScaledGraph } from '../ranges/scaled-graph.js';
import type { Deck } from './netlist.js';

/** A compiled problem. */
export interface Design {
  readonly ideal: ScaledGraph;
  /** Absent at the ideal level. */
  readonly circuit?: Circuit;
  readonly deck: Deck;
}
