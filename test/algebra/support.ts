import { multiply, toRows } from '../../src/base/linalg/sparse.js';
import { dot } from '../../src/base/linalg/vector.js';
import { DataError } from '../../src/read/location.js';
import { modelFromData } from '../../src/read/problem/index.js';

export const read = modelFromData;

/** The user's objective at a point of a single problem. */
export function objectiveAt({ agents, constant, sense }, point) {
  const x = Float64Array.from(point);
  const valueOf = (term) => {
    if (term.kind === 'linear') return dot(term.c, x);
    if (term.kind === 'products') {
      const [left, right] = [term.left, term.right].map(({ A, b }) => multiply(A, x).map((value, i) => value - b[i]));
      return dot(
        term.weight,
        left.map((value, i) => value * right[i]),
      );
    }
    if (term.kind === 'quadratic') return dot(x, multiply(term.P, x)) / 2;
    return multiply(term.A, x).reduce((sum, r, i) => sum + term.weight[i] * term.loss.value(r - term.b[i]), 0);
  };
  return (sense === 'maximize' ? -1 : 1) * agents[0].terms.reduce((sum, term) => sum + valueOf(term), constant);
}

/** Each constraint as [lower, coefficients, upper]. */
export function rowsOf({ constraints: { A, lower, upper } }) {
  return toRows(A).map((row, i) => [lower[i], row, upper[i]]);
}

export async function refusalOf(data) {
  const outcome = await read(data).catch((error) => error);
  if (outcome instanceof DataError) return outcome.message;
  throw outcome instanceof Error ? outcome : new Error('the problem was accepted');
}
