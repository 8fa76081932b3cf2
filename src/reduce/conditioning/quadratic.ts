// The quadratic term in other coordinates. Multiplied out, it has lost digits that they need, so its factors are used.
import { forEachEntry, SparseBuilder, transpose, type Sparse } from '../../base/linalg/sparse.js';
import type { StandardForm } from '../standard-form.js';
import { product } from './combine.js';

/** P is left' right + right' left + rest. */
interface Factors {
  readonly left: Sparse;
  /** With the weights multiplied in. */
  readonly right: Sparse;
  readonly rest: Sparse;
}

export function factorsOf({ model, P }: StandardForm): Factors {
  const [left, right, rest] = [1, 2, 3].map(() => new SparseBuilder());
  rest.addBlock(0, 0, P);
  let [row, column] = [0, 0];
  for (const { terms, names } of model.agents) {
    for (const term of terms) {
      if (term.kind !== 'products') continue;
      left.addBlock(row, column, term.left.A);
      forEachEntry(term.right.A, (i, j, value) => right.add(row + i, column + j, term.weight[i] * value));
      rest.addBlock(column, column, term.P, -1);
      row += term.weight.length;
    }
    column += names.length;
  }
  return { left: left.build(row, P.rows), right: right.build(row, P.rows), rest: rest.build(P.rows, P.rows) };
}

/** T'PT, exactly symmetric. */
export function quadraticIn(standard: StandardForm, T: Sparse): Sparse {
  const { left, right, rest } = factorsOf(standard);
  const half = new SparseBuilder();
  half.addBlock(0, 0, product(transpose(product(left, T)), product(right, T)));
  half.addBlock(0, 0, product(transpose(T), product(rest, T)), 1 / 2);
  const whole = new SparseBuilder();
  forEachEntry(half.build(T.columns, T.columns), (i, j, value) => {
    whole.add(i, j, value);
    whole.add(j, i, value);
  });
  return whole.build(T.columns, T.columns);
}
