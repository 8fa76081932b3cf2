// One affine expression in an agent's columns, whose numbers may follow the parameters.
import { forEachInRow, SparseBuilder } from '../base/linalg/sparse.js';
import { plus } from '../base/linalg/vector.js';
import { builtLive, liveEntriesOfRow, sumRange } from '../model/live.js';
import type { Input, LiveEntry } from '../model/model.js';
import type { AffineRows } from '../model/term.js';

/** In place of a column, it marks the constant. In place of a parameter, the part that follows none. */
export const NONE = -1;

/** For each column, and then for each parameter, the factor on their product. A parameter counts by its change. */
export type LiveSum = Map<number, Map<number, number>>;

export function addTerm(sum: LiveSum, column: number, parameter: number, value: number): LiveSum {
  const own = sum.get(column) ?? new Map<number, number>();
  const total = plus(own.get(parameter) ?? 0, value);
  if (total === 0) own.delete(parameter);
  else own.set(parameter, total);
  if (own.size === 0) sum.delete(column);
  else sum.set(column, own);
  return sum;
}

export function termOf(column: number, value: number): LiveSum {
  return addTerm(new Map(), column, NONE, value);
}

export function combined(...parts: (readonly [LiveSum, number])[]): LiveSum {
  const sum: LiveSum = new Map();
  for (const [part, factor] of parts) {
    part.forEach((own, column) => own.forEach((value, parameter) => addTerm(sum, column, parameter, factor * value)));
  }
  return sum;
}

/** A column's coefficient; undefined if it follows a parameter. */
export function fixedCoefficient(sum: LiveSum, column: number): number | undefined {
  const own = sum.get(column);
  return own && own.size > Number(own.has(NONE)) ? undefined : (own?.get(NONE) ?? 0);
}

/** The least and the greatest value of one column's coefficient, over the parameters' ranges. */
export function coefficientRange(own: ReadonlyMap<number, number>, parameters: readonly Input[]): [number, number] {
  const terms = [...own].filter(([parameter]) => parameter !== NONE);
  return sumRange({ value: own.get(NONE) ?? 0, terms }, parameters);
}

/** A[i] x - b[i] */
export function rowSum({ A, liveA, b, live }: AffineRows, i: number): LiveSum {
  const sum = termOf(NONE, -b[i]);
  forEachInRow(A, i, (j, value) => addTerm(sum, j, NONE, value));
  if (live) forEachInRow(live, i, (parameter, factor) => addTerm(sum, NONE, parameter, -factor));
  for (const { column, parameter, factor } of liveEntriesOfRow(liveA, i)) addTerm(sum, column, parameter, factor);
  return sum;
}

export function stackedSums(sums: readonly LiveSum[], columns: number, parameterCount: number): AffineRows {
  const [A, live] = [new SparseBuilder(), new SparseBuilder()];
  const b = new Float64Array(sums.length);
  const liveA: LiveEntry[] = [];
  sums.forEach((sum, row) =>
    sum.forEach((own, column) =>
      own.forEach((factor, parameter) => {
        if (column === NONE && parameter === NONE) b[row] = -factor;
        else if (column === NONE) live.add(row, parameter, -factor);
        else if (parameter === NONE) A.add(row, column, factor);
        else liveA.push({ row, column, parameter, factor });
      }),
    ),
  );
  return {
    A: A.build(sums.length, columns),
    liveA: liveA.length > 0 ? liveA : undefined,
    b,
    live: builtLive(live, sums.length, parameterCount),
  };
}
