// The plots need x* and lambda* far more exactly than any circuit finds them, and from a method that is not under test.
import { pause, pauseIsDue, type RunControl } from '../../sim/control.js';
import { SimulatorError } from '../../sim/errors.js';
import { addRow, forEachInRow, rowDot, type Sparse } from '../base/linalg/sparse.js';
import { clamp, largest } from '../base/linalg/vector.js';
import { layoutOf } from '../dynamics/state.js';
import type { StandardForm } from '../reduce/standard-form.js';

/** The largest violation of an optimality condition that is accepted. */
export const OPTIMUM_TOLERANCE = 1e-11;
const ITERATIONS_PER_ROUND = 500;
const MOST_ROUNDS = 2000;

/** An upper bound on the largest eigenvalue of the sum of the M' diag(weight) M, from absolute row sums. */
function gramBound(size: number, parts: readonly (readonly [Sparse, (row: number) => number])[]): number {
  const sums = new Float64Array(size);
  for (const [M, weight] of parts) {
    for (let i = 0; i < M.rows; i++) {
      let length = 0;
      forEachInRow(M, i, (_, value) => (length += Math.abs(value)));
      forEachInRow(M, i, (j, value) => (sums[j] += weight(i) * length * Math.abs(value)));
    }
  }
  return largest(sums);
}

/**
 * One step of the Condat-Vu primal-dual method on a point (x, lambda, y, each kink's slope), with nothing smoothed.
 * It returns how far the point was from meeting the optimality conditions.
 */
function splittingStep(standard: StandardForm): (point: Float64Array) => number {
  const { A, b, c, L, P, sets, losses } = standard;
  const { lambda, y, sampled } = layoutOf(standard);
  const kinks = losses.filter(({ loss }) => loss.kinked);
  const curved = losses.filter(({ loss }) => !loss.kinked);
  const matrices = [A, ...kinks.map((group) => group.A)];
  const norm =
    Math.sqrt(
      gramBound(
        lambda,
        matrices.map((M) => [M, () => 1]),
      ) + gramBound(L.rows, [[L, () => 1]]),
    ) || 1;
  const curvature =
    Math.sqrt(gramBound(lambda, [[P, () => 1]])) +
    gramBound(
      lambda,
      curved.map((group) => [group.A, (i) => group.weight[i] * group.loss.curvature(0, 0)]),
    );
  const [primalStep, dualStep] = [0.95 / (norm + curvature), 1 / norm];
  const [force, next, ahead] = [0, 1, 2].map(() => new Float64Array(sampled));

  return (point) => {
    let [error, slope] = [0, sampled];
    const move = (index: number, to: number, step: number): void => {
      error = Math.max(error, Math.abs(to - point[index]) / step);
      point[index] = to;
    };
    for (let j = 0; j < lambda; j++) force[j] = c[j] + rowDot(P, j, point);
    for (const { loss, A: M, b: levels, weight } of losses) {
      for (let i = 0; i < M.rows; i++) {
        addRow(M, i, loss.kinked ? point[slope++] : weight[i] * loss.slope(rowDot(M, i, point) - levels[i], 0), force);
      }
    }
    for (let i = 0; i < b.length; i++) addRow(A, i, point[lambda + i], force);
    for (let i = 0; i < L.rows; i++) force[y + i] = rowDot(L, i, point, lambda);
    for (let j = 0; j < sampled; j++) next[j] = point[j] - primalStep * force[j];
    for (const { set, at } of sets) set.project(next, next, at);
    for (let j = 0; j < sampled; j++) {
      ahead[j] = 2 * next[j] - point[j];
      move(j, next[j], primalStep);
    }
    for (let i = 0; i < b.length; i++) {
      const residual = rowDot(A, i, ahead) - b[i] + (i < L.rows ? rowDot(L, i, ahead, y) : 0);
      move(lambda + i, point[lambda + i] + dualStep * residual, dualStep);
    }
    slope = sampled;
    for (const { loss, A: M, b: levels, weight } of kinks) {
      for (let i = 0; i < M.rows; i++, slope++) {
        const free = point[slope] + dualStep * (rowDot(M, i, ahead) - levels[i]);
        move(slope, clamp(free, weight[i] * loss.slopeLimits[0], weight[i] * loss.slopeLimits[1]), dualStep);
      }
    }
    return error;
  };
}

/** The optimum as a sample: x, lambda and y. The losses must be most curved at 0, which rules out `exp`. */
export async function exactOptimum(standard: StandardForm, control?: RunControl): Promise<Float64Array> {
  const { sampled } = layoutOf(standard);
  const step = splittingStep(standard);
  let point = new Float64Array(
    standard.losses.reduce((size, { loss, b }) => size + (loss.kinked ? b.length : 0), sampled),
  );
  point.set(standard.start);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const mean = new Float64Array(point.length);
    for (let k = 0; k < ITERATIONS_PER_ROUND; k++) {
      if (step(point) < OPTIMUM_TOLERANCE) return point.slice(0, sampled);
      for (let j = 0; j < mean.length; j++) mean[j] += point[j] / ITERATIONS_PER_ROUND;
    }
    // On a linear programme the iterates circle the optimum, and their mean is nearer to it.
    if (step(mean) < step(point)) point = mean;
    if (pauseIsDue(control)) await pause(control, round);
  }
  throw new SimulatorError(`the optimum of ${standard.model.name} was not found to within ${OPTIMUM_TOLERANCE}`);
}
