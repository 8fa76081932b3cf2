import { isLive, liveEntriesOfRow } from '../model/live.js';
import { boxSet } from '../model/sets/box.js';
import type { ConvexSet } from '../model/sets/index.js';
import type { LiftedAgent } from './lifted-agent.js';
import type { MultiplierSource, StandardForm } from './standard-form.js';

export interface FoldedBounds {
  /** Of the user's variables. */
  readonly sets: readonly ConvexSet[];
  /** Of every column; NaN in a set that is not a box. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The constraints that became bounds or sets, by their index. */
  readonly folded: ReadonlyMap<number, MultiplierSource>;
}

/**
 * Turns inequalities on a single variable into bounds of its box. A bound costs one limiter, where a row costs four
 * integrators. `places` holds where the agent's columns are among all variables.
 */
export function foldBounds(agent: LiftedAgent, places: Int32Array): FoldedBounds {
  const { A, liveA, live, lower: rowLower, upper: rowUpper } = agent.constraints;
  const { lifting } = agent;
  const size = places.length;
  const [lower, upper] = [new Float64Array(size).fill(NaN), new Float64Array(size).fill(NaN)];
  let next = 0;
  for (const set of agent.sets) {
    if (set.type === 'box') {
      lower.set(set.bounds.lower, next);
      upper.set(set.bounds.upper, next);
    }
    next += set.size;
  }

  lower.fill(-Infinity, next);
  upper.fill(Infinity, next);
  const curved = new Set(lifting?.rowLosses.flatMap(({ row }) => [...row]));
  // A bound is fixed, so a row that follows an input must stay a row.
  const mustStay = (i: number): boolean =>
    isLive(live, i) ||
    liveEntriesOfRow(liveA, i).length > 0 ||
    curved.has(i) ||
    Boolean(lifting?.roles[i].startsWith('cone'));

  const [lowerRow, upperRow] = [new Int32Array(size).fill(-1), new Int32Array(size).fill(-1)];
  const rows: number[] = [];
  for (let i = 0; i < A.rows; i++) {
    if (A.rowStart[i + 1] - A.rowStart[i] !== 1 || rowLower[i] === rowUpper[i] || mustStay(i)) continue;
    const [j, coefficient] = [A.column[A.rowStart[i]], A.value[A.rowStart[i]]];
    const ends = [rowLower[i] / coefficient, rowUpper[i] / coefficient];
    const [from, to] = coefficient > 0 ? ends : ends.reverse();
    // A conflict stays a row, to be reported as infeasible; so does a row that the user's start breaks.
    const fits = Math.max(from, lower[j]) <= Math.min(to, upper[j]);
    if (!fits || (agent.start && (agent.start[j] < from || agent.start[j] > to))) continue;
    if (from >= lower[j] && from > -Infinity) [lower[j], lowerRow[j]] = [from, i];
    if (to <= upper[j] && to < Infinity) [upper[j], upperRow[j]] = [to, i];
    rows.push(i);
  }

  const folded = new Map<number, MultiplierSource>();
  for (const i of rows) {
    const [j, coefficient] = [A.column[A.rowStart[i]], A.value[A.rowStart[i]]];
    const [setsLower, setsUpper] = [lowerRow[j] === i, upperRow[j] === i];
    folded.set(i, { kind: 'bound', variable: places[j], coefficient, setsLower, setsUpper });
  }
  let end = 0;
  const sets = agent.sets.map((set) => {
    end += set.size;
    return set.type === 'box' ? boxSet(lower.slice(end - set.size, end), upper.slice(end - set.size, end)) : set;
  });
  return { sets, lower, upper, folded };
}

/** The least and the greatest value that each variable's set allows it, as far as that is plain. */
export function plainBounds({ variables, sets }: StandardForm): [Float64Array, Float64Array] {
  const lower = new Float64Array(variables.length).fill(-Infinity);
  const upper = new Float64Array(variables.length).fill(Infinity);
  for (const { set, at } of sets) {
    for (let k = 0, j = at; !set.bounds && k < set.size; k++, j++) {
      if (set.type === 'simplex') [lower[j], upper[j]] = [0, 1];
      if (set.type === 'ball') [lower[j], upper[j]] = [set.center[k] - set.radius, set.center[k] + set.radius];
    }
    if (!set.bounds) continue;
    lower.set(set.bounds.lower, at);
    upper.set(set.bounds.upper, at);
  }
  return [lower, upper];
}
