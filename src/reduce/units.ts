import { LogFit, ONE } from '../base/linalg/log-fit.js';
import { diagonal, forEachInRow, type Sparse } from '../base/linalg/sparse.js';
import { largest } from '../base/linalg/vector.js';
import type { ConvexSet } from '../model/sets/index.js';
import { allLosses, type Units, type UnsizedForm } from './standard-form.js';

/** Bounds and starts hint at a variable's size, but may be far off. */
const HINT = 0.3;

/** The size that a set suggests for its k-th variable; 0 or infinite if it suggests none. */
function sizeInSet(set: ConvexSet, k: number): number {
  if (set.bounds) {
    const [lower, upper] = [set.bounds.lower[k], set.bounds.upper[k]].map((end) => (isFinite(end) ? Math.abs(end) : 0));
    return Math.max(lower, upper);
  }
  // One projection serves all of the set's variables.
  return k === 0 ? extent(set) : 0;
}

function extent(set: ConvexSet): number {
  if (set.type === 'ball') return Math.max(set.radius, largest(set.center));
  const point = new Float64Array(set.size);
  set.project(point, point, 0);
  return largest(point);
}

/** A set other than a box suggests one size for all its variables. A ball's radius, like a bound, may mean "none". */
function weightOfSize(set: ConvexSet): number {
  return set.bounds ? HINT : set.size * (set.type === 'ball' ? HINT : 1);
}

/** Fits units so that the entries of each row, and the terms of the objective, are of like size. */
export function naturalUnits(standard: UnsizedForm): Units {
  const size = standard.variables.length;
  const objective = size;
  let next = size + 1;
  const { losses, rowLosses } = standard;
  const groups = allLosses(standard);
  const [firstRow, ...firstResidual] = [standard, ...groups].map(({ b }) => (next += b.length) - b.length);
  const fit = new LogFit(next);

  // Variables that must share one unit are tied to a single unknown.
  const unknown = Int32Array.from(standard.variables.keys());
  const width = standard.model.coupling === 'consensus' ? standard.model.agents[0].names.length : 0;
  if (width > 0) for (let j = 0; j < standard.userSize; j++) unknown[j] = j % width;
  for (const { set, at } of standard.sets) {
    for (let k = 0; k < set.size; k++) {
      fit.relate(sizeInSet(set, k), ONE, 1, unknown[at + k], weightOfSize(set));
      if (!set.bounds && unknown[at + k] !== unknown[at]) fit.relate(1, unknown[at], 1, unknown[at + k], 10);
    }
  }
  let at = 0;
  for (const { start, names } of standard.model.agents) {
    start?.forEach((value, k) => fit.relate(value, ONE, 1, unknown[at + k], HINT));
    at += names.length;
  }

  function relateRows(A: Sparse, b: Float64Array, rowUnknown: (i: number) => number): void {
    for (let i = 0; i < A.rows; i++) {
      forEachInRow(A, i, (j, value) => fit.relate(value, unknown[j], 1, rowUnknown(i)));
      fit.relate(b[i], ONE, 1, rowUnknown(i));
    }
  }
  const resources = standard.L.rows / standard.model.agents.length;
  const tiedTo = new Int32Array(standard.b.length).map((_, i) => (i < standard.L.rows ? i % resources : i));
  for (const cone of standard.cones) tiedTo.fill(cone.at, cone.at, cone.at + cone.size);
  const rowUnknown = (i: number): number => firstRow + tiedTo[i];
  relateRows(standard.A, standard.b, rowUnknown);
  standard.c.forEach((value, j) => fit.relate(value, unknown[j], 1, objective));
  diagonal(standard.P).forEach((value, j) => fit.relate(value, unknown[j], 2, objective));
  groups.forEach(({ loss, A, b, weight }, group) => {
    const owners = group < losses.length ? undefined : rowLosses[group - losses.length].row;
    const exponent = loss.exponent ?? (loss.homogeneous && !loss.kinked ? 2 : 1);
    relateRows(A, b, (i) => firstResidual[group] + i);
    weight.forEach((value, i) => {
      // An exponential takes whatever size its row's level asks for.
      const isFree = owners && loss.capped && standard.b[owners[i]] !== 0;
      if (!isFree) fit.relate(value, firstResidual[group] + i, exponent, owners ? rowUnknown(owners[i]) : objective);
      if (!loss.homogeneous) fit.relate(1, ONE, 1, firstResidual[group] + i, HINT);
    });
  });

  const magnitudes = fit.solve();
  const variable = Float64Array.from(unknown, (index) => magnitudes[index]);
  for (const { set, at } of standard.sets) if (!set.bounds) variable.fill(variable[at], at, at + set.size);
  const residuals = groups.map(({ b }, group) => b.map((_, i) => magnitudes[firstResidual[group] + i]));
  return {
    variable,
    row: standard.b.map((_, i) => magnitudes[rowUnknown(i)]),
    residual: residuals.slice(0, losses.length),
    rowResidual: residuals.slice(losses.length),
    objective: magnitudes[objective],
  };
}
