// The same problem in x - offset.
import { forEachInRow, multiply, multiplyTransposed, type Sparse } from '../base/linalg/sparse.js';
import { dot, largest } from '../base/linalg/vector.js';
import type { Agent, Model } from '../model/model.js';
import type { AffineRows, Term } from '../model/term.js';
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

function shiftedRows<Rows extends AffineRows>(rows: Rows, offset: Float64Array): Rows {
  return { ...rows, b: lessRows(rows.b, rows.A, offset) };
}

/** The agent, and what its objective's constant gains. */
function shiftedAgent(agent: Agent, offset: Float64Array): { agent: Agent; constant: number } {
  let constant = 0;
  const perInput: Float64Array[] = [];
  const terms = agent.terms.flatMap((term): Term[] => {
    if (term.kind === 'loss') return [shiftedRows(term, offset)];
    if (term.kind === 'products') {
      return [{ ...term, left: shiftedRows(term.left, offset), right: shiftedRows(term.right, offset) }];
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

  const { constraints, share, start, liveConstant } = agent;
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
      constraints: { ...constraints, lower, upper },
      share: share && { ...share, d: lessRows(share.d, share.A, offset) },
      liveConstant: (change) => perInput.reduce((sum, gains) => sum + dot(gains, change), liveConstant?.(change) ?? 0),
    },
  };
}

/** `offset` is laid out like x. It is 0 in a set that cannot be shifted, and the same for agents that must agree. */
export function shifted(model: Model, offset: Float64Array): Model {
  let end = 0;
  const parts = model.agents.map((agent) => {
    end += agent.names.length;
    return shiftedAgent(agent, offset.subarray(end - agent.names.length, end));
  });
  const constant = parts.reduce((sum, part) => sum + part.constant, model.constant);
  return { ...model, constant, agents: parts.map(({ agent }) => agent) };
}

/**
 * Only the sum of the agents' amounts of a resource matters, but the dynamics have to carry the differences from agent to
 * agent. After a shift, those can be far larger than any variable, so each agent is given the mean.
 */
export function evenlyShared(model: Model): Model {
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
