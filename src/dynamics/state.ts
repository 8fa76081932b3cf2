import { largest } from '../base/linalg/vector.js';
import type { StandardForm } from '../reduce/standard-form.js';

/**
 * Where each vector starts in the state. The filtered ones come first: they settle, and are what every engine
 * reports as a sample. Their partners u, v and z follow in the same order, `sampled` entries later.
 */
export interface Layout {
  readonly lambda: number;
  readonly y: number;
  readonly sampled: number;
}

export function layoutOf({ variables, rows, L }: StandardForm): Layout {
  const y = variables.length + rows.length;
  return { lambda: variables.length, y, sampled: y + L.rows };
}

export function initialState(standard: StandardForm): Float64Array {
  const { sampled } = layoutOf(standard);
  const state = new Float64Array(2 * sampled);
  state.set(standard.start);
  for (const { set, at } of standard.sets) set.dualStart(standard.start, state.subarray(sampled), at);
  return state;
}

/** A typical magnitude for each state, from the problem's units. */
export function typicalState(standard: StandardForm): Float64Array {
  const { units } = standard;
  const { lambda, y, sampled } = layoutOf(standard);
  const typical = new Float64Array(2 * sampled);
  typical.set(units.variable);
  units.row.forEach((unit, i) => (typical[lambda + i] = units.objective / unit));
  typical.set(units.row.subarray(0, standard.L.rows), y);
  typical.copyWithin(sampled, 0, sampled);
  for (const { set, at } of standard.sets) {
    if (!set.mirrorSlope) continue;
    // Such a mirror turns a change of u into a share of w, so a large start must not loosen u's tolerance.
    const most = largest(standard.start.subarray(at, at + set.size));
    for (let j = at; j < at + set.size; j++) {
      const w = Math.max(units.variable[j], set.bounds ? standard.start[j] : most);
      typical[sampled + j] = w / set.mirrorSlope(w);
    }
  }
  return typical;
}
