import { indefinitePart } from '../../base/linalg/definite.js';
import { repairRounding } from '../../base/linalg/rounded.js';
import { forEachEntry, type Sparse } from '../../base/linalg/sparse.js';
import { quoted, someOf } from '../../base/text.js';
import type { Constraints, Model } from '../../model/model.js';
import { boxSet } from '../../model/sets/box.js';
import type { Term } from '../../model/term.js';
import { crossedIn, uncrossed, withoutCrossed } from '../crossed-bounds.js';
import { TextError } from '../document.js';
import { withProducts } from './constraints.js';
import { overflowIn, type Bounded, type Draft, type Variable } from './draft.js';

export async function modelFromDraft(draft: Draft, defaultName: string): Promise<Model> {
  const refusal = draft.refusal();
  if (refusal) throw refusal;
  const { variables, sense } = draft;
  if (variables.length === 0) throw new TextError(0, 'the problem has no variables. Give it at least one.');

  const objective = await objectiveTerms(draft);
  const box = sidesOf(variables, draft);
  const { names } = box;
  const A = finiteMatrix(draft.A.build(draft.rows.length, variables.length), draft.rows);
  const crossed = crossedIn(box).map((variable) => ({ variable, name: names[variable], upper: box.upper[variable] }));
  const rows = await withProducts({ A, ...sidesOf(draft.rows, draft) }, draft);
  const constraints = uncrossed(rows.constraints, crossed);
  const terms = objective.map((term) => widened(term, constraints.A.columns));
  return {
    name: draft.name || defaultName,
    coupling: 'single',
    sense,
    constant: minimised(draft, draft.constant),
    agents: [{ names, terms, sets: [boxSet(box.lower, withoutCrossed(box))], ...rows, constraints }],
    edges: [],
  };
}

function minimised({ sense }: Draft, value: number): number {
  // Subtraction leaves no negative zero.
  return sense === 'maximize' ? 0 - value : value;
}

type OwnTerm = Extract<Term, { kind: 'linear' | 'quadratic' }>;

/** With zeros for the subexpressions' columns. */
function widened(term: OwnTerm, width: number): Term {
  if (term.kind === 'linear') return { ...term, c: Float64Array.from({ length: width }, (_, j) => term.c[j] ?? 0) };
  const { rowStart, value } = term.P;
  const longer = new Int32Array(width + 1).fill(value.length);
  longer.set(rowStart);
  return { ...term, P: { ...term.P, rows: width, columns: width, rowStart: longer } };
}

async function objectiveTerms(draft: Draft): Promise<OwnTerm[]> {
  const { variables } = draft;
  const c = Float64Array.from(variables, ({ cost }) => minimised(draft, cost));
  const overflow = variables.find(({ cost }) => !Number.isFinite(cost));
  if (overflow) throw overflowIn(overflow);
  const linear: OwnTerm = { kind: 'linear', c };

  const Q = finiteMatrix(draft.Q.build(c.length, c.length), variables);
  if (Q.value.length === 0) return [linear];
  const P = { ...Q, value: Q.value.map((value) => minimised(draft, value)) };
  const part = await indefinitePart(P);
  if (!part) return [linear, { kind: 'quadratic', P }];
  const repair = await repairRounding(P);
  if (repair) {
    const names = repair.rows.map((j) => variables[j].name);
    draft.warn(draft.quadraticOffset ?? 0, { code: 'rounded-matrix', names, share: repair.share });
    return [linear, { kind: 'quadratic', P: repair.P }];
  }
  const names = someOf(part.map((j) => quoted(variables[j].name)));
  const shape = draft.sense === 'maximize' ? 'concave' : 'convex';
  throw new TextError(
    draft.quadraticOffset ?? 0,
    `the objective to ${draft.sense} is not ${shape} in ${names}. ` +
      'Check the signs of the quadratic terms; if their matrix is singular and was rounded coarsely, give more digits.',
  );
}

/** Warns of those that cross. */
function sidesOf(items: readonly (Bounded & Partial<Variable>)[], draft: Draft): Omit<Constraints, 'A'> {
  for (const { name, lower, upper, offset, boundOffset = offset, isBelowDefault } of items) {
    if (lower <= upper) continue;
    draft.warn(
      boundOffset,
      isBelowDefault ? { code: 'negative-upper-bound', name, upper } : { code: 'bounds-crossed', name, lower, upper },
    );
  }
  return {
    lower: Float64Array.from(items, ({ lower }) => lower),
    upper: Float64Array.from(items, ({ upper }) => upper),
    names: items.map(({ name }) => name),
  };
}

function finiteMatrix(matrix: Sparse, rows: readonly Bounded[]): Sparse {
  forEachEntry(matrix, (i, _j, value) => {
    if (!Number.isFinite(value)) throw overflowIn(rows[i]);
  });
  return matrix;
}
