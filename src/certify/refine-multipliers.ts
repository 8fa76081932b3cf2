import { addRow, forEachInRow, rowDot, type Sparse } from '../base/linalg/sparse.js';
import { clamp } from '../base/linalg/vector.js';
import { poolResources } from '../reduce/residuals.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { projectedStep, type Stationarity } from './stationarity.js';

/** Numbers that the certificate is free to choose: entry i adds `weight(i)` times row i of A to the gradient. */
interface Freedom {
  readonly A: Sparse;
  readonly rows: readonly number[];
  readonly values: Float64Array;
  readonly weight: (i: number) => number;
  readonly limits: readonly [number, number];
  /** Joins the rows that share one value. */
  readonly pool: (perRow: Float64Array) => Float64Array;
}

const SWEEPS = { slopes: 30, multipliers: 120 };

function kinkFreedoms(standard: StandardForm, { x, slopes }: Stationarity, widths: readonly Float64Array[]): Freedom[] {
  return standard.losses.flatMap(({ loss, A, b, weight }, group) => {
    const rows = loss.kinked
      ? [...b.keys()].filter((i) => Math.abs(rowDot(A, i, x) - b[i]) <= 2 * widths[group][i])
      : [];
    if (rows.length === 0) return [];
    return { A, rows, values: slopes[group], weight: (i) => weight[i], limits: loss.slopeLimits, pool: (own) => own };
  });
}

function multiplierFreedom(standard: StandardForm, lambda: Float64Array): Freedom {
  const pool = (perRow: Float64Array): Float64Array => poolResources(standard, perRow);
  return {
    A: standard.A,
    rows: [...lambda.keys()].slice(0, standard.equalityRows),
    values: lambda,
    weight: () => 1,
    limits: [-Infinity, Infinity],
    pool,
  };
}

/**
 * At a kink any slope between the limits is valid, and the smoothed one magnifies a small error of x by 1/mu. So rows
 * on a kink get the slopes that best cancel the gradient, by accelerated projected descent; `kinkGap` charges for them.
 * If `lambda` is given it is adjusted too: kinks leave multipliers nearly free, and they creep long after x has settled.
 */
export function refineMultipliers(
  standard: StandardForm,
  point: Stationarity,
  widths: readonly Float64Array[],
  lambda?: Float64Array,
): void {
  const freedoms = kinkFreedoms(standard, point, widths);
  if (freedoms.length === 0) return;
  if (lambda) freedoms.push(multiplierFreedom(standard, lambda));
  const sharing = new Float64Array(point.x.length);
  for (const { A, rows } of freedoms) for (const i of rows) forEachInRow(A, i, (j) => sharing[j]++);
  const stiffness = freedoms.map(({ A, rows, weight, pool }) => {
    const sums = new Float64Array(A.rows);
    for (const i of rows)
      forEachInRow(A, i, (j, value) => (sums[i] += weight(i) * value ** 2 * point.step[j] * sharing[j]));
    return pool(sums);
  });

  const previous = freedoms.map(({ values }) => values.slice());
  const sweeps = lambda ? SWEEPS.multipliers : SWEEPS.slopes;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const move = projectedStep(standard, point);
    // The last sweep has no momentum, so that it ends within the limits.
    const momentum = sweep === sweeps - 1 ? 0 : sweep / (sweep + 3);
    freedoms.forEach(({ A, rows, values, weight, limits, pool }, f) => {
      const own = new Float64Array(A.rows);
      for (const i of rows) own[i] = rowDot(A, i, move);
      const pull = pool(own);
      for (const i of rows) {
        const next = clamp(values[i] - (pull[i] / stiffness[f][i] || 0), limits[0], limits[1]);
        const ahead = next + momentum * (next - previous[f][i]);
        addRow(A, i, weight(i) * (ahead - values[i]), point.reducedCost);
        values[i] = ahead;
        previous[f][i] = next;
      }
    });
  }
}
