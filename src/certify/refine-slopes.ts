import { addRow, forEachInRow, rowDot } from '../base/linalg/sparse.js';
import { clamp } from '../base/linalg/vector.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { projectedStep, type Stationarity } from './stationarity.js';

const SWEEPS = 30;

/**
 * At a kink any slope between the limits is valid, and the smoothed one magnifies a small error of x by 1/mu. So rows
 * on a kink get the slopes that best cancel the gradient, by accelerated projected descent; `kinkGap` charges for them.
 */
export function refineSlopes(standard: StandardForm, point: Stationarity, mu: number): void {
  const kinks = standard.losses.flatMap(({ loss, A, b, weight }, group) => {
    const rows = loss.kinked ? [...b.keys()].filter((i) => Math.abs(rowDot(A, i, point.x) - b[i]) <= 2 * mu) : [];
    return rows.length > 0 ? { A, weight, rows, slopes: point.slopes[group], limits: loss.slopeLimits } : [];
  });
  if (kinks.length === 0) return;
  const sharing = new Float64Array(point.x.length);
  for (const { A, rows } of kinks) for (const i of rows) forEachInRow(A, i, (j) => sharing[j]++);
  const stiffness = kinks.map(({ A, rows, weight }) => {
    const sums = new Float64Array(A.rows);
    for (const i of rows)
      forEachInRow(A, i, (j, value) => (sums[i] += weight[i] * value ** 2 * point.step[j] * sharing[j]));
    return sums;
  });
  const previous = kinks.map(({ slopes }) => slopes.slice());
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const move = projectedStep(standard, point);
    // The last sweep has no momentum, so that it ends within the limits.
    const momentum = sweep === SWEEPS - 1 ? 0 : sweep / (sweep + 3);
    kinks.forEach(({ A, rows, slopes, weight, limits }, k) => {
      for (const i of rows) {
        const next = clamp(slopes[i] - (rowDot(A, i, move) / stiffness[k][i] || 0), limits[0], limits[1]);
        const ahead = next + momentum * (next - previous[k][i]);
        addRow(A, i, weight[i] * (ahead - slopes[i]), point.reducedCost);
        slopes[i] = ahead;
        previous[k][i] = next;
      }
    });
  }
}
