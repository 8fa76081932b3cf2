// The least memory that a command needs, from the model's size alone.
import type { MemoryNeed } from '../base/host.js';
import type { Sparse } from '../base/linalg/sparse.js';
import type { Agent, Model } from '../model/model.js';

/** How far a command takes a problem. */
export type Stage = 'equations' | 'blocks' | 'parts';

interface Size {
  readonly variables: number;
  readonly rows: number;
  readonly nonzeros: number;
}

/**
 * Bytes for each. They lie below what the leanest problems were measured to hold, so that none that would fit is
 * refused. One that needs more than this and does not fit is caught by the host when its memory runs out.
 */
const HEAP: Record<Stage, Size> = {
  equations: { variables: 80, rows: 0, nonzeros: 0 },
  blocks: { variables: 2200, rows: 1500, nonzeros: 20 },
  parts: { variables: 7000, rows: 5000, nonzeros: 800 },
};
const OUTSIDE_HEAP: Size = { variables: 300, rows: 100, nonzeros: 24 };

/** The same for rows that are multiples of each other. */
function hashOfRow({ rowStart, column, value }: Sparse, row: number): number {
  let hash = 0;
  for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
    const ratio = Math.round((1e6 * value[at]) / value[rowStart[row]]);
    hash = Math.imul(Math.imul(hash ^ column[at], 0x9e3779b1) ^ ratio, 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}

/** Leaves out the rows that the compiler can drop, turn into a bound, or share with another. */
function sizeOf({ names, terms, constraints, share }: Agent): Size {
  const matrices = terms.flatMap((term) => ('P' in term ? term.P : 'A' in term ? term.A : []));
  if (share) matrices.push(share.A);
  const { A, lower, upper } = constraints;
  // Rows whose hashes collide count as one, which only lowers the estimate.
  const seen = new Uint8Array(8 * matrices.reduce((sum, { rows }) => sum + rows, A.rows) + 1);
  let [rows, nonzeros] = [0, 0];
  const count = (matrix: Sparse, row: number): boolean => {
    const entries = matrix.rowStart[row + 1] - matrix.rowStart[row];
    if (entries < 2) return false;
    const slot = hashOfRow(matrix, row) % seen.length;
    if (seen[slot]) return false;
    seen[slot] = 1;
    nonzeros += entries;
    return true;
  };
  for (let i = 0; i < A.rows; i++) if ((lower[i] > -Infinity || upper[i] < Infinity) && count(A, i)) rows++;
  for (const matrix of matrices) for (let i = 0; i < matrix.rows; i++) count(matrix, i);
  return { variables: names.length, rows, nonzeros };
}

function bytesFor(sizes: readonly Size[], each: Size): number {
  return sizes.reduce(
    (sum, { variables, rows, nonzeros }) =>
      sum + variables * each.variables + rows * each.rows + nonzeros * each.nonzeros,
    0,
  );
}

export function leastMemory({ agents }: Model, stage: Stage): MemoryNeed {
  const sizes = agents.map(sizeOf);
  const heap = bytesFor(sizes, HEAP[stage]);
  return { heap, total: heap + bytesFor(sizes, OUTSIDE_HEAP) };
}
