// Crossed bounds make a problem infeasible, not invalid. Later stages need lower <= upper, so each upper bound that is
// below its lower bound becomes a row of its own.
import { forEachInRow, SparseBuilder, type Sparse } from '../base/linalg/sparse.js';
import type { Constraints } from '../model/model.js';

interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The upper bound that a variable's box has given up. */
export interface UpperBound {
  readonly variable: number;
  readonly name: string;
  readonly upper: number;
}

export function crossedIn({ lower, upper }: Bounds): number[] {
  const crossed: number[] = [];
  for (let i = 0; i < lower.length; i++) if (lower[i] > upper[i]) crossed.push(i);
  return crossed;
}

export function withoutCrossed({ lower, upper }: Bounds): Float64Array {
  return upper.map((most, i) => (lower[i] > most ? Infinity : most));
}

/** The constraints, then the upper bounds of their crossed rows, then those of the variables. */
export function uncrossed(constraints: Constraints, ofVariables: readonly UpperBound[]): Constraints {
  const { A, lower, upper, live, liveA, names } = constraints;
  const crossed = crossedIn(constraints);
  const added = [...crossed.map((i) => ({ name: names[i], upper: upper[i] })), ...ofVariables];
  if (added.length === 0) return constraints;

  const rows = A.rows + added.length;
  const withCopies = (matrix: Sparse): SparseBuilder => {
    const builder = new SparseBuilder();
    builder.addBlock(0, 0, matrix);
    crossed.forEach((i, k) => forEachInRow(matrix, i, (j, value) => builder.add(A.rows + k, j, value)));
    return builder;
  };
  const copies = new Map(crossed.map((i, k) => [i, A.rows + k]));
  const extended = withCopies(A);
  ofVariables.forEach(({ variable }, k) => extended.add(A.rows + crossed.length + k, variable, 1));
  return {
    A: extended.build(rows, A.columns),
    lower: Float64Array.from([...lower, ...added.map(() => -Infinity)]),
    upper: Float64Array.from([...withoutCrossed(constraints), ...added.map((row) => row.upper)]),
    ...(live && { live: withCopies(live).build(rows, live.columns) }),
    ...(liveA && {
      liveA: [
        ...liveA,
        ...liveA.flatMap((entry) => (copies.has(entry.row) ? { ...entry, row: copies.get(entry.row)! } : [])),
      ],
    }),
    names: [...names, ...added.map(({ name }) => `upper bound of ${name}`)],
  };
}
