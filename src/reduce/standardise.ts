import { rowDot } from '../base/linalg/sparse.js';
import { largest } from '../base/linalg/vector.js';
import { changeRange, isLive } from '../model/live.js';
import type { Live, Model } from '../model/model.js';
import { standardRows } from './rows.js';
import { evenlyShared, shifted } from './shift.js';
import type { StandardForm, Units, UnsizedForm } from './standard-form.js';
import { standardObjective } from './terms.js';
import { naturalUnits } from './units.js';

/** The user's start, or a point well inside each set. Each slack starts as near to its row's value as it may. */
function startPoint(
  standard: UnsizedForm,
  units: Units,
  firstVariable: readonly number[],
  kept?: Float64Array,
): Float64Array {
  const start = new Float64Array(standard.variables.length);
  const userSets = standard.sets.filter(({ at }) => at < standard.userSize);
  for (const { set, at } of userSets) set.interior(units.variable, start, at);
  standard.model.agents.forEach((agent, index) => agent.start && start.set(agent.start, firstVariable[index]));
  kept?.forEach((value, j) => (start[j] = value - standard.offset[j]));
  const { A, b } = standard;
  for (let i = standard.couplingRows; i < A.rows; i++) {
    const last = A.rowStart[i + 1] > A.rowStart[i] ? A.column[A.rowStart[i + 1] - 1] : -1;
    if (last >= standard.userSize) start[last] = b[i] - rowDot(A, i, start);
  }
  for (const { set, at } of standard.sets.slice(userSets.length)) set.project(start, start, at);
  return start;
}

/** Each entry that follows an input at its greatest size, since a declared value may happen to be 0. */
function atFullSize(standard: UnsizedForm): UnsizedForm {
  const { inputs = [] } = standard.model;
  const sizes = (vector: Float64Array, live: Live): Float64Array =>
    vector.map((declared, i) => {
      return isLive(live, i) ? largest(changeRange(live, i, inputs).map((change) => declared + change)) : declared;
    });
  const losses = standard.losses.map((group) => ({ ...group, b: sizes(group.b, group.live) }));
  return { ...standard, b: sizes(standard.b, standard.liveB), c: sizes(standard.c, standard.liveC), losses };
}

/** Where the variables are measured from. */
export interface Shift {
  readonly offset: Float64Array;
  /** In the user's terms, if the run is to keep the path that it would take without offsets. */
  readonly start?: Float64Array;
}

export function standardise(read: Model, shift?: Shift): StandardForm {
  const moved = shift ? shifted(read, shift.offset) : read;
  const model = shift && !shift.start ? evenlyShared(moved) : moved;
  let end = 0;
  const firstVariable = model.agents.map(({ names }) => (end += names.length) - names.length);
  const rows = standardRows(model, firstVariable);
  const standard = {
    model,
    offset: shift?.offset ?? new Float64Array(rows.userSize),
    ...rows,
    ...standardObjective(model, firstVariable, rows.variables.length),
  };
  const units = naturalUnits(atFullSize(standard));
  return { ...standard, model: read, units, start: startPoint(standard, units, firstVariable, shift?.start) };
}
