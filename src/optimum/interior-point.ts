// Mehrotra's predictor-corrector method, from a start that need not be feasible.
import { largest } from '../base/linalg/vector.js';
import { activeAt, meanComplementarity, residualsOf, type Residuals } from './conditions.js';
import { centrality, ConeScaling, lengthInCone } from './cones.js';
import { addCurvature, trustedLength, withSecondOrder } from './curves.js';
import type { NewtonSystem } from './newton.js';
import { boundsOf, coneParts, OBJECTIVE, type Bound, type Iterate, type Program } from './program.js';

export interface Ending extends Iterate {
  /** If not, this is the last iterate, which may show in which direction the program has no optimum. */
  readonly isOptimal: boolean;
  readonly active: Uint8Array;
}

const MOST_ITERATIONS = 120;
const ERROR = { accepted: 1e-8, sought: 1e-13 };
/** The iterations that may fail to halve the error, before and after it is accepted. */
const PATIENCE = { before: 25, after: 3 };
const START = { slack: 10, complementarity: 100 };
/** The share of the way to a bound that a step takes. */
const STEP_SHARE = 0.995;
const RUNAWAY = 1e14;
const LEAST_DIAGONAL = 1e-30;
/** A step leaves a cone at least this centrality, or this share of what it had. */
const CENTRALITY = { least: 0.5, kept: 0.9 };

function moved(from: Float64Array, step: Float64Array, length: number): Float64Array {
  return from.map((value, i) => value + length * step[i]);
}

function along(point: Iterate, step: Iterate, length: number): Iterate {
  return {
    z: moved(point.z, step.z, length),
    y: moved(point.y, step.y, length),
    slack: moved(point.slack, step.slack, length),
    price: moved(point.price, step.price, length),
  };
}

class Method {
  private readonly bounds: readonly Bound[];
  /** The arguments of curves that end at 0. */
  private readonly confined: ReadonlySet<number>;

  constructor(
    private readonly program: Program,
    private readonly system: NewtonSystem,
  ) {
    this.bounds = boundsOf(program);
    this.confined = new Set(program.curves.map(({ at }) => at).filter((at) => program.lower[at] === 0));
  }

  run(mostWork: number): Ending {
    const { program, system, bounds } = this;
    let point = this.start(START.complementarity);
    // A slope that has no bound, as that of 1/x, can outweigh the usual start's prices by far.
    if (this.confined.size > 0 || program.curves.some(({ row }) => row !== OBJECTIVE)) {
      point = this.start(Math.max(START.complementarity, largest(residualsOf(program, bounds, point).dual)));
    }
    let best = { point, error: Infinity };
    let halved = { iteration: 0, error: Infinity };
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.settlePrices(point);
      const residuals = residualsOf(program, bounds, point);
      const { error } = residuals;
      if (error < best.error) best = { point, error };
      if (error < halved.error / 2) halved = { iteration, error };
      const isStuck = iteration - halved.iteration > PATIENCE[best.error <= ERROR.accepted ? 'after' : 'before'];
      if (!(error > ERROR.sought) || isStuck || largest(point.price) > RUNAWAY) break;
      const scalings = program.cones.map((cone) => new ConeScaling(...coneParts(cone, point)));
      if (!system.factorise(program, point.z, this.hessianDiagonal(point), scalings, mostWork)) break;
      point = this.next(point, residuals, scalings);
    }
    const isOptimal = best.error <= ERROR.accepted;
    if (isOptimal) point = this.insideBounds(best.point);
    return { ...point, isOptimal, active: activeAt(program, point) };
  }

  /**
   * A cone's slack and a curve's argument start inside their domains, and stay there. An inequality's multiplier starts at
   * its slack's price, and so stays positive.
   */
  private start(complementarity: number): Iterate {
    const { cones, slackOf, near, b } = this.program;
    const [z, y] = [near.slice(), new Float64Array(b.length)];
    const { confined } = this;
    for (const at of confined) z[at] = 1;
    for (const at of slackOf.values()) z[at] = START.slack;
    for (const row of slackOf.keys()) y[row] = complementarity / START.slack;
    for (const { row, at } of cones) [z[at], y[row]] = [START.slack, complementarity / START.slack];
    const slack = Float64Array.from(this.bounds, ({ at, sign, level }) =>
      confined.has(at) ? z[at] : Math.max(sign * (z[at] - level), START.slack),
    );
    return { z, y, slack, price: slack.map((own) => complementarity / own) };
  }

  /** Near 0 the slope of x^1.2 leaves its tangent at every step. Where the bound's price outweighs that, it takes it up. */
  private settlePrices(point: Iterate): void {
    if (this.confined.size === 0) return;
    const { dual } = residualsOf(this.program, this.bounds, point);
    this.bounds.forEach(({ at }, k) => {
      if (this.confined.has(at) && Math.abs(dual[at]) < point.price[k] / 2) point.price[k] += dual[at];
    });
  }

  /** What is left of a bound's residual could put a variable just outside a function's domain. */
  private insideBounds(point: Iterate): Iterate {
    const z = point.z.slice();
    this.bounds.forEach(({ at, sign, level }, k) => {
      if (sign * (z[at] - level) <= 0) z[at] = level + sign * point.slack[k];
    });
    return { ...point, z };
  }

  private hessianDiagonal(point: Iterate): Float64Array {
    const diagonal = this.program.tether.map((weight) => weight + LEAST_DIAGONAL);
    addCurvature(this.program, point, diagonal);
    this.bounds.forEach(({ at }, k) => (diagonal[at] += point.price[k] / point.slack[k]));
    return diagonal;
  }

  private next(point: Iterate, residuals: Residuals, scalings: readonly ConeScaling[]): Iterate {
    const { program } = this;
    const floors = residuals.floors;
    const mean = meanComplementarity(program, point, floors);
    const predictor = this.newtonStep(
      point,
      residuals,
      new Float64Array(this.bounds.length),
      scalings.map((scaling, k) => scaling.right(floors[k])),
    );
    const reach = Math.min(this.longestLength(point, predictor), 1);
    const centre =
      mean && mean * Math.min((meanComplementarity(program, along(point, predictor, reach), floors) / mean) ** 3, 1);
    // After a short predictor, its full second-order term would overshoot. A cone at its floor only needs centring.
    const step = this.newtonStep(
      point,
      withSecondOrder(program, point, residuals, predictor, reach),
      predictor.slack.map((change, k) => centre - reach * change * predictor.price[k]),
      scalings.map((scaling, k) =>
        scaling.right(
          Math.max(centre, floors[k]),
          coneParts(program.cones[k], predictor),
          mean > floors[k] ? reach : 0,
        ),
      ),
    );
    const longest = Math.min(STEP_SHARE * this.longestLength(point, step), 1);
    const length = this.centredLength(point, step, trustedLength(program, point, step, longest, mean));
    return along(point, step, length);
  }

  /** The step that clears the residuals, and takes each bound's slack times its price to `target`. */
  private newtonStep(
    { z, y, slack, price }: Iterate,
    residuals: Residuals,
    target: Float64Array,
    ofCones: readonly Float64Array[],
  ): Iterate {
    const { bounds } = this;
    const right = new Float64Array(z.length + y.length);
    residuals.dual.forEach((value, j) => (right[j] = -value));
    residuals.rows.forEach((value, i) => (right[z.length + i] = -value));
    bounds.forEach(({ at, sign }, k) => {
      right[at] += sign * ((target[k] - price[k] * residuals.bounds[k]) / slack[k] - price[k]);
    });
    this.program.cones.forEach(({ at }, k) => right.set(ofCones[k], at));
    const step = this.system.solve(right);
    const slackStep = residuals.bounds.map((miss, k) => miss + bounds[k].sign * step[bounds[k].at]);
    return {
      z: step.subarray(0, z.length),
      y: step.subarray(z.length),
      slack: slackStep,
      price: price.map((own, k) => (target[k] - own * slackStep[k]) / slack[k] - own),
    };
  }

  /** From close to a cone's side, and out of line with its price, no later step would get far. */
  private centredLength(point: Iterate, step: Iterate, longest: number): number {
    let length = longest;
    for (const cone of this.program.cones) {
      const [from, by] = [coneParts(cone, point), coneParts(cone, step)];
      const least = Math.min(CENTRALITY.least, CENTRALITY.kept * centrality(...from));
      while (centrality(moved(from[0], by[0], length), moved(from[1], by[1], length)) < least)
        length *= CENTRALITY.kept;
    }
    return length;
  }

  /** How much of a step keeps the slacks and prices positive, or in their cones. */
  private longestLength(point: Iterate, step: Iterate): number {
    let length = Infinity;
    for (const key of ['slack', 'price'] as const) {
      step[key].forEach((change, k) => change < 0 && (length = Math.min(length, -point[key][k] / change)));
    }
    for (const cone of this.program.cones) {
      const [from, by] = [coneParts(cone, point), coneParts(cone, step)];
      length = Math.min(length, lengthInCone(from[0], by[0]), lengthInCone(from[1], by[1]));
    }
    return length;
  }
}

/** It gives up once the system's work passes `mostWork`. */
export function interiorPoint(program: Program, system: NewtonSystem, mostWork: number): Ending {
  return new Method(program, system).run(mostWork);
}
