import { minimise } from '../base/linalg/minimise.js';
import { multiplyTransposed } from '../base/linalg/sparse.js';
import { clamp, dot, largest } from '../base/linalg/vector.js';
import { smoothingAt, type Dynamics } from '../dynamics/dynamics.js';
import { evaluationCost, gradient } from '../dynamics/equations.js';
import { minimisedValue } from '../reduce/objective.js';
import { linearised, withBestSlack } from '../reduce/one-sided.js';
import { rowResiduals } from '../reduce/residuals.js';
import type { StandardForm } from '../reduce/standard-form.js';
import type { Certificate } from './certificate.js';
import { Infeasibility } from './infeasibility.js';

/** The prices of a violation, in turn. Each search starts where the last ended. */
const PENALTIES = [1e2, 1e4, 1e6, 1e8];
/** A weak pull back to the sample, which keeps the search from going so far that rounding would decide. */
const TETHER = 1e-12;
/** In sizes of the variables. */
const REACH = 1e9;
/** A point outside the constraints is charged this many times its penalty, which is five times what it gains. */
const CAUTION = 10;
/** A search that ends on a smaller relative slope has found a minimum. */
const LEVEL = 1e-6;
/** Slopes below this many times the penalty are noise. */
const ROUNDING = 1e-15;

/** How often a search may evaluate a gradient. */
export function searchEvaluations(standard: StandardForm): number {
  return clamp(2e7 / evaluationCost(standard), 30, Math.min(200 + 30 * standard.variables.length, 2000));
}

/**
 * Small residuals can hide a distant optimum: down a nearly flat valley, or where nearly parallel constraints meet.
 * So a numerical search sets out from a sample that looks optimal. This is the relative error in the objective that it
 * exposes. The point that it finds is never reported.
 */
export function searchBetterPoint(
  standard: StandardForm,
  dynamics: Dynamics,
  t: number,
  sample: Float64Array,
  { lambda, reducedCost, size: ownSize, objectiveSize }: Certificate,
): number {
  const x = sample.subarray(0, ownSize.length);
  const infeasibility = new Infeasibility(standard, ownSize, x);
  const { size, rowSize } = infeasibility;
  const pull = multiplyTransposed(linearised(standard, x).A, lambda);
  const scale = Math.max(
    Math.min(objectiveSize, standard.units.objective),
    largest(size.map((one, j) => one * (Math.abs(pull[j]) + Math.abs(reducedCost[j])))),
  );
  const mu = smoothingAt(dynamics, t);
  const hasOneSided = standard.equalityRows < lambda.length;

  let move: Float64Array = new Float64Array(x.length);
  let [excess, shortfall] = [0, 0];
  for (const penalty of PENALTIES) {
    // Each one-sided row has the slack that suits it best, as if that were one more variable of the search.
    const give = rowSize.map((own) => own ** 2 / (penalty * scale));
    const residualAt = (point: Float64Array): Float64Array =>
      withBestSlack(standard, rowResiduals(standard, point), lambda, give);
    const slopeAt = (trial: Float64Array): Float64Array => {
      const point = infeasibility.moved(x, trial);
      const slope = new Float64Array(x.length);
      gradient(standard, point, mu, slope);
      const push = infeasibility.at(point, residualAt(point)).gradient;
      const ownPull = hasOneSided ? multiplyTransposed(linearised(standard, point).A, lambda) : pull;
      for (let j = 0; j < x.length; j++) {
        slope[j] = size[j] * ((slope[j] + ownPull[j]) / scale + penalty * push[j]) + TETHER * trial[j];
      }
      return slope;
    };
    const found = minimise(slopeAt, move, searchEvaluations(standard), REACH, ROUNDING * penalty);
    const point = infeasibility.moved(x, found.point);
    // A kink is in the objective already.
    const residual = residualAt(point).fill(0, standard.kinks?.at ?? lambda.length);
    const rise = minimisedValue(standard, point) + dot(lambda, residual) - minimisedValue(standard, x);
    excess = -rise - CAUTION * penalty * scale * infeasibility.at(point, residual).value;
    // Only a minimum bounds the optimum from below.
    if (largest(found.gradient) < LEVEL) shortfall = rise;
    move = found.point;
  }
  return Math.max(0, excess || 0, shortfall || 0) / objectiveSize;
}
