// The curvature that the dynamics meet, from the data alone: P, plus a square for each residual and each row.
import { diagonal, forEachEntry, SparseBuilder, type Sparse } from '../../base/linalg/sparse.js';
import { filled } from '../../base/linalg/vector.js';
import { atFullSize } from '../full-size.js';
import { allLosses, type LossGroup, type StandardForm } from '../standard-form.js';
import type { Vectors } from './mixing.js';
import { factorsOf } from './quadratic.js';

/** Inner products are good to about 16 digits, and a remainder needs some of them. */
const LEAST_REMAINDER = 1e-13;
const LEAST_CONDITION = 300;

/** A kink is spread over its residual's unit. */
function bendOf({ loss }: LossGroup, unit: number): number {
  return loss.curvature(loss.exponent === undefined ? 0 : unit, unit);
}

/** The metric is P plus this times its transpose. A row's price is taken to be the objective's unit over the row's. */
function columnsOf(standard: StandardForm): Sparse {
  const { A, losses, rowLosses, units } = atFullSize(standard);
  const columns = new SparseBuilder();
  let count = 0;
  function add(matrix: Sparse, curvature: Float64Array): void {
    forEachEntry(matrix, (i, j, value) => columns.add(j, count + i, value * Math.sqrt(curvature[i])));
    count += matrix.rows;
  }
  const price = units.row.map((unit) => units.objective / unit);
  add(
    A,
    price.map((own, i) => own / units.row[i]),
  );
  losses.forEach((group, k) =>
    add(
      group.A,
      group.weight.map((weight, i) => weight * bendOf(group, units.residual[k][i])),
    ),
  );
  rowLosses.forEach((group, k) =>
    add(
      group.A,
      group.weight.map((weight, i) => price[group.row[i]] * weight * bendOf(group, units.rowResidual[k][i])),
    ),
  );
  return columns.build(A.columns, count);
}

/** The metric's diagonal. */
export function curvatureOf(standard: StandardForm): Float64Array {
  const curvature = diagonal(standard.P);
  forEachEntry(columnsOf(standard), (j, _, value) => (curvature[j] += value ** 2));
  return curvature;
}

/** From 0, if a variable's coefficients are all of one size, to 1. With an intercept first, most of the change is centring. */
function unevenness(standard: StandardForm): Float64Array {
  const [least, most] = [filled(standard.c.length, Infinity), filled(standard.c.length, 0)];
  for (const A of [standard.A, factorsOf(standard).left, ...allLosses(standard).map((group) => group.A)]) {
    forEachEntry(A, (_, j, value) => {
      least[j] = Math.min(least[j], Math.abs(value));
      most[j] = Math.max(most[j], Math.abs(value));
    });
  }
  return most.map((own, j) => (own > 0 ? 1 - least[j] / own : 1));
}

/**
 * Each variable's direction in the metric; undefined if none is free. A base's coordinate changes, so it must be free.
 * The others keep theirs, and may lie in any set.
 */
export function variableVectors(standard: StandardForm): Vectors | undefined {
  const { variables, sets, userSize, firstSlack, model } = standard;
  // A consensus row belongs to one variable, which it must hold as it is.
  if (model.coupling === 'consensus') return undefined;
  const isFree = new Uint8Array(variables.length);
  for (const { set, at } of sets) {
    for (let k = 0; set.type === 'box' && k < set.size && at + k < userSize; k++)
      isFree[at + k] = Number(set.bounds.lower[k] === -Infinity && set.bounds.upper[k] === Infinity);
  }
  if (!isFree.includes(1)) return undefined;
  const isLeftOut = new Uint8Array(variables.length).fill(1, firstSlack);
  for (const { liveA = [] } of [standard, ...allLosses(standard)])
    for (const { column } of liveA) isLeftOut[column] = 1;
  let uneven: Float64Array | undefined;
  return {
    rows: columnsOf(standard),
    products: standard.P,
    roleOf: (j) => (isLeftOut[j] ? undefined : isFree[j] ? 'base' : 'other'),
    rankOf: (j) => (uneven ??= unevenness(standard))[j],
    agentOf: (j) => variables[j].agent,
    leastRemainder: LEAST_REMAINDER,
    leastCondition: LEAST_CONDITION,
  };
}
