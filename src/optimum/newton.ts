// The linear system of one interior-point step.
import { SparseLu } from '../base/linalg/lu.js';
import { minimumDegreeOrder } from '../base/linalg/ordering.js';
import { forEachEntry, rowDot, SparseBuilder, type Sparse } from '../base/linalg/sparse.js';
import type { Program } from './program.js';

/** Keeps the system regular where rows repeat each other. */
const REGULARISATION = 1e-13;
/** Looking up a neighbour costs about this many multiplications. */
const ORDERING_COST = 50;

/** [H J'; J 0], with H the Lagrangian's Hessian and J the rows' Jacobian. */
export class NewtonSystem {
  private readonly matrix: Sparse;
  private readonly diagonalAt: Int32Array;
  private readonly lu?: SparseLu;

  /** It serves every program of the same pattern. */
  constructor({ P, A, Q }: Program, mostWork: number) {
    const size = P.rows + A.rows;
    const pattern = new SparseBuilder();
    for (let i = 0; i < size; i++) pattern.add(i, i, 1);
    forEachEntry(P, (i, j) => pattern.add(i, j, 1));
    for (const rows of [A, Q]) {
      forEachEntry(rows, (i, j) => {
        pattern.add(P.rows + i, j, 1);
        pattern.add(j, P.rows + i, 1);
      });
    }
    this.matrix = pattern.build(size, size);
    this.diagonalAt = new Int32Array(size).map((_, i) => this.position(i, i));
    const order = minimumDegreeOrder(this.matrix, mostWork / ORDERING_COST);
    this.lu = order && new SparseLu(order);
  }

  /** Multiplications spent so far. */
  get work(): number {
    return this.lu?.work ?? Infinity;
  }

  /** `diagonal` adds to the program's P. False if it fails, or if `work` passes `mostWork`. */
  factorise({ P, A, Q }: Program, z: Float64Array, diagonal: Float64Array, mostWork: number): boolean {
    const { value } = this.matrix;
    const link = (row: number, j: number, slope: number): void => {
      value[this.position(P.rows + row, j)] += slope;
      value[this.position(j, P.rows + row)] += slope;
    };
    value.fill(0);
    this.diagonalAt.forEach((at, i) => (value[at] = i < P.rows ? diagonal[i] : -REGULARISATION));
    forEachEntry(P, (i, j, entry) => (value[this.position(i, j)] += entry));
    forEachEntry(A, link);
    forEachEntry(Q, (i, j, entry) => link(i, j, entry * z[j]));
    return this.lu?.factorise(this.matrix, mostWork) ?? false;
  }

  /** With one round of refinement, since the diagonal spans many decades. */
  solve(right: Float64Array): Float64Array {
    const lu = this.lu as SparseLu;
    const solution = lu.solve(right);
    const correction = lu.solve(right.map((value, i) => value - rowDot(this.matrix, i, solution)));
    return solution.map((value, i) => value + correction[i]);
  }

  private position(row: number, wanted: number): number {
    const { rowStart, column } = this.matrix;
    let [from, to] = [rowStart[row], rowStart[row + 1] - 1];
    while (from < to) {
      const middle = (from + to) >> 1;
      if (column[middle] < wanted) from = middle + 1;
      else to = middle;
    }
    return from;
  }
}
