import { forEachEntry, multiplyTransposed } from '../base/linalg/sparse.js';
import { dot, largest } from '../base/linalg/vector.js';
import { linearised, sharedInCones } from '../reduce/one-sided.js';
import { agreed, rowMisses, rowResiduals } from '../reduce/residuals.js';
import type { StandardForm } from '../reduce/standard-form.js';

/** A smooth measure of how far a point is outside the constraints and the sets. */
export class Infeasibility {
  /** What each variable is measured against. A slack takes its row's size, however far off its bound is. */
  readonly size: Float64Array;
  /** Each row's largest term in the user's variables. */
  readonly rowSize: Float64Array;

  /** `size` must be equal within a set that mixes its variables. A curved row is sized by its tangent at `near`. */
  constructor(
    private readonly standard: StandardForm,
    size: Float64Array,
    near = standard.start,
  ) {
    const terms = new Float64Array(standard.b.length);
    forEachEntry(linearised(standard, near).A, (i, j, value) => {
      if (j < standard.firstSlack) terms[i] = Math.max(terms[i], Math.abs(value) * size[j]);
    });
    // A tangent may be level, as at the centre of a ball.
    for (const { row } of standard.rowLosses) for (const i of row) terms[i] = Math.max(terms[i], standard.units.row[i]);
    this.rowSize = sharedInCones(standard, agreed(standard, terms)).map((term, i) => term || standard.units.row[i]);
    this.size = size.slice();
    forEachEntry(standard.A, (i, j) => {
      if (j >= standard.firstSlack) this.size[j] = this.rowSize[i];
    });
  }

  /** Half the sum of the squared relative misses, its gradient, and the weight of each row in that. */
  at(
    x: Float64Array,
    residual = rowMisses(this.standard, x),
  ): { value: number; gradient: Float64Array; weights: Float64Array } {
    const { standard, size, rowSize } = this;
    const weights = residual.map((miss, i) => miss / rowSize[i] ** 2);
    const gradient = multiplyTransposed(linearised(standard, x).A, weights);
    const inside = x.slice();
    for (const { set, at } of standard.sets) set.project(inside, inside, at);
    let squares = dot(residual, weights);
    for (let j = 0; j < x.length; j++) {
      const outside = (x[j] - inside[j]) / size[j];
      squares += outside * outside;
      gradient[j] += outside / size[j];
    }
    return { value: squares / 2, gradient, weights };
  }

  /** The largest relative miss of an inequality that no value of its slack would mend. */
  ofInequalities(x: Float64Array): number {
    const { standard, size } = this;
    if (x.length === standard.firstSlack) return 0;
    const residual = rowResiduals(standard, x);
    const wanted = x.slice();
    forEachEntry(standard.A, (i, j) => {
      if (j >= standard.firstSlack) wanted[j] -= residual[i];
    });
    const allowed = wanted.slice();
    for (const { set, at } of standard.sets) if (at >= standard.firstSlack) set.project(allowed, allowed, at);
    return largest(wanted.map((value, j) => (value - allowed[j]) / size[j]));
  }

  /** The point `move` sizes away from x. */
  moved(x: Float64Array, move: Float64Array): Float64Array {
    const point = x.slice();
    for (let j = 0; j < x.length; j++) point[j] += this.size[j] * move[j];
    return point;
  }
}
