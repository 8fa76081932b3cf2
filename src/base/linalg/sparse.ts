/** Compressed sparse rows. Within a row, columns rise and no stored value is zero. */
export interface Sparse {
  readonly rows: number;
  readonly columns: number;
  /** Row i's entries are at positions rowStart[i] up to rowStart[i + 1]. */
  readonly rowStart: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;
}

const FIRST_ROOM = 8;

/** Collects entries in any order. Entries at one position add up. */
export class SparseBuilder {
  private size = 0;
  private row = new Int32Array(FIRST_ROOM);
  private column = new Int32Array(FIRST_ROOM);
  private value = new Float64Array(FIRST_ROOM);

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    if (this.size === this.row.length) this.makeRoom(2 * this.size);
    this.row[this.size] = row;
    this.column[this.size] = column;
    this.value[this.size++] = value;
  }

  /** Adds `factor` times a matrix, with its first entry at (row, column). */
  addBlock(row: number, column: number, block: Sparse, factor = 1): void {
    const needed = this.size + block.value.length;
    if (needed > this.row.length) this.makeRoom(Math.max(needed, 2 * this.size));
    forEachEntry(block, (i, j, value) => this.add(row + i, column + j, factor * value));
  }

  build(rows: number, columns: number): Sparse {
    const added = new Int32Array(this.size);
    for (let at = 0; at < added.length; at++) added[at] = at;
    const order = this.isInOrder() ? added : sortedBy(this.row, rows, sortedBy(this.column, columns, added));
    const rowStart = new Int32Array(rows + 1);
    const column = new Int32Array(order.length);
    const value = new Float64Array(order.length);
    let count = 0;
    for (let at = 0; at < order.length;) {
      const i = this.row[order[at]];
      const j = this.column[order[at]];
      let sum = 0;
      while (at < order.length && this.row[order[at]] === i && this.column[order[at]] === j) {
        sum += this.value[order[at++]];
      }
      if (sum === 0) continue;
      rowStart[i + 1]++;
      column[count] = j;
      value[count++] = sum;
    }
    for (let i = 0; i < rows; i++) rowStart[i + 1] += rowStart[i];
    if (count === order.length) return { rows, columns, rowStart, column, value };
    return { rows, columns, rowStart, column: column.slice(0, count), value: value.slice(0, count) };
  }

  private isInOrder(): boolean {
    const { row, column } = this;
    for (let at = 1; at < this.size; at++) {
      if (row[at] < row[at - 1] || (row[at] === row[at - 1] && column[at] < column[at - 1])) return false;
    }
    return true;
  }

  private makeRoom(room: number): void {
    const { row, column, value } = this;
    (this.row = new Int32Array(room)).set(row);
    (this.column = new Int32Array(room)).set(column);
    (this.value = new Float64Array(room)).set(value);
  }
}

/** A stable counting sort of `order` by `keys`, which lie below `limit`. `order` holds each index below its length. */
function sortedBy(keys: Int32Array, limit: number, order: Int32Array): Int32Array {
  const next = new Int32Array(limit + 1);
  for (let at = 0; at < order.length; at++) next[keys[at] + 1]++;
  for (let key = 0; key < limit; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) sorted[next[keys[order[at]]]++] = order[at];
  return sorted;
}

export function forEachInRow(matrix: Sparse, row: number, visit: (column: number, value: number) => void): void {
  for (let at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) visit(matrix.column[at], matrix.value[at]);
}

export function forEachEntry(matrix: Sparse, visit: (row: number, column: number, value: number) => void): void {
  const { rows, rowStart, column, value } = matrix;
  for (let i = 0; i < rows; i++) for (let at = rowStart[i]; at < rowStart[i + 1]; at++) visit(i, column[at], value[at]);
}

export function fromRows(rows: readonly ArrayLike<number>[], columns: number): Sparse {
  const builder = new SparseBuilder();
  rows.forEach((row, i) => {
    for (let j = 0; j < row.length; j++) builder.add(i, j, row[j]);
  });
  return builder.build(rows.length, columns);
}

export function toRows(matrix: Sparse): number[][] {
  const rows = Array.from({ length: matrix.rows }, () => new Array<number>(matrix.columns).fill(0));
  forEachEntry(matrix, (i, j, value) => (rows[i][j] = value));
  return rows;
}

export function zeros(rows: number, columns: number): Sparse {
  return new SparseBuilder().build(rows, columns);
}

export function identity(size: number): Sparse {
  const rowStart = Int32Array.from({ length: size + 1 }, (_, i) => i);
  return {
    rows: size,
    columns: size,
    rowStart,
    column: rowStart.slice(0, size),
    value: new Float64Array(size).fill(1),
  };
}

export function transpose(matrix: Sparse): Sparse {
  const builder = new SparseBuilder();
  forEachEntry(matrix, (i, j, value) => builder.add(j, i, value));
  return builder.build(matrix.columns, matrix.rows);
}

export function diagonal(matrix: Sparse): Float64Array {
  const entries = new Float64Array(matrix.rows);
  forEachEntry(matrix, (i, j, value) => {
    if (i === j) entries[i] = value;
  });
  return entries;
}

/** One row times the vector that starts at x[from]. */
export function rowDot({ rowStart, column, value }: Sparse, row: number, x: Float64Array, from = 0): number {
  let sum = 0;
  for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) sum += value[at] * x[from + column[at]];
  return sum;
}

/** out += factor * (one row) */
export function addRow({ rowStart, column, value }: Sparse, row: number, factor: number, out: Float64Array): void {
  for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) out[column[at]] += factor * value[at];
}

export function multiply(matrix: Sparse, x: Float64Array): Float64Array {
  const product = new Float64Array(matrix.rows);
  for (let i = 0; i < matrix.rows; i++) product[i] = rowDot(matrix, i, x);
  return product;
}

export function multiplyTransposed(matrix: Sparse, y: Float64Array): Float64Array {
  const product = new Float64Array(matrix.columns);
  for (let i = 0; i < matrix.rows; i++) addRow(matrix, i, y[i], product);
  return product;
}
