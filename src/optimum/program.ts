// The standard form as an interior-point method takes it: smooth, with intervals as its only sets, and in units.
import { forEachEntry, forEachInRow, SparseBuilder, type Sparse } from '../base/linalg/sparse.js';
import type { Atom } from '../model/atoms/atom.js';
import type { Live } from '../model/model.js';
import type { ConvexSet } from '../model/sets/index.js';
import { objectiveCurvature } from '../reduce/objective.js';
import type { LossGroup, StandardForm } from '../reduce/standard-form.js';

/** weight * atom(unit * z[at]) */
export interface Curve {
  readonly at: number;
  readonly atom: Atom;
  readonly weight: number;
  readonly unit: number;
}

/**
 * min c'z + z'Pz/2 + curves, with A z + Q z^2/2 = b and lower <= z <= upper. Its first variables and rows are those of
 * the standard form, each over its unit.
 */
export interface Program {
  readonly c: Float64Array;
  readonly P: Sparse;
  readonly curves: readonly Curve[];
  readonly A: Sparse;
  /** Of the entries' squares. A row that has any also has a slack, so that it is convex. */
  readonly Q: Sparse;
  readonly b: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Of several optima, it seeks the nearest to `near`, by adding tether * (z - near)^2 / 2 for each variable. */
  readonly tether: Float64Array;
  readonly near: Float64Array;
}

/** What is sought. */
export type Aim =
  | 'optimum'
  /** The least violation of the rows, whatever the objective. */
  | 'feasibility'
  /** The optimum with the inputs free to move, as shares of their ranges. They follow the standard form's variables. */
  | 'best-inputs';

/** A direction that bends the objective less than this share of a variable's own curvature counts as flat. */
const TETHER = 1e-8;

class ProgramBuilder {
  private readonly variables: { c: number; lower: number; upper: number; tether: number; near: number }[] = [];
  private readonly b: number[] = [];
  private readonly curves: Curve[] = [];
  private readonly matrices = { P: new SparseBuilder(), A: new SparseBuilder(), Q: new SparseBuilder() };
  private readonly unit: Float64Array;

  constructor(
    private readonly standard: StandardForm,
    private readonly aim: Aim,
  ) {
    this.unit = standard.units.variable;
  }

  build(near: Float64Array): Program {
    const { standard, aim, unit, variables, matrices } = this;
    const { objective } = standard.units;
    const isFeasibility = aim === 'feasibility';
    objectiveCurvature(standard).forEach((curvature, j) => {
      const own = isFeasibility ? 0 : (curvature * unit[j] ** 2) / objective;
      this.variable(isFeasibility ? 0 : (standard.c[j] * unit[j]) / objective);
      Object.assign(variables[j], { tether: TETHER * Math.min(own || 1, 1), near: near[j] / unit[j] });
    });
    if (aim === 'best-inputs') standard.model.inputs?.forEach(() => this.variable(0, 0, 1));
    this.constraints();
    for (const { set, at } of standard.sets) this.set(set, at);
    if (!isFeasibility) {
      forEachEntry(standard.P, (i, j, value) => matrices.P.add(i, j, (unit[i] * value * unit[j]) / objective));
      standard.losses.forEach((group, index) => this.losses(group, standard.units.residual[index]));
    }
    const column = (key: keyof (typeof variables)[number]): Float64Array =>
      new Float64Array(variables.map((variable) => variable[key]));
    const [size, rows] = [variables.length, this.b.length];
    return {
      ...{ c: column('c'), P: matrices.P.build(size, size), curves: this.curves },
      ...{ A: matrices.A.build(rows, size), Q: matrices.Q.build(rows, size), b: new Float64Array(this.b) },
      ...{ lower: column('lower'), upper: column('upper'), tether: column('tether'), near: column('near') },
    };
  }

  private variable(c: number, lower = -Infinity, upper = Infinity): number {
    return this.variables.push({ c, lower, upper, tether: 0, near: 0 }) - 1;
  }

  private row(target = 0): number {
    return this.b.push(target) - 1;
  }

  /** Adds A[i] x - b[i], over `unit`, to a row. */
  private addRow(
    row: number,
    { A, b, live }: { A: Sparse; b: Float64Array; live?: Live },
    i: number,
    unit: number,
  ): void {
    forEachInRow(A, i, (j, value) => this.matrices.A.add(row, j, (value * this.unit[j]) / unit));
    this.b[row] += b[i] / unit;
    if (!live || this.aim !== 'best-inputs') return;
    forEachInRow(live, i, (input, factor) => {
      const { min, max, value } = (this.standard.model.inputs ?? [])[input];
      this.matrices.A.add(row, this.unit.length + input, (-factor * (max - min)) / unit);
      this.b[row] += (factor * (min - value)) / unit;
    });
  }

  /** The agents' rows for one resource add up in the first agent's, which leaves the others empty. */
  private constraints(): void {
    const { A, b, liveB, L, model, units } = this.standard;
    const resources = L.rows / model.agents.length;
    b.forEach((_, i) => {
      this.row();
      const row = i < L.rows ? i % resources : i;
      this.addRow(row, { A, b, live: liveB }, i, units.row[i]);
      if (this.aim !== 'feasibility' || row !== i) return;
      for (const sign of [-1, 1]) this.matrices.A.add(i, this.variable(1, 0), sign);
    });
  }

  private set(set: ConvexSet, at: number): void {
    const { unit, variables } = this;
    const { A, Q } = this.matrices;
    const each = (visit: (k: number, j: number) => void): void => {
      for (let k = 0; k < set.size; k++) visit(k, at + k);
    };
    if (set.bounds) {
      const { lower, upper } = set.bounds;
      each((k, j) => {
        if (lower[k] === upper[k]) A.add(this.row(lower[k] / unit[j]), j, 1);
        else Object.assign(variables[j], { lower: lower[k] / unit[j], upper: upper[k] / unit[j] });
      });
    } else if (set.type === 'simplex') {
      const row = this.row(1);
      each((_, j) => {
        A.add(row, j, unit[j]);
        variables[j].lower = 0;
      });
    } else if (set.type === 'halfspace') {
      const scale = unit[at] * set.a.reduce((sum, entry) => sum + Math.abs(entry), 0);
      const row = this.row(set.b / scale);
      each((k, j) => A.add(row, j, (set.a[k] * unit[j]) / scale));
      A.add(row, this.variable(0, 0), 1);
    } else if (set.type === 'affine') {
      set.offset.forEach((target, i) => {
        const row = this.row(target / unit[at]);
        forEachInRow(set.basis, i, (k, value) => A.add(row, at + k, value));
      });
    } else if (set.type === 'ball') {
      const sphere = this.row(0.5);
      A.add(sphere, this.variable(0, 0), 1);
      each((k, j) => {
        const [row, arm] = [this.row(set.center[k] / set.radius), this.variable(0, -2, 2)];
        A.add(row, j, unit[j] / set.radius);
        A.add(row, arm, -1);
        Q.add(sphere, arm, 1);
      });
    }
  }

  /** Each residual is a variable. Where a loss goes on straight, the part of the residual beyond that is another. */
  private losses(group: LossGroup, units: Float64Array): void {
    const { loss, weight } = group;
    const { A, P } = this.matrices;
    units.forEach((unit, i) => {
      const [row, scale] = [this.row(), weight[i] / this.standard.units.objective];
      this.addRow(row, group, i, unit);
      if (!loss.kinked) {
        const at = this.variable(loss.slopes === 'line' ? scale * unit * loss.slope(0, 0) : 0);
        A.add(row, at, -1);
        if (loss.slopes === 'line') P.add(at, at, scale * unit ** 2 * loss.curvature(0, 0));
        else return void this.curves.push({ at, atom: loss, weight: scale, unit });
      }
      loss.slopeLimits.forEach((limit, side) => {
        const sign = side === 0 ? -1 : 1;
        if (Number.isFinite(limit)) A.add(row, this.variable(sign * limit * scale * unit, 0), -sign);
      });
    });
  }
}

/** `near` is a point of the standard form. */
export function programOf(standard: StandardForm, aim: Aim, near: Float64Array): Program {
  return new ProgramBuilder(standard, aim).build(near);
}
