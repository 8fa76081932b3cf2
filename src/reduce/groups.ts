// The rows of each loss, from all terms and agents, as one group.
import { forEachInRow, SparseBuilder } from '../base/linalg/sparse.js';
import { builtLive, isLive } from '../model/live.js';
import type { LossTerm } from '../model/term.js';
import { RowBuilder } from './row-builder.js';
import type { LossGroup } from './standard-form.js';

/** Some rows of a term, and where the term's columns go. */
export interface Portion {
  readonly term: LossTerm;
  readonly rows: ArrayLike<number>;
  readonly places?: Int32Array;
  agentOf(row: number): number;
}

/** The rows that count at some value of the inputs. */
export function weightedRows({ weight, liveWeight }: LossTerm): Int32Array {
  return new Int32Array(weight.length).map((_, i) => i).filter((i) => weight[i] !== 0 || isLive(liveWeight, i));
}

// A closure keeps alive all that its neighbours use. Made here, this holds no matrix in memory.
export function rowDescriber(
  parts: readonly { describeRow: LossTerm['describeRow']; rows: ArrayLike<number> }[],
): LossTerm['describeRow'] {
  return (row) => {
    let left = row;
    for (const { describeRow, rows } of parts) {
      if (left < rows.length) return describeRow(rows[left]);
      left -= rows.length;
    }
    throw new RangeError(`the terms have no row ${row}`);
  };
}

/** All portions are of one loss. */
export function groupOf(portions: readonly Portion[], columns: number): LossGroup {
  const [rows, liveWeight] = [new RowBuilder(), new SparseBuilder()];
  const [weight, agent]: number[][] = [[], []];
  let parameterCount = 0;
  for (const { term, rows: own, places, agentOf } of portions) {
    parameterCount = Math.max(parameterCount, term.liveWeight?.columns ?? 0);
    for (let k = 0; k < own.length; k++) {
      const i = own[k];
      const row = rows.copy(term, i, term.b[i], places);
      if (term.liveWeight)
        forEachInRow(term.liveWeight, i, (parameter, factor) => liveWeight.add(row, parameter, factor));
      weight.push(term.weight[i]);
      agent.push(agentOf(i));
    }
  }
  return {
    kind: 'loss',
    loss: portions[0].term.loss,
    describeRow: rowDescriber(portions.map(({ term: { describeRow }, rows }) => ({ describeRow, rows }))),
    ...rows.build(columns),
    weight: Float64Array.from(weight),
    liveWeight: builtLive(liveWeight, rows.count, parameterCount),
    agent: Int32Array.from(agent),
  };
}

/** In the order in which each loss first occurs. */
export function byLoss<Own extends Portion>(portions: readonly Own[]): Own[][] {
  const lists = new Map<LossTerm['loss'], Own[]>();
  for (const portion of portions) {
    if (portion.rows.length === 0) continue;
    const list = lists.get(portion.term.loss) ?? [];
    lists.set(portion.term.loss, list);
    list.push(portion);
  }
  return [...lists.values()];
}

export function keepRows(group: LossGroup, rows: readonly number[]): LossGroup {
  return groupOf([{ term: group, rows, agentOf: (row) => group.agent[row] }], group.A.columns);
}
