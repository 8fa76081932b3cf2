// Terms and constraints that a file gives as matrices know nothing of the subexpressions and derived parameters.
import type { Sparse } from '../../base/linalg/sparse.js';
import type { Live } from '../../model/model.js';
import type { Term } from '../../model/term.js';

function withRows(matrix: Sparse, rows: number): Sparse {
  if (rows === matrix.rows) return matrix;
  const rowStart = new Int32Array(rows + 1).fill(matrix.value.length);
  rowStart.set(matrix.rowStart);
  return { ...matrix, rows, rowStart };
}

export function widenedSquare(P: Sparse, width: number): Sparse {
  return { ...withRows(P, width), columns: width };
}

export function widenedLive(live: Live, parameterCount: number): Live {
  return live && { ...live, columns: parameterCount };
}

export function widenedTerm(term: Term, width: number, parameterCount: number): Term {
  if (term.kind === 'quadratic') return { ...term, P: widenedSquare(term.P, width) };
  if (term.kind === 'products') return term;
  const live = widenedLive(term.live, parameterCount);
  if (term.kind === 'loss') return { ...term, A: { ...term.A, columns: width }, live };
  const c = new Float64Array(width);
  c.set(term.c);
  return { ...term, c, live: live && withRows(live, width) };
}
