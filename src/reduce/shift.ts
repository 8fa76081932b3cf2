// The same problem in x - offset.
import { forEachInRow, multiply, multiplyTransposed, SparseBuilder, type Sparse } from '../base/linalg/sparse.js';
import { dot, largest } from '../base/linalg/vector.js';
import { builtLive, parametersOf } from '../model/live.js';
import type { Live } from '../model/model.js';
import type { AffineRows, Term } from '../model/term.js';
import type { LiftedAgent, LiftedModel } from './lifted-agent.js';
import type { StandardForm } from './standard-form.js';

const ROUNDING = 4 * Number.EPSILON;

/** What is left of each row's level. Decimal data leave rounding behind, which must not pass for a tiny datum. */
function lessRows(levels: Float64Array, A: Sparse, offset: Float64Array): Float64Array {
  return levels.map((level, i) => {
    let [left, terms] = [level, Math.abs(level)];
    forEachInRow(A, i, (j, value) => {
      left -= value * offset[j];
      terms += Math.abs(value * offset[j]);
    });
    return Math.abs(left) < ROUNDING * terms ? 0 : left;
  });
}

/** A live coefficient times an offset is a live level. */
function shiftedLive({ A, liveA, live }: Omit<AffineRows, 'b'>, offset: Float64Array, parameterCount: number): Live {
  if (!liveA) return live;
  const sum = new SparseBuilder();
  if (live) sum.addBlock(0, 0, live);
  for (const { row, column, parameter, factor } of liveA) sum.add(row, parameter, -factor * offset[column]);
  return builtLive(sum, A.rows, parameterCount);
}

/** The agent, and what its objective's constant gains. */
function shiftedAgent(
  agent: LiftedAgent,
  offset: Float64Array,
  parameterCount: number,
): { agent: LiftedAgent; constant: number } {
  function shiftedRows<Rows extends AffineRows>(rows: Rows): Rows {
    return { ...rows, b: lessRows(rows.b, rows.A, offset), live: shiftedLive(rows, offset, parameterCount) };
  }
  let constant = 0;
  const perInput: Float64Array[] = [];
  const terms = agent.terms.flatMap((term): Term[] => {
    if (term.kind === 'loss') return [shiftedRows(term)];
    if (term.kind === 'products') {
      return [{ ...term, left: shiftedRows(term.left), right: shiftedRows(term.right) }];
    }
    if (term.kind === 'linear') {
      constant += dot(term.c, offset);
      if (term.live) perInput.push(multiplyTransposed(term.live, offset));
      return [term];
    }
    const c = multiply(term.P, offset);
    constant += dot(c, offset) / 2;
    return [term, { kind: 'linear', c }];
  });

  const { constraints, share, start, liveConstant, lifting } = agent;
  const [lower, upper] = [constraints.lower, constraints.upper].map((ends) => lessRows(ends, constraints.A, offset));
  let end = 0;
  return {
    constant,
    agent: {
      ...agent,
      terms,
      sets: agent.sets.map((set) => {
        end += set.size;
        return set.shifted?.(offset.subarray(end - set.size, end)) ?? set;
      }),
      start: start?.map((value, j) => value - offset[j]),
      constraints: { ...constraints, lower, upper, live: shiftedLive(constraints, offset, parameterCount) },
      lifting: lifting && { ...lifting, rowLosses: lifting.rowLosses.map(shiftedRows) },
      share: share && { ...share, d: lessRows(share.d, share.A, offset) },
      liveConstant: (change) => perInput.reduce((sum, gains) => sum + dot(gains, change), liveConstant?.(change) ?? 0),
    },
  };
}

/** Each agent has an offset for each column. It is 0 in a set that cannot be shifted, and the same for agents that must agree. */
export function shifted(model: LiftedModel, offsets: readonly Float64Array[]): LiftedModel {
  const parameterCount = parametersOf(model).length;
  const parts = model.agents.map((agent, index) => shiftedAgent(agent, offsets[index], parameterCount));
  const constant = parts.reduce((sum, part) => sum + part.constant, model.constant);
  return { ...model, constant, agents: parts.map(({ agent }) => agent) };
}

/**
 * Only the sum of the agents' amounts of a resource matters, but the dynamics have to carry the differences from agent to
 * agent. After a shift, those can be far larger than any variable, so each agent is given the mean.
 */
export function evenlyShared(model: LiftedModel): LiftedModel {
  const amounts = model.agents.flatMap(({ share }) => (share ? [share.d] : []));
  if (amounts.length === 0) return model;
  const d = amounts[0].map((_, i) => {
    const own = amounts.map((amount) => amount[i]);
    const sum = own.reduce((all, amount) => all + amount);
    return Math.abs(sum) < ROUNDING * own.length * largest(own) ? 0 : sum / own.length;
  });
  return { ...model, agents: model.agents.map((agent) => ({ ...agent, share: agent.share && { ...agent.share, d } })) };
}

/** Undoes the shift: the user's x in a sample. */
export function userPoint({ offset }: Pick<StandardForm, 'offset'>, sample: ArrayLike<number>): Float64Array {
  return offset.map((own, j) => own + sample[j]);
}
