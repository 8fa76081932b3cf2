// A file's rows as constraints. The quadratic ones bring subexpressions, whose columns follow the variables.
import { forEachEntry, forEachInRow, SparseBuilder, type Sparse } from '../../base/linalg/sparse.js';
import { quoted } from '../../base/text.js';
import { squares } from '../../model/atoms/squares.js';
import type { Constraints } from '../../model/model.js';
import type { Subexpressions } from '../../model/term.js';
import { TextError } from '../document.js';
import type { Draft, Row } from './draft.js';
import { convexRow, type ConvexRow } from './quadratic-row.js';

interface Restated extends ConvexRow {
  readonly index: number;
  /** -1 for a row with a lower bound, which was turned round. */
  readonly sign: number;
  /** The variable that each of its columns stands for, in rising order. */
  readonly used: readonly number[];
}

/** `linear` holds the rows without their products. */
export async function withProducts(
  linear: Constraints,
  draft: Draft,
): Promise<{ constraints: Constraints; subexpressions?: Subexpressions[] }> {
  const restated: Restated[] = [];
  for (const [index, { products }] of draft.rows.entries()) {
    const own = products && (await restate(index, linear.A, draft));
    if (own) restated.push(own);
  }
  if (restated.length === 0) return { constraints: linear };

  const [A, lower, upper] = [new SparseBuilder(), linear.lower.slice(), linear.upper.slice()];
  const isRestated = new Set(restated.map(({ index }) => index));
  forEachEntry(linear.A, (i, j, value) => isRestated.has(i) || A.add(i, j, value));
  for (const { index, sign, used, linear: rest, constant } of restated) {
    rest.forEach((value, j) => A.add(index, used[j], sign * value));
    (sign > 0 ? upper : lower)[index] = 0 - sign * constant;
  }

  let width = linear.A.columns;
  const [squared, levels, owners] = [new SparseBuilder(), [] as number[], [] as number[]];
  for (const { index, sign, used, weight, A: rows, b } of restated) {
    weight?.forEach((own, k) => {
      forEachInRow(rows, k, (j, value) => squared.add(levels.length, used[j], value));
      levels.push(b[k]);
      owners.push(index);
      A.add(index, width++, 2 * sign * own);
    });
  }
  const cones = restated.filter(({ weight, b }) => !weight && b.length > 0);
  for (const { index, sign } of cones) A.add(index, width++, sign);

  const { names } = linear;
  const subexpressions = cones.map(({ index, used, A: rows, b }): Subexpressions => {
    const widened = { ...rows, columns: width, column: rows.column.map((j) => used[j]) };
    return { kind: 'norm', A: widened, b, describeRow: () => `the cone ${quoted(names[index])}` };
  });
  if (levels.length > 0) {
    subexpressions.unshift({
      ...{ kind: 'atom', atom: squares, A: squared.build(levels.length, width), b: Float64Array.from(levels) },
      describeRow: (row) => `a square in the constraint ${quoted(names[owners[row]])}`,
    });
  }
  const constraints = { A: A.build(names.length, width), lower, upper, names };
  return subexpressions.length > 0 ? { constraints, subexpressions } : { constraints };
}

/** Undefined if the row's products cancel, or if it has no bound. */
async function restate(index: number, A: Sparse, draft: Draft): Promise<Restated | undefined> {
  const row = draft.rows[index];
  const { products = [], lower, upper } = row;
  if (lower === -Infinity && upper === Infinity) return undefined;
  const sign = upper < Infinity ? 1 : -1;
  const inRow = A.column.subarray(A.rowStart[index], A.rowStart[index + 1]);
  const used = [...new Set([...inRow, ...products.flatMap(({ first, second }) => [first, second])])];
  const position = new Map(used.sort((a, b) => a - b).map((variable, j) => [variable, j]));

  const builder = new SparseBuilder();
  for (const { first, second, value } of products) {
    builder.add(position.get(first)!, position.get(second)!, (sign * value) / 2);
    builder.add(position.get(second)!, position.get(first)!, (sign * value) / 2);
  }
  const P = builder.build(used.length, used.length);
  if (P.value.length === 0) return undefined;
  if (lower > -Infinity && upper < Infinity) throw twoSided(row);

  const linear = new Float64Array(used.length);
  forEachInRow(A, index, (j, value) => (linear[position.get(j)!] = sign * value));
  const variables = used.map((j) => draft.variables[j]);
  const quadratic = { P, linear, constant: sign > 0 ? -upper : lower };
  return { ...(await convexRow(quadratic, variables, row, draft)), index, sign, used };
}

function twoSided({ name, lower, upper, offset, products }: Row): TextError {
  return new TextError(
    products?.[0].offset ?? offset,
    `the quadratic constraint ${quoted(name)} is ${lower === upper ? 'an equality' : 'a range'}, and so not convex. ` +
      'Keep one side: <= for a convex quadratic, or >= for a concave one.',
  );
}
