import { forEachInRow, SparseBuilder, zeros, type Sparse } from '../base/linalg/sparse.js';
import { builtLive, isLive } from '../model/live.js';
import type { Agent, Model } from '../model/model.js';
import { boxSet } from '../model/sets/box.js';
import type { ConvexSet } from '../model/sets/index.js';
import { foldBounds } from './bounds.js';
import type { Label, MultiplierSource, PlacedSet, UnsizedForm } from './standard-form.js';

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

/** A bound is fixed, so a row that follows an input must stay a row. It is shown as an equality, which never folds. */
function hidingLiveRows(agent: Agent): Agent {
  const { lower, upper, live } = agent.constraints;
  if (!live) return agent;
  const hidden = lower.map((least, i) => (isLive(live, i) ? upper[i] : least));
  return { ...agent, constraints: { ...agent.constraints, lower: hidden } };
}

/** Lays out the variables, sets and rows. An inequality becomes A x + s = b, with its slack s in a box. */
export function standardRows(model: Model, firstVariable: readonly number[]): Constrained {
  const { agents, coupling } = model;
  const variables: Label[] = agents.flatMap(({ names }, agent) => names.map((name) => ({ name, agent })));
  const userSize = variables.length;
  const A = new SparseBuilder();
  const b: number[] = [];
  const liveB = new SparseBuilder();
  const rows: Label[] = [];
  const multipliers: (Label & { source: MultiplierSource })[] = [];
  function addRow(label: Label, target: number): number {
    multipliers.push({ ...label, source: { kind: 'row', row: b.length } });
    rows.push(label);
    return b.push(target) - 1;
  }

  if (coupling === 'consensus') {
    A.addBlock(0, 0, laplacian(model, agents[0].names.length));
    for (const label of variables) addRow(label, 0);
  }
  agents.forEach(({ share }, agent) => {
    if (!share) return;
    A.addBlock(b.length, firstVariable[agent], share.A);
    if (share.live) liveB.addBlock(b.length, 0, share.live);
    share.d.forEach((target, i) => addRow({ name: `resource ${i + 1}`, agent }, target));
  });
  const couplingRows = b.length;

  const sets: ConvexSet[] = [];
  const slackSets: ConvexSet[] = [];
  agents.forEach((own, agent) => {
    const bounds = foldBounds(hidingLiveRows(own), firstVariable[agent]);
    for (const set of bounds.sets) sets.push(set);
    const { lower, upper, names, live } = own.constraints;
    const [slackLower, slackUpper]: number[][] = [[], []];
    names.forEach((name, i) => {
      const target = Math.abs(upper[i]) <= FAR_END * Math.abs(lower[i]) ? upper[i] : lower[i];
      const source = !Number.isFinite(target) ? { kind: 'zero' as const } : bounds.folded.get(i);
      if (source) return void multipliers.push({ name, agent, source });
      const row = addRow({ name, agent }, target);
      forEachInRow(own.constraints.A, i, (j, value) => A.add(row, firstVariable[agent] + j, value));
      if (live) forEachInRow(live, i, (input, value) => liveB.add(row, input, value));
      if (lower[i] === upper[i]) return;
      A.add(row, variables.push({ name: `slack of ${name}`, agent }) - 1, 1);
      slackLower.push(target - upper[i]);
      slackUpper.push(target - lower[i]);
    });
    if (slackLower.length > 0) slackSets.push(boxSet(Float64Array.from(slackLower), Float64Array.from(slackUpper)));
  });

  let end = 0;
  return {
    variables,
    userSize,
    sets: sets.concat(slackSets).map((set): PlacedSet => ({ set, at: (end += set.size) - set.size })),
    A: A.build(b.length, variables.length),
    b: Float64Array.from(b),
    liveB: builtLive(liveB, b.length, model.inputs?.length ?? 0),
    rows,
    couplingRows,
    L: coupling === 'resource' ? laplacian(model, couplingRows / agents.length) : zeros(0, 0),
    multipliers,
  };
}
