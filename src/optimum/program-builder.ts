// Turns the standard form into a program.
import { forEachEntry, forEachInRow, SparseBuilder } from '../base/linalg/sparse.js';
import { ATOMS } from '../model/atoms/index.js';
import { liveEntriesOfRow } from '../model/live.js';
import type { ConvexSet } from '../model/sets/index.js';
import type { AffineRows } from '../model/term.js';
import { objectiveCurvature } from '../reduce/objective.js';
import type { LossGroup, StandardForm } from '../reduce/standard-form.js';
import { levelInputs } from './level-inputs.js';
import { OBJECTIVE, type ConeRows, type Curve, type Program } from './program.js';

/** What is sought. */
export type Aim =
  | 'optimum'
  /** The least violation of the rows, whatever the objective. */
  | 'feasibility'
  /** The optimum with `levelInputs` free to move, as shares of their ranges. They follow the standard form's variables. */
  | 'best-inputs';

/** A direction that bends the objective less than this share of a variable's own curvature counts as flat. */
const TETHER = 1e-8;
/** Which optimum is the nearest is for the user's variables to say. */
const AUXILIARY_TETHER = 1e-3 * TETHER;

class ProgramBuilder {
  private readonly variables: { c: number; lower: number; upper: number; tether: number; near: number }[] = [];
  private readonly b: number[] = [];
  private readonly curves: Curve[] = [];
  private readonly matrices = { P: new SparseBuilder(), A: new SparseBuilder() };
  private readonly cones: ConeRows[] = [];
  private readonly slackOf = new Map<number, number>();
  private readonly liveEntries: [number, number][] = [];
  /** The variable of each input that is free to move. */
  private readonly shareOf = new Map<number, number>();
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
      const tether = j >= standard.userSize && j < standard.firstSlack ? AUXILIARY_TETHER : TETHER;
      Object.assign(variables[j], { tether: tether * Math.min(own || 1, 1), near: near[j] / unit[j] });
    });
    if (aim === 'best-inputs')
      for (const input of levelInputs(standard)) this.shareOf.set(input, this.variable(0, 0, 1));
    this.constraints();
    for (const { set, at } of standard.sets) this.set(set, at);
    if (!isFeasibility) {
      forEachEntry(standard.P, (i, j, value) => matrices.P.add(i, j, (unit[i] * value * unit[j]) / objective));
      standard.losses.forEach((group, index) => this.losses(group, standard.units.residual[index]));
    }
    standard.rowLosses.forEach((group, index) => this.losses(group, standard.units.rowResidual[index], group.row));
    const column = (key: keyof (typeof variables)[number]): Float64Array =>
      new Float64Array(variables.map((variable) => variable[key]));
    const [size, rows] = [variables.length, this.b.length];
    return {
      ...{ c: column('c'), P: matrices.P.build(size, size), curves: this.curves },
      ...{ A: matrices.A.build(rows, size), liveEntries: this.liveEntries, b: new Float64Array(this.b) },
      ...{ cones: this.cones, slackOf: this.slackOf },
      ...{ lower: column('lower'), upper: column('upper'), tether: column('tether'), near: column('near') },
    };
  }

  private variable(c: number, lower = -Infinity, upper = Infinity): number {
    return this.variables.push({ c, lower, upper, tether: 0, near: 0 }) - 1;
  }

  private row(target = 0): number {
    return this.b.push(target) - 1;
  }

  private addSlack(row: number): void {
    const at = this.variable(0, 0);
    this.matrices.A.add(row, at, 1);
    this.slackOf.set(row, at);
  }

  /** Adds A[i] x - b[i], over `unit`, to a row. */
  private addRow(row: number, { A, liveA, b, live }: AffineRows, i: number, unit: number): void {
    forEachInRow(A, i, (j, value) => this.matrices.A.add(row, j, (value * this.unit[j]) / unit));
    for (const { column } of liveEntriesOfRow(liveA, i)) this.liveEntries.push([row, column]);
    this.b[row] += b[i] / unit;
    if (!live || this.aim !== 'best-inputs') return;
    forEachInRow(live, i, (input, factor) => {
      const share = this.shareOf.get(input);
      if (share === undefined) return;
      const { min, max, value } = (this.standard.model.inputs ?? [])[input];
      this.matrices.A.add(row, share, (-factor * (max - min)) / unit);
      this.b[row] += (factor * (min - value)) / unit;
    });
  }

  /** The agents' rows for one resource add up in the first agent's, which leaves the others empty. */
  private constraints(): void {
    const { A, liveA, b, liveB, L, model, units, equalityRows, cones } = this.standard;
    const coneOf = new Map(cones.flatMap((cone) => Array.from({ length: cone.size }, (_, k) => [cone.at + k, cone])));
    const resources = L.rows / model.agents.length;
    b.forEach((_, i) => {
      this.row();
      const row = i < L.rows ? i % resources : i;
      this.addRow(row, { A, liveA, b, live: liveB }, i, units.row[i]);
      if (i >= equalityRows && !coneOf.has(i)) this.addSlack(i);
      // A cone gives way along its axis alone.
      if (this.aim !== 'feasibility' || row !== i || (coneOf.get(i)?.at ?? i) !== i) return;
      for (const sign of i < equalityRows ? [-1, 1] : [-1]) this.matrices.A.add(i, this.variable(1, 0), sign);
    });
    for (const { at: row, size } of cones) {
      this.cones.push({ row, at: this.variables.length, size });
      for (let k = 0; k < size; k++) this.matrices.A.add(row + k, this.variable(0), 1);
    }
  }

  private set(set: ConvexSet, at: number): void {
    const { unit, variables } = this;
    const { A } = this.matrices;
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
      this.addSlack(sphere);
      each((k, j) => {
        const [row, arm] = [this.row(set.center[k] / set.radius), this.variable(0, -2, 2)];
        A.add(row, j, unit[j] / set.radius);
        A.add(row, arm, -1);
        this.curves.push({ row: sphere, at: arm, atom: ATOMS.squares, weight: 1, unit: 1 });
      });
    }
  }

  /**
   * Each residual is a variable. Where a loss goes on straight, the part of the residual beyond that is another. `owners`
   * holds the rows of which the losses are summands, if they are not the objective's.
   */
  private losses(group: LossGroup, units: Float64Array, owners?: Int32Array): void {
    const loss = group.loss.exact ?? group.loss;
    const { A, P } = this.matrices;
    const { objective, row: rowUnit } = this.standard.units;
    // These end at 0, or their curvature breaks off there and they go on flat.
    const startsAtZero = loss.exponent !== undefined && loss.exponent <= 2;
    const bendsForEver = !loss.kinked && loss.slopes !== 'line';
    const straight = loss.slopeLimits.map(
      (limit, side) => Number.isFinite(limit) && (!bendsForEver || (startsAtZero && side === 0)),
    );
    units.forEach((unit, i) => {
      const [row, owner] = [this.row(), owners?.[i] ?? OBJECTIVE];
      const weight = group.weight[i] / (owners ? rowUnit[owner] : objective);
      const part = (sign: number, slope: number, lower: number): number => {
        const at = this.variable(owners ? 0 : sign * slope * weight * unit, lower);
        // Without a weight, nothing else would keep two opposite parts from growing together.
        if (group.liveWeight) this.variables[at].tether = AUXILIARY_TETHER;
        if (owners) A.add(owner, at, sign * slope * weight * unit);
        A.add(row, at, -sign);
        return at;
      };
      this.addRow(row, group, i, unit);
      if (bendsForEver) {
        this.curves.push({ row: owner, at: part(1, 0, startsAtZero ? 0 : -Infinity), atom: loss, weight, unit });
      } else if (!loss.kinked) {
        const [at, bend] = [part(1, loss.slope(0, 0), -Infinity), weight * unit ** 2 * loss.curvature(0, 0)];
        if (owners) this.curves.push({ row: owner, at, atom: ATOMS.squares, weight: bend, unit: 1 });
        else P.add(at, at, bend);
      }
      loss.slopeLimits.forEach((limit, side) => straight[side] && part(side === 0 ? -1 : 1, limit, 0));
    });
  }
}

/** `near` is a point of the standard form. */
export function programOf(standard: StandardForm, aim: Aim, near: Float64Array): Program {
  return new ProgramBuilder(standard, aim).build(near);
}
