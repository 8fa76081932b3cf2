// What a program's curves add to a Newton step, and how much of the step their tangents can be trusted for.
import type { Residuals } from './conditions.js';
import { OBJECTIVE, type Curve, type Iterate, type Program } from './program.js';

/** A curve's slope may leave its tangent by this share in one step. */
const CURVE_TRUST = 0.3;
const SHORTENING = 0.7;

/** A curve's weight in the Lagrangian. */
function pricedWeight({ row, weight }: Curve, y: Float64Array): number {
  return row === OBJECTIVE ? weight : weight * Math.max(y[row], 0);
}

export function addCurvature({ curves }: Program, { z, y }: Iterate, diagonal: Float64Array): void {
  for (const curve of curves) {
    const { at, atom, unit } = curve;
    diagonal[at] += pricedWeight(curve, y) * unit ** 2 * atom.curvature(unit * z[at], 0);
  }
}

/** Adds the second-order terms that the rows' curves would leave after `reach` of a step. */
export function addSecondOrder(
  { curves }: Program,
  { z }: Iterate,
  { dual, rows }: Residuals,
  step: Iterate,
  reach: number,
): void {
  for (const { row, at, atom, weight, unit } of curves) {
    if (row === OBJECTIVE) continue;
    const turn = reach * weight * unit ** 2 * atom.curvature(unit * z[at], 0) * step.z[at];
    rows[row] += (turn * step.z[at]) / 2;
    dual[at] += turn * step.y[row];
  }
}

/**
 * Far from where it was taken, a curve's tangent would send Newton's method astray. A miss does no harm while it costs
 * less than the mean complementarity, `mean`.
 */
export function trustedLength(
  { curves }: Program,
  { z, y }: Iterate,
  step: Iterate,
  longest: number,
  mean: number,
): number {
  let length = longest;
  for (const curve of curves) {
    const { row, at, atom, unit } = curve;
    if (atom.slopes === 'line') continue;
    const [r, change] = [unit * z[at], unit * step.z[at]];
    const [slope, bend] = [atom.slope(r, 0), atom.curvature(r, 0)];
    const isPlain = row === OBJECTIVE && !atom.homogeneous;
    // A power that rises from 0 has neither slope nor bend there.
    const typical = isPlain
      ? 1
      : atom.homogeneous
        ? Math.max(bend * r, atom.slopeLimits[0] === 0 ? atom.slope(unit, 0) : 0)
        : 0;
    const isTrusted = (share: number): boolean => {
      const miss = Math.abs(atom.slope(r + share * change, 0) - slope - bend * share * change);
      if (miss <= CURVE_TRUST * Math.max(Math.abs(slope), typical)) return true;
      return !isPlain && miss * pricedWeight(curve, y) * Math.abs(share * change) <= mean;
    };
    while (length > 0 && !isTrusted(length)) length = length > Number.EPSILON ? length * SHORTENING : 0;
  }
  return length;
}
