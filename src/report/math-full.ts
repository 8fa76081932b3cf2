// A small problem, written out with the user's names and numbers.
import { group, rollups, sum } from 'd3';
import { forEachEntry, toRows } from '../base/linalg/sparse.js';
import { shortName } from '../draw/text.js';
import { changeAt } from '../model/live.js';
import type { Agent, Model } from '../model/model.js';
import type { ConvexSet } from '../model/sets/index.js';
import type { Term } from '../model/term.js';
import { atomSummand, Columns, datum, derivedLines, productOf } from './math-columns.js';
import {
  agentMark,
  figure,
  goalOf,
  led,
  line,
  negated,
  squared,
  sumOf,
  variable,
  type Html,
  type Line,
  type RowFilter,
  type Summand,
} from './notation.js';

function termSummands(term: Term, columns: Columns): Summand[] {
  const { model, summands: all } = columns;
  if (term.kind === 'linear') {
    return Array.from(term.c).flatMap((value, j) =>
      datum(model, value, term.live, j).map((part) => productOf(1, [part], [all[j]])),
    );
  }
  if (term.kind === 'quadratic') {
    const summands: Summand[] = [];
    forEachEntry(
      term.P,
      (i, j, value) => i <= j && summands.push(productOf(i === j ? value / 2 : value, [all[i]], [all[j]])),
    );
    return summands;
  }
  return Array.from(term.weight, (weight, i) => {
    if (term.kind === 'products')
      return productOf(weight, columns.residual(term.left, i), columns.residual(term.right, i));
    return productOf(1, datum(model, weight, term.liveWeight, i), [
      atomSummand(term.loss, sumOf(columns.residual(term, i))),
    ]);
  });
}

function between(lower: number, middle: Html, upper: number, side: (bound: number) => Html = figure): Html[] {
  if (lower === upper) return [`${middle} = ${side(lower)}`];
  if (lower === -Infinity) return upper === Infinity ? [] : [`${middle} ≤ ${side(upper)}`];
  return [upper === Infinity ? `${middle} ≥ ${side(lower)}` : `${side(lower)} ≤ ${middle} ≤ ${side(upper)}`];
}

function setLines(set: ConvexSet, names: readonly Html[]): Line[] {
  switch (set.type) {
    case 'simplex':
      return [line(`${names.join(' + ')} = 1`, 'simplex'), line(`${names.join(', ')} ≥ 0`)];
    case 'ball': {
      const squares = names.map((name, j) =>
        squared(
          set.center[j]
            ? `(${sumOf([
                [1, name],
                [-set.center[j], ''],
              ])})`
            : name,
        ),
      );
      return [line(`${squares.join(' + ')} ≤ ${squared(figure(set.radius))}`, 'ball')];
    }
    case 'halfspace':
      return [line(`${sumOf(names.map((name, j) => [set.a[j], name]))} ≤ ${figure(set.b)}`, 'half-space')];
    case 'affine':
      return toRows(set.basis).map((row, i) =>
        line(
          `${sumOf(row.map((value, j) => [value, names[j]]))} = ${figure(set.offset[i])}`,
          'affine set, orthonormalised',
        ),
      );
    case 'box':
    case 'entropy':
    case 'burg': {
      const { lower, upper } = set.bounds ?? { lower: [], upper: [] };
      const alike = [...group(names.keys(), (j) => `${lower[j]} ${upper[j]}`).values()];
      return alike
        .flatMap((js) => {
          const [listed, from, to] = [js.map((j) => names[j]).join(', '), lower[js[0]], upper[js[0]]];
          const isInterval = js.length > 1 && Number.isFinite(to - from) && from < to;
          return isInterval ? `${listed} ∈ [${figure(from)}, ${figure(to)}]` : between(from, listed, to);
        })
        .map((math) => line(math, { box: '', entropy: 'entropy mirror', burg: 'Burg mirror' }[set.type]));
    }
  }
}

function agentLines(agent: Agent, columns: Columns, isWanted: RowFilter): Line[] {
  const { constraints, sets } = agent;
  const { A, liveA, lower, upper, live } = constraints;
  const rows = constraints.names.flatMap((name, i) => {
    if (!isWanted(agent, i)) return [];
    const side = (bound: number): Html => sumOf(datum(columns.model, bound, live, i));
    return between(lower[i], sumOf(columns.row(A, i, liveA)), upper[i], side).map((math) =>
      line(math, shortName(name, 40)),
    );
  });
  let at = 0;
  return [...rows, ...sets.flatMap((set) => setLines(set, columns.names.slice(at, (at += set.size))))];
}

function couplingLines(model: Model, columns: readonly Columns[]): Line[] {
  const { coupling, agents } = model;
  if (coupling === 'consensus')
    return columns[0].names.map((_, j) => line(columns.map(({ names }) => names[j]).join(' = '), 'consensus'));
  return Array.from(agents[0].share?.d ?? [], (_, i) => {
    const used = agents.flatMap(({ share }, k) => (share ? columns[k].row(share.A, i) : []));
    const wanted = agents.flatMap(({ share }) => (share ? datum(model, share.d[i], share.live, i) : []));
    const total = rollups(
      wanted,
      (alike) => sum(alike, ([value]) => value),
      ([, input]) => input,
    );
    return line(`${sumOf(used)} = ${sumOf(total.map(([input, value]) => [value, input]))}`, `resource ${i + 1}`);
  });
}

function columnsOf(model: Model): Columns[] {
  return model.agents.map((agent, k) => {
    const mark = agentMark(model, k);
    return new Columns(
      model,
      agent,
      agent.names.map((name) => variable(name) + mark),
      mark,
    );
  });
}

/** The coupling, the rows that `isWanted` picks, and the sets. */
export function fullConstraints(model: Model, isWanted: RowFilter, columns = columnsOf(model)): Line[] {
  return [
    ...couplingLines(model, columns),
    ...model.agents.flatMap((agent, k) => agentLines(agent, columns[k], isWanted)),
  ];
}

export function fullLines(model: Model): Line[] {
  const { agents, sense, inputs = [] } = model;
  const columns = columnsOf(model);
  const change = changeAt(
    model,
    inputs.map(({ min, max }, k) => min + (max - min) / (Math.PI + k)),
  );
  const followsInputs = agents.some(({ liveConstant }) => liveConstant?.(change));
  const summands: Summand[] = [
    ...agents.flatMap(({ terms }, k) => terms.flatMap((term) => termSummands(term, columns[k]))),
    [model.constant, ''],
  ];
  const remark = followsInputs ? 'terms without a variable are taken at the inputs’ declared values' : '';
  return [
    line(sumOf(sense === 'maximize' ? negated(summands) : summands), remark, goalOf(model)),
    ...led(
      'subject to',
      fullConstraints(model, () => true, columns),
    ),
    ...led('where', [...columns.flatMap(({ definitions }) => definitions), ...derivedLines(model)]),
  ];
}
