import type { Board } from '../../circuit/board.js';
import type { Packing } from '../../circuit/pack.js';
import type { PartEffect } from './results.js';
import type { Tolerance } from './tolerances.js';

/** A spread in the user's terms. `effect` is null unless this run tried it alone. */
export interface Sensitivity extends Omit<PartEffect, 'effect'> {
  /** The draws depend on it. */
  readonly figure: string;
  readonly effect: number | null;
}

const QUANTITIES: Record<string, string> = {
  resistor: 'resistance',
  capacitor: 'capacitance',
  xoffset: 'x offset',
  yoffset: 'y offset',
  zoffset: 'output offset',
  scaleerror: 'scale error',
};

export function sensitivityTo(board: Board, packing: Packing, varied: Tolerance, effect: number | null): Sensitivity {
  const { element, figure, centre, limit } = varied;
  const { id, kind } = board.elements[element];
  const quantity = QUANTITIES[figure === 'value' ? kind : figure] ?? figure;
  return { designator: packing.designators[element], job: id, figure, quantity, limit: limit / (centre || 1), effect };
}
