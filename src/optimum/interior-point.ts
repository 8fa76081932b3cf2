// A primal-dual interior-point method, from a start that need not be feasible.
import { largest } from '../base/linalg/vector.js';
import { activeAt, Residuals } from './conditions.js';
import type { NewtonSystem } from './newton.js';
import { boundsOf, emptyIterate, type Bound, type Iterate, type Program } from './program.js';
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

/** The second attempt starts with this many times the complementarity. */
const SECOND_START = 1e3;

/** A program's bounds, and which of them its curves bear on. */
interface Layout {
  readonly bounds: readonly Bound[];
  /** Those at which a curve's argument ends. */
  readonly domains: readonly number[];
  /** Each row that has curves, with the bound of its slack. */
  readonly curvedRows: readonly (readonly [row: number, bound: number])[];
  readonly isCurved: boolean;
}

function layoutOf(program: Program): Layout {
  const { curves, slackOf } = program;
  const bounds = boundsOf(program);
  const boundOf = new Map(curves.length > 0 ? bounds.map(({ at }, k) => [at, k]) : []);
  const domains = curves.flatMap(({ at, atom }) => (atom.slopes === 'line' ? [] : (boundOf.get(at) ?? [])));
  const rows = new Set(curves.map(({ row }) => row));
  const curvedRows = [...slackOf]
    .filter(([row]) => rows.has(row))
    .map(([row, at]) => [row, boundOf.get(at) as number] as const);
  return { bounds, domains, curvedRows, isCurved: domains.length + curvedRows.length > 0 };
}

/**
 * A cone's slack and a curve's argument start inside their domains, and stay there. An inequality's multiplier starts at
 * its slack's price, and so stays positive.
 */
function startOf(program: Program, { bounds, domains }: Layout, complementarity: number): Iterate {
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

/**
 * What a curve's tangent missed in the last step is taken up by a price or a slack that outweighs it. Near 0 the slope of
 * x^1.2 leaves its tangent at every step, and so do the summands of a row that does not hold them in place.
 */
function takeUpMisses({ z, slack, price }: Iterate, { dual, rows }: Residuals, layout: Layout): void {
  for (const k of layout.domains) {
    const miss = dual[layout.bounds[k].at];
    if (Math.abs(miss) < price[k] / 2) price[k] += miss;
  }
  for (const [row, k] of layout.curvedRows) {
    if (Math.abs(rows[row]) < slack[k] / 2) z[layout.bounds[k].at] = slack[k] -= rows[row];
  }
}

/** One attempt from one start. If `isCautious`, all its steps are. */
function descend(
  program: Program,
  system: NewtonSystem,
  layout: Layout,
  point: Iterate,
  isCautious: boolean,
  mostWork: number,
): Ending {
  const { bounds } = layout;
  const [residuals, stepper] = [new Residuals(program, bounds), new Stepper(program, system, bounds)];
  const best = { all: point.all.slice(), error: Infinity };
  let halved = { iteration: 0, error: Infinity };
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    if (layout.isCurved && iteration > 0) takeUpMisses(point, residuals.at(point), layout);
    const { error } = residuals.at(point);
    if (error < best.error) {
      best.all.set(point.all);
      best.error = error;
    }
    if (error < halved.error / 2) halved = { iteration, error };
    const isStuck = iteration - halved.iteration > PATIENCE[best.error <= ERROR.accepted ? 'after' : 'before'];
    if (!(error > ERROR.sought) || isStuck || largest(point.price) > RUNAWAY) break;
    const isSwinging = iteration - halved.iteration >= BOLD.steps && residuals.miss < BOLD.miss;
    if (!stepper.advance(point, residuals, isCautious || isSwinging, mostWork)) break;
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

/** It gives up once the system's work passes `mostWork`. */
export function interiorPoint(program: Program, system: NewtonSystem, mostWork: number): Ending {
  const layout = layoutOf(program);
  const attempt = (complementarity: number, isCautious: boolean): Ending =>
    descend(program, system, layout, startOf(program, layout, complementarity), isCautious, mostWork);
  if (!layout.isCurved && program.cones.length === 0) return attempt(START.complementarity, false);

  // A slope that has no bound, as that of 1/x, can outweigh the usual start's prices by far.
  const { dual } = new Residuals(program, layout.bounds).at(startOf(program, layout, START.complementarity));
  const complementarity = Math.max(START.complementarity, layout.isCurved ? largest(dual) : 0);
  const first = attempt(complementarity, false);
  // Bold steps along curves can leave the residuals behind. Prices that run away mean that no point is feasible.
  if (first.isOptimal || largest(first.price) > RUNAWAY) return first;
  const second = attempt(SECOND_START * complementarity, true);
  return second.isOptimal ? second : first;
}
