// The linear system that has the fastest loops that a run met.
import { forEachEntry, rowDot, SparseBuilder, type Sparse } from '../../base/linalg/sparse.js';
import { largest } from '../../base/linalg/vector.js';
import { atFullSize } from '../../reduce/full-size.js';
import type { LossGroup, StandardForm } from '../../reduce/standard-form.js';

/** The steepest that the nonlinear blocks get, and the data at their greatest over the inputs' ranges. */
export interface Steepness {
  /** dw/du for each variable. */
  readonly mirror: Float64Array;
  /** The rows' gradients. */
  readonly A: Sparse;
  /** As in `allLosses`. The weights of a row's losses include its price. */
  readonly losses: readonly LossGroup[];
  /** For each of those, each row's curvature. */
  readonly loss: readonly Float64Array[];
}

/** A run that starts where a loss is flat may be on its way to where it is not. */
const FLATTEST = 1e-3;

/** The least and the greatest residual of each row. */
function spansOf({ A, b }: LossGroup, samples: readonly Float64Array[]): [number, number][] {
  return Array.from(b, (target, i) => {
    const residuals = samples.map((x) => rowDot(A, i, x) - target);
    return [Math.min(...residuals), Math.max(...residuals)];
  });
}

function curvaturesOf({ loss }: LossGroup, spans: readonly [number, number][], units: Float64Array): Float64Array {
  return Float64Array.from(spans, ([least, most], i) => {
    // Each loss curves most at 0 or at an end of its range.
    const nearestZero = Math.min(Math.max(least, 0), most);
    const flattest =
      FLATTEST * (loss.exponent === undefined && !loss.exact ? 1 : loss.curvature(loss.ceiling ?? units[i], 1));
    return Math.max(flattest, ...[least, nearestZero, most].map((r) => loss.curvature(r, 1)));
  });
}

/** The steepness along a trajectory. A sample may hold x alone. */
export function steepnessAlong(standard: StandardForm, samples: readonly Float64Array[]): Steepness {
  const { variables, units, model } = standard;
  const mirror = new Float64Array(variables.length).fill(1);
  for (const { set, at } of standard.sets) {
    for (let j = at; set.mirrorSlope && j < at + set.size; j++) {
      mirror[j] = set.mirrorSlope(samples.reduce((most, x) => Math.max(most, x[j]), 0));
    }
  }
  const full = atFullSize(standard);
  const loss = standard.losses.map((own, group) => curvaturesOf(own, spansOf(own, samples), units.residual[group]));
  if (standard.rowLosses.length === 0) return { mirror, A: full.A, losses: full.losses, loss };

  // At other inputs, a row that is idle here may bind.
  const isUnseen = samples[0].length === variables.length || model.inputs !== undefined;
  const price = units.row.map((unit, i) =>
    Math.max(
      isUnseen ? units.objective / unit : 0,
      largest(samples.map((sample) => sample[variables.length + i] ?? 0)),
    ),
  );
  const gradients = new SparseBuilder();
  gradients.addBlock(0, 0, full.A);
  const rowLosses = full.rowLosses.map((own, group) => {
    const [spans, unit] = [spansOf(standard.rowLosses[group], samples), units.rowResidual[group]];
    loss.push(curvaturesOf(own, spans, unit));
    const slopes = spans.map((ends, i) => {
      const seen = isUnseen && own.loss.homogeneous ? [...ends, unit[i]] : ends;
      return seen
        .map((r) => own.loss.slope(r, 0))
        .reduce((most, slope) => (Math.abs(slope) > Math.abs(most) ? slope : most));
    });
    forEachEntry(own.A, (i, j, value) => gradients.add(own.row[i], j, own.weight[i] * slopes[i] * value));
    return { ...own, weight: own.weight.map((weight, i) => weight * price[own.row[i]]) };
  });
  return { mirror, A: gradients.build(full.A.rows, full.A.columns), losses: [...full.losses, ...rowLosses], loss };
}

/** A more careful guess, after a run met steeper parts than were planned for. */
export function steeper(steepness: Steepness): Steepness {
  const raised = (slopes: Float64Array): Float64Array => slopes.map((slope) => 4 * slope);
  return { ...steepness, mirror: raised(steepness.mirror), loss: steepness.loss.map(raised) };
}
