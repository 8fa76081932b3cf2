import { rowDot } from '../base/linalg/sparse.js';
import { largest } from '../base/linalg/vector.js';
import { columnsAt, rowsAt } from '../model/columns.js';
import { parametersOf } from '../model/live.js';
import type { Model } from '../model/model.js';
import { lifted } from './epigraph.js';
import { atFullSize } from './full-size.js';
import { placesOf, type LiftedAgent, type LiftedModel } from './lifted-agent.js';
import { standardRows } from './rows.js';
import { evenlyShared, shifted } from './shift.js';
import type { StandardForm, Units, UnsizedForm } from './standard-form.js';
import { standardObjective } from './terms.js';
import { naturalUnits } from './units.js';

/** Where each agent's columns are among the variables, and what they are measured from. */
interface Columns {
  readonly places: readonly Int32Array[];
  readonly offsets: readonly Float64Array[];
}

/**
 * The user's start, or a point well inside each set. An auxiliary variable starts at the value that it stands for, and
 * each slack as near to its row's value as it may.
 */
function startPoint(
  standard: UnsizedForm,
  units: Units,
  { places, offsets }: Columns,
  kept?: Float64Array,
): Float64Array {
  const { A, b, sets, userSize, firstSlack } = standard;
  const model: LiftedModel = standard.model;
  const start = new Float64Array(standard.variables.length);
  for (const { set, at } of sets) if (at < firstSlack) set.interior(units.variable, start, at);
  model.agents.forEach((agent, index) => agent.start && start.set(agent.start, places[index][0]));
  kept?.forEach((value, j) => (start[j] = value - standard.offset[j]));
  const unchanged = new Float64Array(parametersOf(model).length);
  model.agents.forEach((agent, index) => {
    if (!agent.lifting) return;
    const [place, offset] = [places[index], offsets[index]];
    const values = columnsAt(
      agent,
      Float64Array.from(agent.names, (_, j) => offset[j] + start[place[j]]),
      unchanged,
    );
    for (const { column } of agent.lifting.auxiliaries) {
      if (Number.isFinite(values[column])) start[place[column]] = values[column] - offset[column];
    }
  });
  for (let i = standard.couplingRows; i < standard.equalityRows; i++) {
    const last = A.rowStart[i + 1] > A.rowStart[i] ? A.column[A.rowStart[i + 1] - 1] : -1;
    if (last >= firstSlack) start[last] = b[i] - rowDot(A, i, start);
  }
  for (const { set, at } of sets) if (at >= userSize) set.project(start, start, at);
  return start;
}

/** The offsets of an agent's variables, and then of its subexpressions: a maximum sits on what all its arguments share. */
function offsetsOf(agent: LiftedAgent, own: Float64Array, unchanged: Float64Array): Float64Array {
  if (!agent.lifting) return own;
  const offset = new Float64Array(agent.lifting.width);
  offset.set(own);
  const values = columnsAt(agent, own, unchanged);
  for (const { column, of } of agent.lifting.auxiliaries) {
    if (of.kind !== 'max' && of.kind !== 'logSumExp') continue;
    const rows = rowsAt(of, values, unchanged);
    const least = rows.reduce((found, value) => Math.min(found, value));
    const most = rows.reduce((found, value) => Math.max(found, value));
    if (Number.isFinite(largest(rows))) offset[column] = Math.max(least, 0) + Math.min(most, 0);
  }
  return offset;
}

/** Where the variables are measured from. */
export interface Shift {
  readonly offset: Float64Array;
  /** In the user's terms, if the run is to keep the path that it would take without offsets. */
  readonly start?: Float64Array;
}

export function standardise(read: Model, shift?: Shift): StandardForm {
  const unchanged = new Float64Array(parametersOf(read).length);
  const agents = read.agents.map((agent) => lifted(agent, unchanged.length));
  const places = placesOf(agents);
  const offset = shift?.offset ?? new Float64Array(agents.reduce((size, { names }) => size + names.length, 0));
  const offsets = agents.map((agent, index) =>
    offsetsOf(agent, offset.subarray(places[index][0], places[index][0] + agent.names.length), unchanged),
  );
  const moved = offsets.some((own) => own.some(Boolean)) ? shifted({ ...read, agents }, offsets) : { ...read, agents };
  const model = shift && !shift.start ? evenlyShared(moved) : moved;
  const rows = standardRows(model, places);
  const standard = { model, offset, ...rows, ...standardObjective(model, places, rows.variables.length) };
  const units = naturalUnits(atFullSize(standard));
  return { ...standard, model: read, units, start: startPoint(standard, units, { places, offsets }, shift?.start) };
}
