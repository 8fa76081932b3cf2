import { forEachInRow, rowDot, SparseBuilder } from '../base/linalg/sparse.js';
import { builtLive, isLive } from '../model/live.js';
import type { Live, Model } from '../model/model.js';
import type { LossTerm } from '../model/term.js';
import { standardRows } from './rows.js';
import type { LossGroup, StandardForm, Units, UnsizedForm } from './standard-form.js';
import { naturalUnits } from './units.js';

interface GroupUnderWay {
  readonly A: SparseBuilder;
  readonly b: number[];
  readonly live: SparseBuilder;
  readonly weight: number[];
  readonly agent: number[];
}

function emptyGroup(): GroupUnderWay {
  return { A: new SparseBuilder(), b: [], live: new SparseBuilder(), weight: [], agent: [] };
}

function standardObjective(
  { agents, inputs = [] }: Model,
  firstVariable: readonly number[],
  size: number,
): Pick<UnsizedForm, 'c' | 'liveC' | 'P' | 'losses'> {
  const c = new Float64Array(size);
  const [P, liveC] = [new SparseBuilder(), new SparseBuilder()];
  const groups = new Map<LossTerm['loss'], GroupUnderWay>();
  agents.forEach(({ terms }, agent) => {
    const at = firstVariable[agent];
    for (const term of terms) {
      if (term.kind === 'linear') {
        term.c.forEach((value, j) => (c[at + j] += value));
        if (term.live) liveC.addBlock(at, 0, term.live);
      } else if (term.kind === 'quadratic') P.addBlock(at, at, term.P);
      else {
        term.weight.forEach((weight, i) => {
          if (weight === 0) return;
          const group = groups.get(term.loss) ?? emptyGroup();
          groups.set(term.loss, group);
          forEachInRow(term.A, i, (j, value) => group.A.add(group.b.length, at + j, value));
          if (term.live) forEachInRow(term.live, i, (input, value) => group.live.add(group.b.length, input, value));
          group.b.push(term.b[i]);
          group.weight.push(weight);
          group.agent.push(agent);
        });
      }
    }
  });
  const losses = [...groups].map(([loss, { A, b, live, weight, agent }]): LossGroup => ({
    kind: 'loss',
    loss,
    A: A.build(b.length, size),
    b: Float64Array.from(b),
    live: builtLive(live, b.length, inputs.length),
    weight: Float64Array.from(weight),
    agent: Int32Array.from(agent),
  }));
  return { c, liveC: builtLive(liveC, size, inputs.length), P: P.build(size, size), losses };
}

/** The user's start, or a point well inside each set. Each slack starts as near to its row's value as it may. */
function startPoint(standard: UnsizedForm, units: Units, firstVariable: readonly number[]): Float64Array {
  const start = new Float64Array(standard.variables.length);
  const userSets = standard.sets.filter(({ at }) => at < standard.userSize);
  for (const { set, at } of userSets) set.interior(units.variable, start, at);
  standard.model.agents.forEach((agent, index) => agent.start && start.set(agent.start, firstVariable[index]));
  const { A, b } = standard;
  for (let i = standard.couplingRows; i < A.rows; i++) {
    const last = A.rowStart[i + 1] > A.rowStart[i] ? A.column[A.rowStart[i + 1] - 1] : -1;
    if (last >= standard.userSize) start[last] = b[i] - rowDot(A, i, start);
  }
  for (const { set, at } of standard.sets.slice(userSets.length)) set.project(start, start, at);
  return start;
}

/** Each entry that follows an input at its greatest size, since a declared value may happen to be 0. */
function atFullSize(standard: UnsizedForm): UnsizedForm {
  const { inputs = [] } = standard.model;
  const sizes = (vector: Float64Array, live: Live): Float64Array =>
    vector.map((declared, i) => {
      if (!live || !isLive(live, i)) return declared;
      let [middle, reach] = [declared, 0];
      forEachInRow(live, i, (input, factor) => {
        const { min, max, value } = inputs[input];
        middle += factor * ((min + max) / 2 - value);
        reach += (Math.abs(factor) * (max - min)) / 2;
      });
      return Math.abs(middle) + reach;
    });
  const losses = standard.losses.map((group) => ({ ...group, b: sizes(group.b, group.live) }));
  return { ...standard, b: sizes(standard.b, standard.liveB), c: sizes(standard.c, standard.liveC), losses };
}

export function standardise(model: Model): StandardForm {
  let end = 0;
  const firstVariable = model.agents.map(({ names }) => (end += names.length) - names.length);
  const rows = standardRows(model, firstVariable);
  const standard = {
    model,
    constant: model.constant,
    ...rows,
    ...standardObjective(model, firstVariable, rows.variables.length),
  };
  const units = naturalUnits(atFullSize(standard));
  return { ...standard, units, start: startPoint(standard, units, firstVariable) };
}
