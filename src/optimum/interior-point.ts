// A primal-dual interior-point method, from a start that need not be feasible.
import { largest } from '../base/linalg/vector.js';
import { activeAt, Residuals } from './conditions.js';
import type { NewtonSystem } from './newton.js';
import { boundsOf, emptyIterate, OBJECTIVE, type Bound, type Iterate, type Program } from './program.js';
import { Stepper } from './step.js';

export interface Ending extends Iterate {
  /** If not, this is the last iterate, which may show in which direction the program has no optimum. */
  readonly isOptimal: boolean;
  readonly active: Uint8Array;
}

const MOST_ITERATIONS = 120;
const ERROR = { accepted: 1e-8, sought: 1e-13 };
/** The iterations that may fail to halve the error, before and after it is accepted. */
const PATIENCE = { before: 25, after: 3 };
/** Once the residuals are down to `miss`, bold steps can swing between two bounds for ever. Only so many may fail. */
const BOLD = { miss: 1e-3, steps: 8 };
const START = { slack: 10, complementarity: 100 };
const RUNAWAY = 1e14;

/** The indices of the bounds at which a curve's argument ends. */
function domainBounds({ curves }: Program, bounds: readonly Bound[]): number[] {
  const isArgument = new Set(curves.filter(({ atom }) => atom.slopes !== 'line').map(({ at }) => at));
  return [...bounds.keys()].filter((k) => isArgument.has(bounds[k].at));
}

/**
 * A cone's slack and a curve's argument start inside their domains, and stay there. An inequality's multiplier starts at
 * its slack's price, and so stays positive.
 */
function startOf(
  program: Program,
  bounds: readonly Bound[],
  domains: readonly number[],
  complementarity: number,
): Iterate {
  const point = emptyIterate(program, bounds);
  const { z, y, slack, price } = point;
  z.set(program.near);
  for (const [row, at] of program.slackOf) [z[at], y[row]] = [START.slack, complementarity / START.slack];
  for (const { row, at } of program.cones) [z[at], y[row]] = [START.slack, complementarity / START.slack];
  bounds.forEach(({ at, sign, level }, k) => (slack[k] = Math.max(sign * (z[at] - level), START.slack)));
  for (const k of domains) slack[k] = z[bounds[k].at] = bounds[k].level + 1;
  slack.forEach((own, k) => (price[k] = complementarity / own));
  return point;
}

/** It gives up once the system's work passes `mostWork`. */
export function interiorPoint(program: Program, system: NewtonSystem, mostWork: number): Ending {
  const bounds = boundsOf(program);
  const domains = domainBounds(program, bounds);
  const [residuals, stepper] = [new Residuals(program, bounds), new Stepper(program, system, bounds)];
  let point = startOf(program, bounds, domains, START.complementarity);
  // A slope that has no bound, as that of 1/x, can outweigh the usual start's prices by far.
  if (domains.length > 0 || program.curves.some(({ row }) => row !== OBJECTIVE)) {
    point = startOf(program, bounds, domains, Math.max(START.complementarity, largest(residuals.at(point).dual)));
  }
  const best = { all: point.all.slice(), error: Infinity };
  let halved = { iteration: 0, error: Infinity };
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    // Near 0 the slope of x^1.2 leaves its tangent at every step. A price that outweighs the miss takes it up.
    if (domains.length > 0) residuals.at(point);
    for (const k of domains) {
      const miss = residuals.dual[bounds[k].at];
      if (Math.abs(miss) < point.price[k] / 2) point.price[k] += miss;
    }
    const { error } = residuals.at(point);
    if (error < best.error) {
      best.all.set(point.all);
      best.error = error;
    }
    if (error < halved.error / 2) halved = { iteration, error };
    const isStuck = iteration - halved.iteration > PATIENCE[best.error <= ERROR.accepted ? 'after' : 'before'];
    if (!(error > ERROR.sought) || isStuck || largest(point.price) > RUNAWAY) break;
    const isCautious = iteration - halved.iteration >= BOLD.steps && residuals.miss < BOLD.miss;
    if (!stepper.advance(point, residuals, isCautious, mostWork)) break;
  }
  const isOptimal = best.error <= ERROR.accepted;
  if (isOptimal) {
    point.all.set(best.all);
    // What is left of a bound's residual could put a variable just outside a function's domain.
    bounds.forEach(({ at, sign, level }, k) => {
      if (sign * (point.z[at] - level) <= 0) point.z[at] = level + sign * point.slack[k];
    });
  }
  return { ...point, isOptimal, active: activeAt(program, point) };
}
