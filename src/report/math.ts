// The problem as mathematics: a small one in full, a large one by its structure.
import { groups, max, min, sum } from 'd3';
import { counted } from '../base/text.js';
import type { Agent, Model } from '../model/model.js';
import type { ConvexSet } from '../model/sets/index.js';
import type { Term } from '../model/term.js';
import { fullLines } from './math-full.js';
import { figure, led, line, sub, variable, type Html, type Line } from './notation.js';

/** Variables, and nonzero numbers, that can still be read when written out. */
const [MOST_VARIABLES, MOST_NUMBERS] = [24, 120];

const [x, i] = [variable('x'), variable('i')];
const transposed = (name: Html): Html => `${name}<sup>T</sup>`;

function numberCount({ terms, constraints, share, sets }: Agent): number {
  function ofTerm(term: Term): number {
    if (term.kind === 'linear') return term.c.filter(Boolean).length;
    return term.kind === 'loss' ? term.A.value.length + term.b.length : term.P.value.length;
  }
  const ofSets = sum(sets, (set) => (set.type === 'affine' ? set.basis.value.length : 0));
  return (
    sum(terms, ofTerm) +
    constraints.A.value.length +
    constraints.A.rows +
    (share ? share.A.value.length + share.d.length : 0) +
    ofSets
  );
}

function termLine(alike: readonly Term[]): Line {
  const [first] = alike;
  if (first.kind === 'linear') return line(transposed(variable('c')) + x, 'linear');
  if (first.kind !== 'loss') {
    const entries = sum(alike, (term) => ('P' in term ? term.P.value.length : 0));
    if (first.kind === 'quadratic') return line(`${transposed(x)}${variable('P')}${x}/2`, counted(entries, 'nonzero'));
    const [a, b, c, d, w] = ['a', 'b', 'c', 'd', 'w'].map((name) => variable(name) + sub(i));
    const count = sum(alike, (term) => (term.kind === 'products' ? term.weight.length : 0));
    return line(
      `∑${sub(i)} ${w}\u202F(${transposed(a)}${x} − ${b})(${transposed(c)}${x} − ${d})`,
      counted(count, 'product'),
    );
  }
  const losses = alike.filter((term) => term.kind === 'loss');
  const [a, b, w] = ['a', 'b', 'w'].map((name) => variable(name) + sub(i));
  const isShifted = losses.some((term) => term.live || term.b.some(Boolean));
  const isPlain = losses.every(
    ({ A }) =>
      A.rows === A.columns &&
      A.value.length === A.rows &&
      A.value.every((value, k) => value === 1 && A.column[k] === k && A.rowStart[k] === k),
  );
  const weight = losses.every((term) => term.weight.every((value) => value === 1)) ? '' : `${w}\u202F`;
  const residual = `${isPlain ? x + sub(i) : transposed(a) + x}${isShifted ? ` − ${b}` : ''}`;
  return line(
    `∑${sub(i)} ${weight}${first.loss.notation(residual)}`,
    counted(
      sum(losses, ({ b }) => b.length),
      'row',
    ),
  );
}

function boxMath(sets: readonly ConvexSet[]): Html {
  const side = (key: 'lower' | 'upper', name: string): Html => {
    const values = sets.flatMap(({ bounds }) => Array.from(bounds?.[key] ?? []));
    return min(values) !== max(values) ? variable(name) : Number.isFinite(values[0]) ? figure(values[0]) : '';
  };
  const [lower, upper] = [side('lower', 'l'), side('upper', 'u')];
  if (!upper) return lower && `${x} ≥ ${lower}`;
  return `${lower && `${lower} ≤ `}${x} ≤ ${upper}`;
}

const SET_MATH: Record<ConvexSet['type'], (sets: readonly ConvexSet[]) => Html> = {
  box: boxMath,
  entropy: boxMath,
  burg: boxMath,
  simplex: () => `∑${sub(i)} ${x}${sub(i)} = 1, ${x} ≥ 0`,
  ball: () => `‖${x} − ${variable('m')}‖ ≤ ${variable('r')}`,
  halfspace: () => `${transposed(variable('h'))}${x} ≤ ${variable('k')}`,
  affine: () => `${variable('F')}${x} = ${variable('g')}`,
};
const SET_NAMES: Record<ConvexSet['type'], string> = {
  box: 'bounds',
  entropy: 'entropy mirror',
  burg: 'Burg mirror',
  simplex: 'simplex',
  ball: 'ball',
  halfspace: 'half-space',
  affine: 'affine set',
};

function constraintLines({ agents, coupling }: Model): Line[] {
  const rows = agents.flatMap(({ constraints: { lower, upper } }) =>
    Array.from(lower, (bound, k) => bound === upper[k]),
  );
  const equalities = rows.filter(Boolean).length;
  const [k, l] = [sub(variable('k')), sub(variable('l'))];
  const shared = {
    single: [],
    consensus: [line(`${x}${k} = ${x}${l}`, 'for linked agents k and l')],
    resource: [
      line(
        `∑${k} ${variable('A')}${k}${x}${k} = ∑${k} ${variable('d')}${k}`,
        counted(agents[0].share?.d.length ?? 0, 'resource'),
      ),
    ],
  }[coupling];
  const sets = groups(
    agents.flatMap(({ sets }) => sets),
    ({ type }) => type,
  ).map(([type, alike]) => {
    const split = alike.length > 1 ? `, in ${counted(alike.length, 'group')}` : '';
    return line(
      SET_MATH[type](alike),
      `${SET_NAMES[type]} on ${counted(
        sum(alike, ({ size }) => size),
        'variable',
      )}${split}`,
    );
  });
  return [
    ...shared,
    ...(equalities > 0 ? [line(`${variable('E')}${x} = ${variable('e')}`, counted(equalities, 'row'))] : []),
    ...(rows.length > equalities
      ? [
          line(
            `${variable('p')} ≤ ${variable('G')}${x} ≤ ${variable('q')}`,
            `${counted(rows.length - equalities, 'row')}; a side may be open`,
          ),
        ]
      : []),
    ...sets.filter(({ math }) => math),
  ];
}

function structureLines(model: Model): Line[] {
  const kinds = groups(
    model.agents.flatMap(({ terms }) => terms),
    (term) => (term.kind === 'loss' ? term.loss.type : term.kind),
  );
  const terms = kinds.map(([, alike]) => termLine(alike));
  if (model.constant !== 0 || terms.length === 0) terms.push(line(`(${figure(model.constant)})`, 'constant'));
  const sign = model.sense === 'maximize' ? '−' : '+';
  const signed = terms.map((term, k) =>
    k > 0 || sign === '−' ? { ...term, math: `${sign}\u00A0${term.math}` } : term,
  );
  return [...led(sign === '−' ? 'maximise' : 'minimise', signed), ...led('subject to', constraintLines(model))];
}

export function problemSection(model: Model): { lines: Line[]; caption: string } {
  const { agents, edges, coupling, inputs = [] } = model;
  const size = sum(agents, ({ names }) => names.length);
  const isSmall = size <= MOST_VARIABLES && sum(agents, numberCount) <= MOST_NUMBERS;
  const ranges = inputs
    .slice(0, MOST_VARIABLES)
    .map(({ name, min, max }) => line(`${figure(min)} ≤ ${variable(name)} ≤ ${figure(max)}`, 'input'));
  const isNetwork = coupling !== 'single';
  const caption = [
    `${counted(size, 'variable')}${isNetwork ? `, held by ${counted(agents.length, 'agent')} with ${counted(edges.length, 'link')}` : ''}.`,
    isSmall
      ? 'Numbers are rounded to six digits, or to three decimals if that is finer.'
      : 'The problem is too large to write out, so this is its structure.',
    isNetwork &&
      (isSmall
        ? 'The number in brackets is the agent’s.'
        : 'Terms, sets and other rows are each agent’s own; the counts are over all agents.'),
  ];
  return {
    lines: [...(isSmall ? fullLines(model) : structureLines(model)), ...led('given', ranges)],
    caption: caption.filter(Boolean).join(' '),
  };
}
