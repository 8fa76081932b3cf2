// Gives a free variable a coordinate of its own, from which the variables that move with it are taken out.
import { forEachEntry, forEachInRow, SparseBuilder, transpose, type Sparse } from '../../base/linalg/sparse.js';
import { filled } from '../../base/linalg/vector.js';
import { quoted } from '../../base/text.js';
import { ATOMS } from '../../model/atoms/index.js';
import { boxSet } from '../../model/sets/box.js';
import { atFullSize } from '../full-size.js';
import { type LossGroup, type StandardForm } from '../standard-form.js';
import { naturalUnits } from '../units.js';
import { product, timesVector } from './combine.js';
import { curvatureOf } from './metric.js';
import type { Mixing } from './mixing.js';
import { quadraticIn } from './quadratic.js';

/** An output pulls on each coordinate with at most this share of the coordinate's own curvature. */
const OUTPUT_LOAD = 0.1;

/** The old variables in terms of the new ones. */
interface Substitution {
  readonly T: Sparse;
  /** The variables that become outputs. Their coordinates stand in this order from `at` on, before the slacks. */
  readonly outputs: readonly number[];
  readonly at: number;
}

function substitutionOf({ firstSlack }: StandardForm, { added }: Mixing): Substitution {
  const shares = transpose(added);
  const outputs = [...new Set(added.column)].sort((a, b) => a - b);
  const place = Int32Array.from({ length: added.rows }, (_, j) => (j < firstSlack ? j : j + outputs.length));
  outputs.forEach((j, k) => (place[j] = firstSlack + k));
  const T = new SparseBuilder();
  place.forEach((own, j) => T.add(j, own, 1));
  forEachEntry(shares, (j, k, factor) => T.add(j, place[k], factor));
  return { T: T.build(added.rows, added.rows + outputs.length), outputs, at: firstSlack };
}

/** The point with its coordinates set to what its outputs stand for. T is triangular in some order, which this follows. */
function impliedByOutputs({ T, outputs, at }: Substitution, x: Float64Array): Float64Array {
  const point = x.slice(0, T.columns);
  const pending = new Set(outputs.keys());
  function solve(k: number): void {
    if (!pending.delete(k)) return;
    let value = point[outputs[k]];
    forEachInRow(T, outputs[k], (j, factor) => {
      if (j === at + k) return;
      solve(j - at);
      value -= factor * point[j];
    });
    point[at + k] = value;
  }
  outputs.forEach((_, k) => solve(k));
  return point;
}

/** In this form nothing holds the outputs yet. */
function substituted(standard: StandardForm, substitution: Substitution): StandardForm {
  const { T, outputs } = substitution;
  const { variables, sets, firstSlack, liveC, start } = standard;
  const impliedPoint = (x: Float64Array): Float64Array => impliedByOutputs(substitution, x);
  const widened = new Float64Array(T.columns);
  widened.set(start.subarray(0, firstSlack));
  widened.set(start.subarray(firstSlack), firstSlack + outputs.length);
  const transposed = transpose(T);
  // A variable with a live coefficient is never mixed, and a slack has none. So `liveA` stays as it is.
  const inGroup = <Group extends LossGroup>(group: Group): Group => ({ ...group, A: product(group.A, T) });
  const coordinates = outputs.map((j) => ({ ...variables[j], name: `${variables[j].name} (mixed)` }));
  const free = boxSet(filled(outputs.length, -Infinity), filled(outputs.length, Infinity));
  const form: StandardForm = {
    ...standard,
    variables: [...variables.slice(0, firstSlack), ...coordinates, ...variables.slice(firstSlack)],
    firstSlack: firstSlack + outputs.length,
    sets: [
      ...sets.filter(({ at }) => at < firstSlack),
      { set: free, at: firstSlack },
      ...sets.filter(({ at }) => at >= firstSlack).map(({ set, at }) => ({ set, at: at + outputs.length })),
    ],
    c: timesVector(transposed, standard.c),
    liveC: liveC && product(transposed, liveC),
    P: quadraticIn(standard, T),
    A: product(standard.A, T),
    losses: standard.losses.map(inGroup),
    rowLosses: standard.rowLosses.map(inGroup),
    start: impliedPoint(widened),
    impliedPoint,
  };
  return { ...form, units: naturalUnits(atFullSize(form)) };
}

/** Adds (x - T z)^2 for each output x. No other term holds x, so these are 0 at the optimum, whatever their weights. */
function withOutputs(form: StandardForm, { T, outputs }: Substitution): StandardForm {
  const curvature = curvatureOf(form);
  const variable = form.units.variable.slice();
  const [A, weight] = [new SparseBuilder(), filled(outputs.length, Infinity)];
  outputs.forEach((x, row) => {
    A.add(row, x, 1);
    variable[x] = 0;
    forEachInRow(T, x, (z, factor) => {
      A.add(row, z, -factor);
      variable[x] = Math.max(variable[x], Math.abs(factor) * variable[z]);
      weight[row] = Math.min(weight[row], (OUTPUT_LOAD * curvature[z]) / factor ** 2);
    });
  });
  const labels = outputs.map((x) => form.variables[x]);
  const group: LossGroup = {
    kind: 'loss',
    loss: ATOMS.squares,
    A: A.build(outputs.length, T.columns),
    b: new Float64Array(outputs.length),
    weight,
    agent: Int32Array.from(labels, ({ agent }) => agent),
    describeRow: (row) => `the sum that restores ${quoted(labels[row].name)} from the mixed coordinates`,
  };
  const residual = [...form.units.residual, Float64Array.from(outputs, (x) => variable[x])];
  return { ...form, losses: [...form.losses, group], units: { ...form.units, variable, residual } };
}

export function withMixedVariables(standard: StandardForm, mixing: Mixing): StandardForm {
  const substitution = substitutionOf(standard, mixing);
  return withOutputs(substituted(standard, substitution), substitution);
}
