// Finds the paper's own sets in the formulas: a ball, and the mirrors that match an entropy.
import { forEachInRow } from '../base/linalg/sparse.js';
import { isLive, liveEntriesOfRow } from '../model/live.js';
import { ballSet } from '../model/sets/ball.js';
import { boxSet } from '../model/sets/box.js';
import type { ConvexSet } from '../model/sets/index.js';
import { entropySet } from '../model/sets/nonnegative.js';
import { simplexSet } from '../model/sets/simplex.js';
import type { AffineRows } from '../model/term.js';
import type { FoldedBounds } from './bounds.js';
import type { LiftedAgent } from './lifted-agent.js';
import type { MultiplierSource } from './standard-form.js';

/** A set over the variables from `at` on, and the row that it replaces, if there is one. */
interface Found {
  readonly at: number;
  readonly set: ConvexSet;
  readonly row?: { readonly index: number; readonly kind: 'ball' | 'simplex'; readonly factor: number };
}

function isFixed({ live, liveA }: Omit<AffineRows, 'b'>, i: number): boolean {
  return !isLive(live, i) && liveEntriesOfRow(liveA, i).length === 0;
}

/** The column and the coefficient of a row that has just one, and follows no input. */
function onlyEntry(rows: AffineRows, i: number): [column: number, value: number] | undefined {
  const { rowStart, column, value } = rows.A;
  return rowStart[i + 1] - rowStart[i] === 1 && isFixed(rows, i)
    ? [column[rowStart[i]], value[rowStart[i]]]
    : undefined;
}

function isSame(one: number, other: number): boolean {
  return Math.abs(one - other) <= 1e-12 * Math.abs(one);
}

/** Rows that are a multiple of |x - c|^2 <= r^2, in consecutive variables that have no bounds. */
function balls({ constraints, lifting, names }: LiftedAgent, { lower, upper }: FoldedBounds): Found[] {
  const arms = new Map<number, ({ column: number; centre: number; bend: number } | undefined)[]>();
  for (const term of lifting?.rowLosses ?? []) {
    term.row.forEach((row, i) => {
      const entry = term.loss.type === 'squares' && !isLive(term.liveWeight, i) ? onlyEntry(term, i) : undefined;
      if (!arms.has(row)) arms.set(row, []);
      arms
        .get(row)
        ?.push(entry && { column: entry[0], centre: term.b[i] / entry[1], bend: term.weight[i] * entry[1] ** 2 });
    });
  }
  return [...arms].flatMap(([index, all]): Found[] => {
    const own = all.filter((arm) => arm !== undefined).sort((a, b) => a.column - b.column);
    const { rowStart } = constraints.A;
    if (own.length < Math.max(all.length, 2) || rowStart[index + 1] > rowStart[index] || !isFixed(constraints, index))
      return [];
    const [{ column: at, bend }] = own;
    const radius = Math.sqrt((2 * constraints.upper[index]) / bend);
    const isFree = (j: number): boolean => j < names.length && lower[j] === -Infinity && upper[j] === Infinity;
    if (!(radius > 0) || !own.every((arm, k) => arm.column === at + k && isFree(at + k) && isSame(arm.bend, bend)))
      return [];
    const set = ballSet(
      Float64Array.from(own, ({ centre }) => centre),
      radius,
    );
    return [{ at, set, row: { index, kind: 'ball', factor: 1 / (bend * radius) } }];
  });
}

/** The variables x >= 0 whose own x log x is in the objective. Their optima are above 0, and the entropy mirror fits them. */
function entropic({ terms, names }: LiftedAgent, { lower, upper }: FoldedBounds): Uint8Array {
  const marks = new Uint8Array(names.length);
  for (const term of terms) {
    if (term.kind !== 'loss' || term.loss.type !== 'negentropy') continue;
    term.b.forEach((level, i) => {
      const [j] = (level === 0 && term.weight[i] > 0 && onlyEntry(term, i)) || [names.length];
      if (j < names.length && lower[j] === 0 && upper[j] === Infinity) marks[j] = 1;
    });
  }
  return marks;
}

/** Rows that say that consecutive entropic variables add up to 1. */
function simplices({ constraints }: LiftedAgent, isEntropic: Uint8Array): Found[] {
  const { A, lower, upper } = constraints;
  return [...upper.keys()].flatMap((index): Found[] => {
    const [at, size] = [A.column[A.rowStart[index]], A.rowStart[index + 1] - A.rowStart[index]];
    let fits = size > 1 && lower[index] === upper[index] && isFixed(constraints, index);
    if (fits)
      forEachInRow(
        A,
        index,
        (j, value) => (fits &&= j < at + size && isEntropic[j] === 1 && isSame(value, upper[index])),
      );
    return fits ? [{ at, set: simplexSet(size), row: { index, kind: 'simplex', factor: -1 / upper[index] } }] : [];
  });
}

/** Each stretch of marked variables, as [first, count]. */
function stretches(isMarked: (j: number) => boolean, from: number, to: number): [number, number][] {
  const found: [number, number][] = [];
  for (let j = from; j < to; j++) {
    if (!isMarked(j)) continue;
    if (j > from && isMarked(j - 1)) found[found.length - 1][1]++;
    else found.push([j, 1]);
  }
  return found;
}

/** The agent's bounds, with each set that is found in place of its part of a box. A user's start keeps the boxes. */
export function withRecognisedSets(agent: LiftedAgent, bounds: FoldedBounds, places: Int32Array): FoldedBounds {
  if (!agent.lifting || agent.start) return bounds;
  const size = agent.names.length;
  const isEntropic = entropic(agent, bounds);
  const isTaken = new Uint8Array(size);
  const folded = new Map<number, MultiplierSource>(bounds.folded);
  const placed: Found[] = [];
  function take(found: Found): void {
    const { at, set, row } = found;
    if (isTaken.subarray(at, at + set.size).includes(1)) return;
    isTaken.fill(1, at, at + set.size);
    placed.push(found);
    if (row) folded.set(row.index, { kind: row.kind, at: places[at], size: set.size, factor: row.factor });
  }
  [...balls(agent, bounds), ...simplices(agent, isEntropic)].forEach(take);
  for (const [at, count] of stretches((j) => isEntropic[j] > isTaken[j], 0, size)) take({ at, set: entropySet(count) });
  if (placed.length === 0) return bounds;

  // The force on a simplex is its sum's, and none of it is that of a bound at 0.
  const inSimplex = new Set(
    placed.flatMap(({ at, set }) => (set.type === 'simplex' ? [...places.subarray(at, at + set.size)] : [])),
  );
  folded.forEach((source, row) => {
    if (source.kind === 'bound' && inSimplex.has(source.variable)) folded.set(row, { ...source, setsLower: false });
  });
  let end = 0;
  for (const set of bounds.sets) {
    const from = (end += set.size) - set.size;
    if (set.type !== 'box') placed.push({ at: from, set });
    for (const [at, count] of set.type === 'box' ? stretches((j) => !isTaken[j], from, end) : []) {
      placed.push({ at, set: boxSet(bounds.lower.slice(at, at + count), bounds.upper.slice(at, at + count)) });
    }
  }
  return { ...bounds, folded, sets: placed.sort((a, b) => a.at - b.at).map(({ set }) => set) };
}
