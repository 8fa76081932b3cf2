// The values of an agent's columns at a point: its variables, and then its subexpressions.
import { multiply } from '../base/linalg/sparse.js';
import { length } from '../base/linalg/vector.js';
import type { Atom } from './atoms/atom.js';
import { moved, movedMatrix } from './live.js';
import type { Agent } from './model.js';
import { columnCount, type AffineRows, type Subexpressions } from './term.js';

/** The number of an agent's variables and subexpressions. */
export function widthOf({ names, subexpressions = [] }: Pick<Agent, 'names' | 'subexpressions'>): number {
  return subexpressions.reduce((sum, own) => sum + columnCount(own), names.length);
}

export function rowsAt({ A, liveA, b, live }: AffineRows, columns: Float64Array, change: Float64Array): Float64Array {
  const levels = moved(b, live, change);
  return multiply(movedMatrix(A, liveA, change), columns).map((value, i) => value - levels[i]);
}

/** A point may lie just outside a domain, as it may miss any other constraint. */
export function valueNearDomain(atom: Atom, r: number): number {
  return atom.value(atom.hasDomain ? Math.max(r, 0) : r);
}

function valuesOf(own: Subexpressions, rows: Float64Array): ArrayLike<number> {
  if (own.kind === 'atom') return rows.map((r) => valueNearDomain(own.atom, r));
  if (own.kind === 'norm') return [length(rows)];
  const top = rows.reduce((most, r) => Math.max(most, r), -Infinity);
  return [own.kind === 'max' ? top : top + Math.log(rows.reduce((sum, r) => sum + Math.exp(r - top), 0))];
}

/** `change` is that of the parameters. */
export function columnsAt(
  agent: Pick<Agent, 'names' | 'subexpressions'>,
  x: Float64Array,
  change: Float64Array,
): Float64Array {
  if (!agent.subexpressions) return x;
  const columns = new Float64Array(widthOf(agent));
  columns.set(x);
  let at = x.length;
  for (const own of agent.subexpressions) {
    columns.set(valuesOf(own, rowsAt(own, columns, change)), at);
    at += columnCount(own);
  }
  return columns;
}

/** How far each column can move when each variable moves by its entry of `moves`. */
export function columnMoves(agent: Agent, x: Float64Array, change: Float64Array, moves: Float64Array): Float64Array {
  if (!agent.subexpressions) return moves;
  const columns = columnsAt(agent, x, change);
  const all = new Float64Array(columns.length);
  all.set(moves);
  let at = x.length;
  for (const own of agent.subexpressions) {
    const A = movedMatrix(own.A, own.liveA, change);
    const reach = multiply({ ...A, value: A.value.map(Math.abs) }, all);
    const rows = rowsAt(own, columns, change);
    if (own.kind !== 'atom') all[at++] = own.kind === 'norm' ? length(reach) : reach.reduce((a, b) => Math.max(a, b));
    else {
      const { atom } = own;
      rows.forEach((r, i) => {
        const ends = [-1, 1].map((side) => Math.abs(valueNearDomain(atom, r + side * reach[i]) - columns[at]));
        all[at++] = Math.max(0, ...ends.filter(Number.isFinite));
      });
    }
  }
  return all;
}
