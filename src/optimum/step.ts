// One step of Mehrotra's predictor-corrector method.
import { clamp } from '../base/linalg/vector.js';
import { meanComplementarity, type Residuals } from './conditions.js';
import { centrality, ConeScaling, lengthInCone } from './cones.js';
import { addCurvature, addSecondOrder, trustedLength } from './curves.js';
import type { NewtonSystem } from './newton.js';
import { along, coneParts, emptyIterate, type Bound, type Iterate, type Program } from './program.js';

/** The share of the way to a bound that a step takes. */
const STEP_SHARE = 0.995;
/** A cautious step aims at no less than this share of the complementarity, and stays further from the bounds. */
const CAUTIOUS = { centre: 0.3, share: 0.9 };
const LEAST_DIAGONAL = 1e-30;
/** A step leaves a cone at least this centrality, or this share of what it had. */
const CENTRALITY = { least: 0.5, kept: 0.9 };

/** It keeps its vectors from step to step: for a small program, making them would take most of the time. */
export class Stepper {
  private readonly predictor: Iterate;
  private readonly step: Iterate;
  private readonly trial: Iterate;
  /** For each bound's slack times its price. */
  private readonly target: Float64Array;
  private readonly diagonal: Float64Array;

  constructor(
    private readonly program: Program,
    private readonly system: NewtonSystem,
    private readonly bounds: readonly Bound[],
  ) {
    [this.predictor, this.step, this.trial] = [0, 1, 2].map(() => emptyIterate(program, bounds));
    [this.target, this.diagonal] = [new Float64Array(bounds.length), new Float64Array(program.c.length)];
  }

  /** Moves the point in place. False if the system cannot be factorised, or if its work passes `mostWork`. */
  advance(point: Iterate, residuals: Residuals, isCautious: boolean, mostWork: number): boolean {
    const { program, predictor, step, trial, target } = this;
    const { floors } = residuals;
    const scalings = program.cones.map((cone) => new ConeScaling(...coneParts(cone, point)));
    if (!this.system.factorise(program, point.z, this.hessianDiagonal(point), scalings, mostWork)) return false;

    target.fill(0);
    this.solve(
      point,
      residuals,
      scalings.map((scaling, k) => scaling.right(floors[k])),
      predictor,
    );
    const reach = Math.min(this.longestLength(point, predictor), 1);
    const mean = meanComplementarity(program, point, floors);
    const predicted = meanComplementarity(program, along(point, predictor, reach, trial), floors);
    const centre = mean && mean * clamp((predicted / mean) ** 3, isCautious ? CAUTIOUS.centre : 0, 1);

    // After a short predictor, its full second-order term would overshoot. A cone at its floor only needs centring.
    const share = isCautious ? 0 : reach;
    for (let k = 0; k < target.length; k++) target[k] = centre - share * predictor.slack[k] * predictor.price[k];
    const ofCones = scalings.map((scaling, k) =>
      scaling.right(Math.max(centre, floors[k]), coneParts(program.cones[k], predictor), mean > floors[k] ? share : 0),
    );
    addSecondOrder(program, point, residuals, predictor, share);
    this.solve(point, residuals, ofCones, step);
    const longest = Math.min((isCautious ? CAUTIOUS.share : STEP_SHARE) * this.longestLength(point, step), 1);
    along(point, step, this.centredLength(point, trustedLength(program, point, step, longest, mean)), point);
    return true;
  }

  private hessianDiagonal(point: Iterate): Float64Array {
    const { program, bounds, diagonal } = this;
    for (let j = 0; j < diagonal.length; j++) diagonal[j] = program.tether[j] + LEAST_DIAGONAL;
    addCurvature(program, point, diagonal);
    for (let k = 0; k < bounds.length; k++) diagonal[bounds[k].at] += point.price[k] / point.slack[k];
    return diagonal;
  }

  /** The Newton step that clears the residuals, and takes each bound's slack times its price to its target. */
  private solve({ slack, price }: Iterate, residuals: Residuals, ofCones: readonly Float64Array[], out: Iterate): void {
    const { bounds, target } = this;
    const { z, y } = out;
    for (let j = 0; j < z.length; j++) z[j] = -residuals.dual[j];
    for (let i = 0; i < y.length; i++) y[i] = -residuals.rows[i];
    for (let k = 0; k < bounds.length; k++) {
      z[bounds[k].at] += bounds[k].sign * ((target[k] - price[k] * residuals.bounds[k]) / slack[k] - price[k]);
    }
    this.program.cones.forEach(({ at }, k) => z.set(ofCones[k], at));
    this.system.solve(out.all.subarray(0, z.length + y.length));
    for (let k = 0; k < bounds.length; k++) {
      out.slack[k] = residuals.bounds[k] + bounds[k].sign * z[bounds[k].at];
      out.price[k] = (target[k] - price[k] * out.slack[k]) / slack[k] - price[k];
    }
  }

  /** From close to a cone's side, and out of line with its price, no later step would get far. */
  private centredLength(point: Iterate, longest: number): number {
    const { program, step, trial } = this;
    const least = program.cones.map((cone) =>
      Math.min(CENTRALITY.least, CENTRALITY.kept * centrality(...coneParts(cone, point))),
    );
    for (let length = longest; ; length *= CENTRALITY.kept) {
      if (least.length > 0) along(point, step, length, trial);
      if (!program.cones.some((cone, k) => centrality(...coneParts(cone, trial)) < least[k])) return length;
    }
  }

  /** How much of a step keeps the slacks and prices positive, or in their cones. */
  private longestLength(point: Iterate, step: Iterate): number {
    let length = Infinity;
    for (let k = point.z.length + point.y.length; k < point.all.length; k++) {
      if (step.all[k] < 0) length = Math.min(length, -point.all[k] / step.all[k]);
    }
    for (const cone of this.program.cones) {
      const [from, by] = [coneParts(cone, point), coneParts(cone, step)];
      length = Math.min(length, lengthInCone(from[0], by[0]), lengthInCone(from[1], by[1]));
    }
    return length;
  }
}
