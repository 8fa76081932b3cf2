// A small problem, written out with the user's names and numbers.
import { group, rollups, sum } from 'd3';
import { forEachEntry, forEachInRow, type Sparse } from '../base/linalg/sparse.js';
import { shortName } from '../draw/text.js';
import type { Agent, Live, Model } from '../model/model.js';
import type { ConvexSet } from '../model/sets/index.js';
import type { AffineRows, Term } from '../model/term.js';
import { figure, led, line, squared, sub, sumOf, variable, type Html, type Line, type Summand } from './notation.js';

function rowOf(matrix: Sparse, row: number, names: readonly Html[]): Summand[] {
  const summands: Summand[] = [];
  forEachInRow(matrix, row, (j, value) => summands.push([value, names[j]]));
  return summands;
}

const negated = (summands: readonly Summand[]): Summand[] => summands.map(([value, factor]) => [-value, factor]);

/** An entry of the data, as it follows the inputs. */
function datum({ inputs = [] }: Model, declared: number, live: Live, row: number): Summand[] {
  if (!live) return [[declared, '']];
  let [constant, size] = [declared, Math.abs(declared)];
  forEachInRow(live, row, (input, slope) => {
    constant -= slope * inputs[input].value;
    size += Math.abs(slope * inputs[input].value);
  });
  const names = inputs.map(({ name }) => variable(name));
  return [...rowOf(live, row, names), [Math.abs(constant) > 1e-12 * size ? constant : 0, '']];
}

function productOf(weight: number, ...factors: Summand[][]): Summand {
  const [[a, left], [b, right]] = factors.map((own): Summand => (own.length === 1 ? own[0] : [1, `(${sumOf(own)})`]));
  return [weight * a * b, left === right ? squared(left) : `${left}\u202F${right}`];
}

function termSummands(model: Model, term: Term, names: readonly Html[]): Summand[] {
  if (term.kind === 'linear') {
    return names.flatMap((name, j) =>
      datum(model, term.c[j], term.live, j).map(([value, input]): Summand => [
        value,
        input ? `${input}\u202F${name}` : name,
      ]),
    );
  }
  if (term.kind === 'quadratic') {
    const summands: Summand[] = [];
    forEachEntry(term.P, (i, j, value) => {
      if (i <= j) summands.push(i === j ? [value / 2, squared(names[i])] : [value, `${names[i]}\u202F${names[j]}`]);
    });
    return summands;
  }
  const rowSummands = ({ A, b, live }: AffineRows, i: number): Summand[] =>
    [...rowOf(A, i, names), ...negated(datum(model, b[i], live, i))].filter(([value]) => value !== 0);
  if (term.kind === 'products') {
    return Array.from(term.weight, (weight, i) =>
      productOf(weight, rowSummands(term.left, i), rowSummands(term.right, i)),
    );
  }
  return Array.from(term.b, (_, i): Summand => {
    const residual = sumOf(rowSummands(term, i));
    const { type } = term.loss;
    return type === 'squares'
      ? [term.weight[i] / 2, squared(`(${residual})`)]
      : [term.weight[i], term.loss.notation(residual)];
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
      return Array.from(set.offset, (offset, i) =>
        line(`${sumOf(rowOf(set.basis, i, names))} = ${figure(offset)}`, 'affine set, orthonormalised'),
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

function agentLines(model: Model, { constraints, sets }: Agent, names: readonly Html[]): Line[] {
  const { A, lower, upper, live } = constraints;
  const rows = constraints.names.flatMap((name, i) =>
    between(lower[i], sumOf(rowOf(A, i, names)), upper[i], (bound) => sumOf(datum(model, bound, live, i))).map((math) =>
      line(math, shortName(name, 40)),
    ),
  );
  let at = 0;
  return [...rows, ...sets.flatMap((set) => setLines(set, names.slice(at, (at += set.size))))];
}

function couplingLines(model: Model, names: readonly Html[][]): Line[] {
  const { coupling, agents } = model;
  if (coupling === 'consensus')
    return names[0].map((_, j) => line(names.map((own) => own[j]).join(' = '), 'consensus'));
  return Array.from(agents[0].share?.d ?? [], (_, i) => {
    const used = agents.flatMap(({ share }, k) => (share ? rowOf(share.A, i, names[k]) : []));
    const wanted = agents.flatMap(({ share }) => (share ? datum(model, share.d[i], share.live, i) : []));
    const total = rollups(
      wanted,
      (alike) => sum(alike, ([value]) => value),
      ([, input]) => input,
    );
    return line(`${sumOf(used)} = ${sumOf(total.map(([input, value]) => [value, input]))}`, `resource ${i + 1}`);
  });
}

export function fullLines(model: Model): Line[] {
  const { agents, coupling, sense } = model;
  const names = agents.map((agent, k) =>
    agent.names.map((name) => variable(name) + (coupling === 'single' ? '' : sub(`[${k + 1}]`))),
  );
  const change = Float64Array.from(model.inputs ?? [], ({ min, max }, k) => (max - min) / (Math.PI + k));
  const followsInputs = agents.some(({ liveConstant }) => liveConstant?.(change));
  const summands: Summand[] = [
    ...agents.flatMap(({ terms }, k) => terms.flatMap((term) => termSummands(model, term, names[k]))),
    [model.constant, ''],
  ];
  const remark = followsInputs ? 'terms without a variable are taken at the inputs’ declared values' : '';
  return [
    line(
      sumOf(sense === 'maximize' ? negated(summands) : summands),
      remark,
      sense === 'maximize' ? 'maximise' : 'minimise',
    ),
    ...led('subject to', [
      ...couplingLines(model, names),
      ...agents.flatMap((agent, k) => agentLines(model, agent, names[k])),
    ]),
  ];
}
