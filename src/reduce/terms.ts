// Gathers all agents' terms into one objective.
import { forEachInRow, SparseBuilder } from '../base/linalg/sparse.js';
import { plus } from '../base/linalg/vector.js';
import { builtLive, moved } from '../model/live.js';
import type { Model } from '../model/model.js';
import type { LossTerm, ProductsTerm } from '../model/term.js';
import type { LossGroup, UnsizedForm } from './standard-form.js';

type Objective = Pick<UnsizedForm, 'constant' | 'liveConstant' | 'c' | 'liveC' | 'P' | 'losses'>;

interface GroupUnderWay {
  readonly A: SparseBuilder;
  readonly b: number[];
  readonly live: SparseBuilder;
  readonly weight: number[];
  readonly agent: number[];
  readonly terms: LossTerm[];
}

function emptyGroup(): GroupUnderWay {
  return { A: new SparseBuilder(), b: [], live: new SparseBuilder(), weight: [], agent: [], terms: [] };
}

function addLoss(group: GroupUnderWay, term: LossTerm, agent: number, at: number): void {
  group.terms.push(term);
  term.weight.forEach((weight, i) => {
    if (weight === 0) return;
    forEachInRow(term.A, i, (j, value) => group.A.add(group.b.length, at + j, value));
    if (term.live) forEachInRow(term.live, i, (input, value) => group.live.add(group.b.length, input, value));
    group.b.push(term.b[i]);
    group.weight.push(weight);
    group.agent.push(agent);
  });
}

/** Counts off the rows as `addLoss` does, so that nothing is stored for each. */
function rowDescriber(terms: readonly LossTerm[]): LossTerm['describeRow'] {
  return (row) => {
    let left = row;
    for (const { weight, describeRow } of terms) {
      const own = weight.findIndex((value) => value !== 0 && left-- === 0);
      if (own >= 0) return describeRow(own);
    }
    throw new RangeError(`the terms have no row ${row}`);
  };
}

/** Adds the linear part of the products, multiplied out. */
function addProducts({ left, right, weight }: ProductsTerm, at: number, c: Float64Array, liveC: SparseBuilder): void {
  weight.forEach((own, i) => {
    for (const [one, other] of [
      [left, right],
      [right, left],
    ]) {
      forEachInRow(one.A, i, (j, value) => {
        c[at + j] = plus(c[at + j], -own * other.b[i] * value);
        if (other.live) forEachInRow(other.live, i, (input, factor) => liveC.add(at + j, input, -own * factor * value));
      });
    }
  });
}

/** The products' value at x = 0. */
function constantOf(products: readonly ProductsTerm[], change: Float64Array): number {
  return products.reduce((sum, { left, right, weight }) => {
    const [one, other] = [left, right].map(({ b, live }) => moved(b, live, change));
    return weight.reduce((total, own, i) => total + own * one[i] * other[i], sum);
  }, 0);
}

export function standardObjective(model: Model, firstVariable: readonly number[], size: number): Objective {
  const { agents, inputs = [] } = model;
  const c = new Float64Array(size);
  const [P, liveC] = [new SparseBuilder(), new SparseBuilder()];
  const groups = new Map<LossTerm['loss'], GroupUnderWay>();
  const products: ProductsTerm[] = [];
  agents.forEach(({ terms }, agent) => {
    const at = firstVariable[agent];
    for (const term of terms) {
      if (term.kind === 'linear') {
        term.c.forEach((value, j) => (c[at + j] = plus(c[at + j], value)));
        if (term.live) liveC.addBlock(at, 0, term.live);
      } else if (term.kind !== 'loss') {
        P.addBlock(at, at, term.P);
        if (term.kind === 'quadratic') continue;
        addProducts(term, at, c, liveC);
        products.push(term);
      } else if (term.weight.some((weight) => weight !== 0)) {
        const group = groups.get(term.loss) ?? emptyGroup();
        groups.set(term.loss, group);
        addLoss(group, term, agent, at);
      }
    }
  });
  const losses = [...groups].map(([loss, { A, b, live, weight, agent, terms }]): LossGroup => ({
    kind: 'loss',
    loss,
    describeRow: rowDescriber(terms),
    A: A.build(b.length, size),
    b: Float64Array.from(b),
    live: builtLive(live, b.length, inputs.length),
    weight: Float64Array.from(weight),
    agent: Int32Array.from(agent),
  }));
  const declared = constantOf(products, new Float64Array(inputs.length));
  return {
    constant: model.constant + declared,
    liveConstant: (change) =>
      agents.reduce((sum, agent) => sum + (agent.liveConstant?.(change) ?? 0), constantOf(products, change) - declared),
    c,
    liveC: builtLive(liveC, size, inputs.length),
    P: P.build(size, size),
    losses,
  };
}
