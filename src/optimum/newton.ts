// The linear system of one interior-point step.
import { SparseLu } from '../base/linalg/lu.js';
import { minimumDegreeOrder } from '../base/linalg/ordering.js';
import { forEachEntry, rowDot, SparseBuilder, type Sparse } from '../base/linalg/sparse.js';
import type { ConeScaling } from './cones.js';
import { OBJECTIVE, type Program } from './program.js';

/** Keeps the system regular where rows repeat each other. */
const REGULARISATION = 1e-13;
/** Looking up a neighbour costs about this many multiplications. */
const ORDERING_COST = 50;

/**
 * [H J'; J 0], with H the Lagrangian's Hessian and J the rows' Jacobian. A cone's part of H is a multiple of the identity,
 * but for two directions. Each of those has a row of its own, which keeps the system sparse and its small terms exact.
 */
export class NewtonSystem {
  private readonly matrix: Sparse;
  private readonly diagonalAt: Int32Array;
  private readonly right: Float64Array;
  private readonly solution: Float64Array;
  private readonly lu?: SparseLu;

  /** It serves every program of the same pattern. */
  constructor({ P, A, liveEntries, curves, cones }: Program, mostWork: number) {
    const size = P.rows + A.rows + 2 * cones.length;
    const pattern = new SparseBuilder();
    const link = (row: number, j: number): void => {
      pattern.add(P.rows + row, j, 1);
      pattern.add(j, P.rows + row, 1);
    };
    for (let i = 0; i < size; i++) pattern.add(i, i, 1);
    forEachEntry(P, (i, j) => pattern.add(i, j, 1));
    forEachEntry(A, link);
    for (const [row, j] of liveEntries) link(row, j);
    for (const { row, at } of curves) if (row !== OBJECTIVE) link(row, at);
    cones.forEach((cone, index) => {
      for (let k = 0; k < cone.size; k++) for (const side of [0, 1]) link(A.rows + 2 * index + side, cone.at + k);
    });
    this.matrix = pattern.build(size, size);
    this.diagonalAt = new Int32Array(size).map((_, i) => this.position(i, i));
    [this.right, this.solution] = [new Float64Array(size), new Float64Array(size)];
    const order = minimumDegreeOrder(this.matrix, mostWork / ORDERING_COST);
    this.lu = order && new SparseLu(order);
  }

  /** Multiplications spent so far. */
  get work(): number {
    return this.lu?.work ?? Infinity;
  }

  /** `diagonal` adds to the program's P. False if it fails, or if `work` passes `mostWork`. */
  factorise(
    { P, A, curves, cones, give = 0 }: Program,
    z: Float64Array,
    diagonal: Float64Array,
    scalings: readonly ConeScaling[],
    mostWork: number,
  ): boolean {
    const { value } = this.matrix;
    const link = (row: number, j: number, slope: number): void => {
      value[this.position(P.rows + row, j)] += slope;
      value[this.position(j, P.rows + row)] += slope;
    };
    value.fill(0);
    this.diagonalAt.forEach((at, i) => (value[at] = i < P.rows ? diagonal[i] : -REGULARISATION - give));
    forEachEntry(P, (i, j, entry) => (value[this.position(i, j)] += entry));
    forEachEntry(A, link);
    for (const { row, at, atom, weight, unit } of curves) {
      if (row !== OBJECTIVE) link(row, at, weight * unit * atom.slope(unit * z[at], 0));
    }
    scalings.forEach(({ size, stretch, direction }, index) => {
      const [{ at }, stiff] = [cones[index], A.rows + 2 * index];
      const factor = Math.sqrt((1 - stretch ** -2) / 2) / size;
      value[this.diagonalAt[P.rows + stiff]] = -(stretch ** -2);
      value[this.diagonalAt[P.rows + stiff + 1]] = 1;
      direction.forEach((own, k) => {
        value[this.diagonalAt[at + k]] += size ** -2;
        link(stiff, at + k, k === 0 ? factor : -factor * own);
        link(stiff + 1, at + k, k === 0 ? factor : factor * own);
      });
    });
    return this.lu?.factorise(this.matrix, mostWork) ?? false;
  }

  /** Replaces a right-hand side by the solution. With one round of refinement, since the diagonal spans many decades. */
  solve(values: Float64Array): void {
    const { matrix, right, solution } = this;
    const lu = this.lu as SparseLu;
    right.fill(0, values.length).set(values);
    lu.solve(right, solution);
    for (let i = 0; i < right.length; i++) right[i] -= rowDot(matrix, i, solution);
    lu.solve(right, right);
    for (let i = 0; i < values.length; i++) values[i] = solution[i] + right[i];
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
