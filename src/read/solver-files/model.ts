import { indefinitePart } from '../../base/linalg/definite.js';
import { forEachEntry, forEachInRow, type Sparse } from '../../base/linalg/sparse.js';
import { quoted, someOf } from '../../base/text.js';
import type { Constraints, Model } from '../../model/model.js';
import { boxSet } from '../../model/sets/box.js';
import type { Term } from '../../model/term.js';
import { TextError } from '../document.js';
import type { Bounded, Draft } from './draft.js';

export async function modelFromDraft(draft: Draft, defaultName: string): Promise<Model> {
  const refusal = draft.refusal();
  if (refusal) throw refusal;
  const { variables, sense } = draft;
  if (variables.length === 0) throw new TextError(0, 'the problem has no variables. Give it at least one.');

  const terms = await objectiveTerms(draft);
  const constraints = constraintsOf(draft);
  const { lower, upper, names } = uncrossed(variables);
  return {
    name: draft.name || defaultName,
    coupling: 'single',
    sense,
    constant: minimised(draft, draft.constant),
    agents: [{ names, terms, sets: [boxSet(lower, upper)], constraints }],
    edges: [],
  };
}

function minimised({ sense }: Draft, value: number): number {
  // Subtraction leaves no negative zero.
  return sense === 'maximize' ? 0 - value : value;
}

async function objectiveTerms(draft: Draft): Promise<Term[]> {
  const { variables } = draft;
  const c = Float64Array.from(variables, ({ cost }) => minimised(draft, cost));
  const overflow = variables.find(({ cost }) => !Number.isFinite(cost));
  if (overflow) throw overflowIn(overflow);
  const linear: Term = { kind: 'linear', c };

  const Q = finiteMatrix(draft.Q.build(c.length, c.length), variables);
  if (Q.value.length === 0) return [linear];
  const P = { ...Q, value: Q.value.map((value) => minimised(draft, value)) };
  const part = await indefinitePart(P);
  if (!part) return [linear, { kind: 'quadratic', P }];
  const names = someOf(part.map((j) => quoted(variables[j].name)));
  const shape = draft.sense === 'maximize' ? 'concave' : 'convex';
  throw new TextError(
    draft.quadraticOffset ?? 0,
    `the objective to ${draft.sense} is not ${shape} in ${names}. ` +
      'Check the signs of the quadratic terms; if their matrix is singular and was rounded, give more digits.',
  );
}

function isCrossed({ lower, upper }: Bounded): boolean {
  return lower > upper;
}

/** An upper bound below its lower bound becomes a row of its own, so that the problem is valid but infeasible. */
function constraintsOf({ rows, variables, A }: Draft): Constraints {
  const stated = finiteMatrix(A.build(rows.length, variables.length), rows);
  const all = rows.slice();
  const addUpperRow = (of: Bounded): number =>
    all.push({ ...of, name: `upper bound of ${of.name}`, lower: -Infinity }) - 1;
  rows.forEach((row, i) => {
    if (!isCrossed(row)) return;
    const added = addUpperRow(row);
    forEachInRow(stated, i, (j, value) => A.add(added, j, value));
  });
  variables.forEach((variable, j) => {
    if (isCrossed(variable)) A.add(addUpperRow(variable), j, 1);
  });
  return { A: all.length === rows.length ? stated : A.build(all.length, variables.length), ...uncrossed(all) };
}

function uncrossed(items: readonly Bounded[]): Omit<Constraints, 'A'> {
  return {
    lower: Float64Array.from(items, ({ lower }) => lower),
    upper: Float64Array.from(items, (item) => (isCrossed(item) ? Infinity : item.upper)),
    names: items.map(({ name }) => name),
  };
}

function finiteMatrix(matrix: Sparse, rows: readonly Bounded[]): Sparse {
  forEachEntry(matrix, (i, _j, value) => {
    if (!Number.isFinite(value)) throw overflowIn(rows[i]);
  });
  return matrix;
}

function overflowIn({ name, offset }: Bounded): TextError {
  return new TextError(offset, `the coefficients of ${quoted(name)} overflow when added up. Make them smaller.`);
}
