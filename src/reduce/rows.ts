import { SparseBuilder, zeros, type Sparse } from '../base/linalg/sparse.js';
import { parametersOf } from '../model/live.js';
import type { Input, Model } from '../model/model.js';
import { boxSet } from '../model/sets/box.js';
import type { ConvexSet } from '../model/sets/index.js';
import { foldBounds, type FoldedBounds } from './bounds.js';
import { byLoss, groupOf, weightedRows } from './groups.js';
import type { LiftedAgent, LiftedModel } from './lifted-agent.js';
import { coefficientRange, NONE, rowSum } from './live-sum.js';
import { withRecognisedSets } from './recognise.js';
import { RowBuilder } from './row-builder.js';
import {
  NO_MULTIPLIER,
  type Label,
  type MultiplierSource,
  type PlacedSet,
  type RowLossGroup,
  type UnsizedForm,
} from './standard-form.js';

type Constrained = Omit<UnsizedForm, 'model' | 'offset' | 'constant' | 'liveConstant' | 'c' | 'liveC' | 'P' | 'losses'>;

/** An upper end this many times the lower may only mean "none", and a slack measured from it could not be resolved. */
const FAR_END = 1e3;

/** The graph's Laplacian, one copy for each of `width` coordinates. */
function laplacian({ agents, edges }: Model, width: number): Sparse {
  const builder = new SparseBuilder();
  for (const { from, to, weight } of edges) {
    for (let k = 0; k < width; k++) {
      const [i, j] = [from * width + k, to * width + k];
      builder.add(i, i, weight);
      builder.add(j, j, weight);
      builder.add(i, j, -weight);
      builder.add(j, i, -weight);
    }
  }
  return builder.build(agents.length * width, agents.length * width);
}

/** Whether an agent's row stays below its upper end all over the bounds and the parameters' ranges. */
function alwaysHolds(
  { constraints }: LiftedAgent,
  i: number,
  bounds: FoldedBounds,
  parameters: readonly Input[],
): boolean {
  let most = 0;
  rowSum({ ...constraints, b: constraints.upper }, i).forEach((own, column) => {
    const [least, greatest] = coefficientRange(own, parameters);
    const ends = column === NONE ? [1] : [bounds.lower[column], bounds.upper[column]];
    most += Math.max(...ends.flatMap((end) => [least, greatest].map((factor) => factor && factor * end)));
  });
  return most <= 0;
}

class RowLayout {
  private readonly variables: Label[];
  private readonly builder = new RowBuilder();
  private readonly rows: Label[] = [];
  private readonly multipliers: (Label & { source: MultiplierSource })[] = [];
  private readonly slackSets: ConvexSet[] = [];
  private readonly cones: { at: number; size: number }[] = [];
  private readonly bounds: FoldedBounds[];
  /** For each agent's rows. */
  private readonly sources: MultiplierSource[][];

  constructor(
    private readonly model: LiftedModel,
    private readonly places: readonly Int32Array[],
  ) {
    this.variables = model.agents.flatMap(({ names }, agent) => names.map((name) => ({ name, agent })));
    this.bounds = model.agents.map((own, agent) =>
      withRecognisedSets(own, foldBounds(own, places[agent]), places[agent]),
    );
    this.sources = model.agents.map(() => []);
  }

  build(): Constrained {
    const { model, variables, builder, bounds } = this;
    const { agents, coupling } = model;
    const userSize = variables.length;
    this.couple();
    const couplingRows = builder.count;
    const auxiliarySets = agents.flatMap((_, agent) => this.addAuxiliaries(agent));
    const firstSlack = variables.length;
    agents.forEach((_, agent) => this.addStatedRows(agent));
    const equalityRows = builder.count;
    agents.forEach((_, agent) => this.addOneSidedRows(agent));
    agents.forEach((_, agent) => this.listMultipliers(agent));

    let end = 0;
    const sets = [...bounds.flatMap((own) => own.sets), ...auxiliarySets, ...this.slackSets];
    const { live: liveB, ...matrices } = builder.build(variables.length);
    return {
      ...{ variables, userSize, firstSlack, ...matrices, liveB, rows: this.rows, couplingRows, equalityRows },
      sets: sets.map((set): PlacedSet => ({ set, at: (end += set.size) - set.size })),
      rowLosses: this.rowLosses(),
      cones: this.cones,
      L: coupling === 'resource' ? laplacian(model, couplingRows / agents.length) : zeros(0, 0),
      multipliers: this.multipliers,
    };
  }

  private couple(): void {
    const { model, builder } = this;
    const list = (label: Label, row: number): void => {
      this.multipliers.push({ ...label, source: { kind: 'row', row } });
      this.rows.push(label);
    };
    if (model.coupling === 'consensus') {
      builder.A.addBlock(0, 0, laplacian(model, model.agents[0].names.length));
      for (const label of this.variables) list(label, builder.empty(0));
    }
    model.agents.forEach(({ share }, agent) =>
      share?.d.forEach((target, i) =>
        list({ name: `resource ${i + 1}`, agent }, builder.copy(share, i, target, this.places[agent])),
      ),
    );
  }

  private addAuxiliaries(agent: number): ConvexSet[] {
    const { auxiliaries = [] } = this.model.agents[agent].lifting ?? {};
    for (const { name } of auxiliaries) this.variables.push({ name, agent });
    const { lower, upper } = this.bounds[agent];
    const [least, most] = [lower, upper].map((ends) => Float64Array.from(auxiliaries, ({ column }) => ends[column]));
    return auxiliaries.length > 0 ? [boxSet(least, most)] : [];
  }

  private addRow(agent: number, i: number, target: number): number {
    const { constraints } = this.model.agents[agent];
    const row = this.builder.copy(constraints, i, target, this.places[agent]);
    this.rows.push({ name: constraints.names[i], agent });
    this.sources[agent][i] = { kind: 'row', row };
    return row;
  }

  /** A linear inequality becomes A x + s = b, with its slack s in a box. */
  private addStatedRows(agent: number): void {
    const { constraints, lifting } = this.model.agents[agent];
    const { lower, upper, names } = constraints;
    const [slackLower, slackUpper]: number[][] = [[], []];
    names.forEach((name, i) => {
      const target = Math.abs(upper[i]) <= FAR_END * Math.abs(lower[i]) ? upper[i] : lower[i];
      const source = Number.isFinite(target) ? this.bounds[agent].folded.get(i) : NO_MULTIPLIER;
      this.sources[agent][i] = source ?? NO_MULTIPLIER;
      if (source || (lifting && lifting.roles[i] !== 'stated')) return;
      const row = this.addRow(agent, i, target);
      if (lower[i] === upper[i]) return;
      this.builder.A.add(row, this.variables.push({ name: `slack of ${name}`, agent }) - 1, 1);
      slackLower.push(target - upper[i]);
      slackUpper.push(target - lower[i]);
    });
    if (slackLower.length > 0)
      this.slackSets.push(boxSet(Float64Array.from(slackLower), Float64Array.from(slackUpper)));
  }

  private addOneSidedRows(agent: number): void {
    const [own, bounds] = [this.model.agents[agent], this.bounds[agent]];
    const parameters = parametersOf(this.model);
    own.lifting?.roles.forEach((role, i) => {
      if (role === 'stated' || bounds.folded.has(i)) return;
      if (role === 'domain' && alwaysHolds(own, i, bounds, parameters)) return;
      const row = this.addRow(agent, i, own.constraints.upper[i]);
      if (role === 'cone-axis') this.cones.push({ at: row, size: 1 });
      if (role === 'cone') this.cones[this.cones.length - 1].size++;
    });
  }

  private listMultipliers(agent: number): void {
    const { constraints, lifting } = this.model.agents[agent];
    const sources = this.sources[agent];
    if (!lifting) constraints.names.forEach((name, i) => this.multipliers.push({ name, agent, source: sources[i] }));
    for (const { name, parts } of lifting?.stated ?? []) {
      const source = { kind: 'sum', parts: parts.map(([row, factor]) => [sources[row], factor] as const) } as const;
      this.multipliers.push({ name, agent, source });
    }
  }

  private rowLosses(): RowLossGroup[] {
    const portions = this.model.agents.flatMap(({ lifting }, agent) =>
      (lifting?.rowLosses ?? []).map((term) => {
        const rows = weightedRows(term).filter((i) => !this.bounds[agent].folded.has(term.row[i]));
        const owners = Array.from(rows, (i) => (this.sources[agent][term.row[i]] as { row: number }).row);
        return { term, rows, owners, places: this.places[agent], agentOf: (): number => agent };
      }),
    );
    return byLoss(portions).map((own) => ({
      ...groupOf(own, this.variables.length),
      row: Int32Array.from(own.flatMap(({ owners }) => owners)),
    }));
  }
}

/** Lays out the variables, sets and rows. `places` holds, for each agent, where its columns go. */
export function standardRows(model: LiftedModel, places: readonly Int32Array[]): Constrained {
  return new RowLayout(model, places).build();
}
