// Gathers all agents' terms into one objective.
import { forEachEntry, forEachInRow, SparseBuilder } from '../base/linalg/sparse.js';
import { plus } from '../base/linalg/vector.js';
import { builtLive, moved, parametersOf } from '../model/live.js';
import type { Model } from '../model/model.js';
import type { ProductsTerm } from '../model/term.js';
import { byLoss, groupOf, weightedRows, type Portion } from './groups.js';
import type { UnsizedForm } from './standard-form.js';

type Objective = Pick<UnsizedForm, 'constant' | 'liveConstant' | 'c' | 'liveC' | 'P' | 'losses'>;

/** Adds the linear part of the products, multiplied out. */
function addProducts(
  { left, right, weight }: ProductsTerm,
  at: Int32Array,
  c: Float64Array,
  liveC: SparseBuilder,
): void {
  weight.forEach((own, i) => {
    for (const [one, other] of [
      [left, right],
      [right, left],
    ]) {
      forEachInRow(one.A, i, (j, value) => {
        c[at[j]] = plus(c[at[j]], -own * other.b[i] * value);
        if (other.live) forEachInRow(other.live, i, (input, factor) => liveC.add(at[j], input, -own * factor * value));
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

/** `places` holds, for each agent, where its columns are among the `size` variables. */
export function standardObjective(model: Model, places: readonly Int32Array[], size: number): Objective {
  const { agents } = model;
  const parameterCount = parametersOf(model).length;
  const c = new Float64Array(size);
  const [P, liveC] = [new SparseBuilder(), new SparseBuilder()];
  const portions: Portion[] = [];
  const products: ProductsTerm[] = [];
  agents.forEach(({ terms }, agent) => {
    const at = places[agent];
    for (const term of terms) {
      if (term.kind === 'linear') {
        term.c.forEach((value, j) => value !== 0 && (c[at[j]] = plus(c[at[j]], value)));
        if (term.live) forEachEntry(term.live, (j, parameter, factor) => liveC.add(at[j], parameter, factor));
      } else if (term.kind !== 'loss') {
        forEachEntry(term.P, (i, j, value) => P.add(at[i], at[j], value));
        if (term.kind === 'quadratic') continue;
        addProducts(term, at, c, liveC);
        products.push(term);
      } else portions.push({ term, rows: weightedRows(term), places: at, agentOf: () => agent });
    }
  });
  const losses = byLoss(portions).map((own) => groupOf(own, size));
  const declared = constantOf(products, new Float64Array(parameterCount));
  return {
    constant: model.constant + declared,
    liveConstant: (change) =>
      agents.reduce((sum, agent) => sum + (agent.liveConstant?.(change) ?? 0), constantOf(products, change) - declared),
    c,
    liveC: builtLive(liveC, size, parameterCount),
    P: P.build(size, size),
    losses,
  };
}
