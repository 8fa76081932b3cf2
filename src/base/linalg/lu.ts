// Sparse Gaussian elimination, a column at a time, after Gilbert and Peierls.
import type { Sparse } from './sparse.js';

/** The diagonal is the pivot unless it is less than this share of the largest candidate. */
const PIVOT_SHARE = 0.01;

/** The columns of a triangular factor, without their diagonal. */
class Columns {
  readonly start: Int32Array;
  index = new Int32Array(64);
  value = new Float64Array(64);
  size = 0;

  constructor(count: number) {
    this.start = new Int32Array(count + 1);
  }

  push(index: number, value: number): void {
    if (this.size === this.index.length) {
      const [oldIndex, oldValue] = [this.index, this.value];
      (this.index = new Int32Array(2 * this.size)).set(oldIndex);
      (this.value = new Float64Array(2 * this.size)).set(oldValue);
    }
    this.index[this.size] = index;
    this.value[this.size++] = value;
  }

  /** out -= factor * (one column) */
  subtract(column: number, factor: number, out: Float64Array): void {
    const { start, index, value } = this;
    for (let at = start[column], end = start[column + 1]; at < end; at++) out[index[at]] -= factor * value[at];
  }
}

/** Factorises symmetric matrices of one pattern, which need not be definite. */
export class SparseLu {
  /** Multiplications spent so far. */
  work = 0;
  private readonly lower: Columns;
  private readonly upper: Columns;
  private readonly pivot: Float64Array;
  private readonly rowOfStep: Int32Array;
  /** -1 for a row that has not been a pivot yet. */
  private readonly stepOfRow: Int32Array;
  private readonly dense: Float64Array;
  private readonly byStep: Float64Array;
  private readonly seenAt: Int32Array;
  private readonly reached: Int32Array;
  private readonly path: Int32Array;
  private readonly next: Int32Array;

  /** `order` lists the columns as they are to be eliminated. */
  constructor(private readonly order: Int32Array) {
    const size = order.length;
    [this.lower, this.upper] = [new Columns(size), new Columns(size)];
    [this.pivot, this.dense, this.byStep] = Array.from({ length: 3 }, () => new Float64Array(size));
    [this.rowOfStep, this.stepOfRow, this.seenAt, this.reached, this.path, this.next] = Array.from(
      { length: 6 },
      () => new Int32Array(size),
    );
  }

  /** False if the matrix is singular, or if `work` passes `mostWork`. */
  factorise(matrix: Sparse, mostWork: number): boolean {
    const { order, lower, upper, dense, reached, stepOfRow } = this;
    lower.size = upper.size = 0;
    dense.fill(0);
    stepOfRow.fill(-1);
    this.seenAt.fill(-1);
    for (let step = 0; step < order.length; step++) {
      const column = order[step];
      let first = order.length;
      for (let at = matrix.rowStart[column]; at < matrix.rowStart[column + 1]; at++) {
        dense[matrix.column[at]] = matrix.value[at];
        first = this.reach(matrix.column[at], step, first);
      }
      let [pivotRow, most] = [-1, 0];
      for (let k = first; k < order.length; k++) {
        const [row, earlier] = [reached[k], stepOfRow[reached[k]]];
        if (earlier >= 0) {
          upper.push(earlier, dense[row]);
          lower.subtract(earlier, dense[row], dense);
          this.work += 2 * (lower.start[earlier + 1] - lower.start[earlier]);
        } else if (Math.abs(dense[row]) > most) [pivotRow, most] = [row, Math.abs(dense[row])];
      }
      this.work += 10 * (order.length - first);
      if (pivotRow < 0 || this.work > mostWork) return false;
      if (stepOfRow[column] < 0 && Math.abs(dense[column]) >= PIVOT_SHARE * most) pivotRow = column;
      this.pivot[step] = dense[pivotRow];
      stepOfRow[(this.rowOfStep[step] = pivotRow)] = step;
      for (let k = first; k < order.length; k++) {
        const row = reached[k];
        if (stepOfRow[row] < 0) lower.push(row, dense[row] / this.pivot[step]);
        dense[row] = 0;
      }
      [lower.start[step + 1], upper.start[step + 1]] = [lower.size, upper.size];
    }
    return true;
  }

  /** `solution` may be `right` itself. */
  solve(right: Float64Array, solution: Float64Array = new Float64Array(right.length)): Float64Array {
    const { order, lower, upper, pivot, rowOfStep, dense: rest, byStep } = this;
    rest.set(right);
    for (let step = 0; step < order.length; step++) lower.subtract(step, (byStep[step] = rest[rowOfStep[step]]), rest);
    for (let step = order.length - 1; step >= 0; step--) {
      upper.subtract(step, (solution[order[step]] = byStep[step] / pivot[step]), byStep);
    }
    this.work += lower.size + upper.size + 10 * order.length;
    return solution;
  }

  /** Lists, before `first`, the rows that eliminating `from` fills, each before those that it fills in turn. */
  private reach(from: number, step: number, first: number): number {
    const { lower, stepOfRow, seenAt, reached, path, next } = this;
    if (seenAt[from] === step) return first;
    path[0] = from;
    for (let depth = 0; depth >= 0;) {
      const row = path[depth];
      const earlier = stepOfRow[row];
      if (seenAt[row] !== step) [seenAt[row], next[depth]] = [step, earlier < 0 ? 0 : lower.start[earlier]];
      const end = earlier < 0 ? 0 : lower.start[earlier + 1];
      while (next[depth] < end && seenAt[lower.index[next[depth]]] === step) next[depth]++;
      if (next[depth] < end) path[depth + 1] = lower.index[next[depth++]];
      else reached[--first] = path[depth--];
    }
    return first;
  }
}
