export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: number;
  readonly offset: number;
}

/** Above every row and column index, and small enough for exact keys. */
const STRIDE = 2 ** 26;

export function keyOf(row: number, column: number): number {
  return row * STRIDE + column;
}

/** An entry whose key an earlier one has. Sorting takes far less memory than a set would. */
export function findRepeat(entries: readonly Entry[], key = keyOf): Entry | undefined {
  const keys = new Float64Array(entries.length);
  entries.forEach(({ row, column }, i) => (keys[i] = key(row, column)));
  const repeated = keys.sort().find((value, i) => i > 0 && value === keys[i - 1]);
  return repeated === undefined ? undefined : entries.filter(({ row, column }) => key(row, column) === repeated)[1];
}
