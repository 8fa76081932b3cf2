// Mehrotra's predictor-corrector method, from a start that need not be feasible.
import { forEachEntry } from '../base/linalg/sparse.js';
import { dot, largest } from '../base/linalg/vector.js';
import type { NewtonSystem } from './newton.js';
import type { Program } from './program.js';

/** A point with its multipliers, or a step from one. */
export interface Iterate {
  readonly z: Float64Array;
  /** Of the rows. */
  readonly y: Float64Array;
  /** For each finite bound: the distance from it, and its multiplier. */
  readonly slack: Float64Array;
  readonly price: Float64Array;
}

export interface Ending extends Iterate {
  /** If not, this is the last iterate, which may show in which direction the program has no optimum. */
  readonly isOptimal: boolean;
}

/** sign * (z[at] - level) >= 0 */
interface Bound {
  readonly at: number;
  readonly sign: number;
  readonly level: number;
}

interface Residuals {
  readonly dual: Float64Array;
  readonly rows: Float64Array;
  readonly bounds: Float64Array;
  /** The largest of them all, each over the terms that it is made of. */
  readonly error: number;
}

const MOST_ITERATIONS = 120;
const ERROR = { accepted: 1e-8, sought: 1e-13 };
/** Against the tether, a bound pushes a flat direction by the mean complementarity. So that must fall further. */
const COMPLEMENTARITY_WEIGHT = 1e4;
/** The iterations that may fail to halve the error, before and after it is accepted. */
const PATIENCE = { before: 25, after: 3 };
const START = { slack: 10, complementarity: 100 };
/** The share of the way to a bound that a step takes. */
const STEP_SHARE = 0.995;
/** Terms that add up to less than this are judged as if they did. */
const LEAST_TERMS = 1e-4;
/** A curve's slope may leave its tangent by this share in one step. */
const CURVE_TRUST = 0.3;
const RUNAWAY = 1e14;
const LEAST_DIAGONAL = 1e-30;

function boundsOf({ lower, upper }: Program): Bound[] {
  const bounds: Bound[] = [];
  lower.forEach((level, at) => {
    if (level > -Infinity) bounds.push({ at, sign: 1, level });
    if (upper[at] < Infinity) bounds.push({ at, sign: -1, level: upper[at] });
  });
  return bounds;
}

function moved(from: Float64Array, step: Float64Array, length: number): Float64Array {
  return from.map((value, i) => value + length * step[i]);
}

function meanComplementarity({ slack, price }: Pick<Iterate, 'slack' | 'price'>): number {
  return dot(slack, price) / (slack.length || 1);
}

function residualsOf(program: Program, bounds: readonly Bound[], point: Iterate): Residuals {
  const { c, P, curves, A, Q, b, tether, near } = program;
  const { z, y, slack, price } = point;
  const [dual, dualTerms, rows, rowTerms] = [c.slice(), c.map(Math.abs), b.map((value) => -value), b.map(Math.abs)];
  function addDual(j: number, term: number): void {
    dual[j] += term;
    dualTerms[j] += Math.abs(term);
  }
  function addRow(i: number, j: number, term: number, slope: number): void {
    rows[i] += term;
    rowTerms[i] += Math.abs(term);
    addDual(j, slope * y[i]);
  }
  tether.forEach((weight, j) => addDual(j, weight * (z[j] - near[j])));
  forEachEntry(P, (i, j, value) => addDual(i, value * z[j]));
  for (const { at, atom, weight, unit } of curves) addDual(at, weight * unit * atom.slope(unit * z[at], 0));
  forEachEntry(A, (i, j, value) => addRow(i, j, value * z[j], value));
  forEachEntry(Q, (i, j, value) => addRow(i, j, (value * z[j] ** 2) / 2, value * z[j]));
  bounds.forEach(({ at, sign }, k) => addDual(at, -sign * price[k]));
  const misses = slack.map((own, k) => bounds[k].sign * (z[bounds[k].at] - bounds[k].level) - own);

  const error = Math.max(
    largest(dual.map((value, j) => value / (dualTerms[j] + LEAST_TERMS))),
    largest(rows.map((value, i) => value / (rowTerms[i] + LEAST_TERMS))),
    largest(misses.map((value, k) => value / (slack[k] + Math.abs(bounds[k].level) + LEAST_TERMS))),
    COMPLEMENTARITY_WEIGHT * meanComplementarity(point),
  );
  return { dual, rows, bounds: misses, error };
}

function hessianDiagonal({ curves, Q, tether }: Program, bounds: readonly Bound[], point: Iterate): Float64Array {
  const { z, y, slack, price } = point;
  const diagonal = tether.map((weight) => weight + LEAST_DIAGONAL);
  for (const { at, atom, weight, unit } of curves) diagonal[at] += weight * unit ** 2 * atom.curvature(unit * z[at], 0);
  forEachEntry(Q, (i, j, value) => (diagonal[j] += Math.max(y[i], 0) * value));
  bounds.forEach(({ at }, k) => (diagonal[at] += price[k] / slack[k]));
  return diagonal;
}

/** The step that clears the residuals, and takes each bound's slack times its price to `target`. */
function newtonStep(
  system: NewtonSystem,
  bounds: readonly Bound[],
  { z, y, slack, price }: Iterate,
  residuals: Residuals,
  target: Float64Array,
): Iterate {
  const right = new Float64Array(z.length + y.length);
  residuals.dual.forEach((value, j) => (right[j] = -value));
  residuals.rows.forEach((value, i) => (right[z.length + i] = -value));
  bounds.forEach(({ at, sign }, k) => {
    right[at] += sign * ((target[k] - price[k] * residuals.bounds[k]) / slack[k] - price[k]);
  });
  const step = system.solve(right);
  const slackStep = residuals.bounds.map((miss, k) => miss + bounds[k].sign * step[bounds[k].at]);
  return {
    z: step.subarray(0, z.length),
    y: step.subarray(z.length),
    slack: slackStep,
    price: price.map((own, k) => (target[k] - own * slackStep[k]) / slack[k] - own),
  };
}

/** How much of a step keeps the slacks and prices positive. */
function longestLength(point: Iterate, step: Iterate): number {
  let length = Infinity;
  for (const key of ['slack', 'price'] as const) {
    step[key].forEach((change, k) => change < 0 && (length = Math.min(length, -point[key][k] / change)));
  }
  return length;
}

/** Far from where it was taken, a curve's tangent would send Newton's method astray. */
function trustedLength({ curves }: Program, { z }: Iterate, step: Iterate, longest: number): number {
  let length = longest;
  for (const { at, atom, unit } of curves) {
    const [r, change] = [unit * z[at], unit * step.z[at]];
    const [slope, bend] = [atom.slope(r, 0), atom.curvature(r, 0)];
    const missAt = (share: number): number => atom.slope(r + share * change, 0) - slope - bend * share * change;
    while (length > 0 && !(Math.abs(missAt(length)) <= CURVE_TRUST * Math.max(Math.abs(slope), 1))) length *= 0.7;
  }
  return length;
}

function nextIterate(
  program: Program,
  system: NewtonSystem,
  bounds: readonly Bound[],
  point: Iterate,
  residuals: Residuals,
): Iterate {
  const along = (step: Iterate, length: number): Iterate => ({
    z: moved(point.z, step.z, length),
    y: moved(point.y, step.y, length),
    slack: moved(point.slack, step.slack, length),
    price: moved(point.price, step.price, length),
  });
  const stepTo = (target: Float64Array): Iterate => newtonStep(system, bounds, point, residuals, target);
  const mean = meanComplementarity(point);
  const predictor = stepTo(new Float64Array(bounds.length));
  const reach = Math.min(longestLength(point, predictor), 1);
  const centre = mean * Math.min((meanComplementarity(along(predictor, reach)) / mean) ** 3, 1);
  // After a short predictor, its full second-order term would overshoot.
  const step = stepTo(predictor.slack.map((change, k) => centre - reach * change * predictor.price[k]));
  return along(step, trustedLength(program, point, step, Math.min(STEP_SHARE * longestLength(point, step), 1)));
}

/** It gives up once the system's work passes `mostWork`. */
export function interiorPoint(program: Program, system: NewtonSystem, mostWork: number): Ending {
  const bounds = boundsOf(program);
  const z = program.near.slice();
  const slack = Float64Array.from(bounds, ({ at, sign, level }) => Math.max(sign * (z[at] - level), START.slack));
  const price = slack.map((own) => START.complementarity / own);
  let point: Iterate = { z, y: new Float64Array(program.b.length), slack, price };
  let best = { point, error: Infinity };
  let halved = { iteration: 0, error: Infinity };
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const residuals = residualsOf(program, bounds, point);
    const { error } = residuals;
    if (error < best.error) best = { point, error };
    if (error < halved.error / 2) halved = { iteration, error };
    const isStuck = iteration - halved.iteration > PATIENCE[best.error <= ERROR.accepted ? 'after' : 'before'];
    if (!(error > ERROR.sought) || isStuck || largest(point.price) > RUNAWAY) break;
    if (!system.factorise(program, point.z, hessianDiagonal(program, bounds, point), mostWork)) break;
    point = nextIterate(program, system, bounds, point, residuals);
  }
  return best.error <= ERROR.accepted ? { ...best.point, isOptimal: true } : { ...point, isOptimal: false };
}
