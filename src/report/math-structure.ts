// A problem that is too large to write out, by its structure.
import { groups, max, min, sum } from 'd3';
import { counted } from '../base/text.js';
import type { Model } from '../model/model.js';
import type { ConvexSet } from '../model/sets/index.js';
import { columnCount, type Term } from '../model/term.js';
import { atomSummand, JOINT_NOTATION } from './math-columns.js';
import {
  figure,
  goalOf,
  led,
  line,
  sub,
  sumOf,
  transposed,
  variable,
  type Html,
  type Line,
  type RowFilter,
} from './notation.js';

const [x, i] = [variable('x'), variable('i')];

/** `x` stands for the columns. */
function termLine(alike: readonly Term[], x: Html): Line {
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
    ({ A, liveA }) =>
      !liveA &&
      A.rows === A.columns &&
      A.value.length === A.rows &&
      A.value.every((value, k) => value === 1 && A.column[k] === k && A.rowStart[k] === k),
  );
  const weight = losses.every((term) => !term.liveWeight && term.weight.every((value) => value === 1))
    ? ''
    : `${w}\u202F`;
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

export function constraintLines({ agents, coupling }: Model, isWanted: RowFilter, columns = x): Line[] {
  const rows = agents.flatMap((agent) => {
    const { lower, upper } = agent.constraints;
    return [...lower.keys()].filter((k) => isWanted(agent, k)).map((k) => lower[k] === upper[k]);
  });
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
    ...(equalities > 0 ? [line(`${variable('E')}${columns} = ${variable('e')}`, counted(equalities, 'row'))] : []),
    ...(rows.length > equalities
      ? [
          line(
            `${variable('p')} ≤ ${variable('G')}${columns} ≤ ${variable('q')}`,
            `${counted(rows.length - equalities, 'row')}; a side may be open`,
          ),
        ]
      : []),
    ...sets.filter(({ math }) => math),
  ];
}

function subexpressionLines({ agents }: Model): Line[] {
  const [a, b, A] = ['a', 'b', 'A'].map((name) => variable(name) + sub(i));
  const z = variable('z');
  const kinds = groups(
    agents.flatMap(({ subexpressions = [] }) => subexpressions),
    (own) =>
      own.kind === 'atom'
        ? sumOf([atomSummand(own.atom, `${transposed(a)}${z} − ${b}`)])
        : JOINT_NOTATION[own.kind](`${A}${z} − ${b}`),
  );
  if (kinds.length === 0) return [];
  return [
    line(`${z} = (${x}, ${variable('φ')})`, 'each entry of φ uses only those before it'),
    ...kinds.map(([math, alike]) =>
      line(`${variable('φ')}${sub(i)} = ${math}`, counted(sum(alike, columnCount), 'entry', 'entries')),
    ),
  ];
}

export function structureLines(model: Model): Line[] {
  const definitions = subexpressionLines(model);
  const columns = definitions.length > 0 ? variable('z') : x;
  const kinds = groups(
    model.agents.flatMap(({ terms }) => terms),
    (term) => (term.kind === 'loss' ? term.loss.notation('') : term.kind),
  );
  const terms = kinds.map(([, alike]) => termLine(alike, columns));
  if (model.constant !== 0 || terms.length === 0) terms.push(line(`(${figure(model.constant)})`, 'constant'));
  const sign = model.sense === 'maximize' ? '−' : '+';
  const signed = terms.map((term, k) =>
    k > 0 || sign === '−' ? { ...term, math: `${sign}\u00A0${term.math}` } : term,
  );
  return [
    ...led(goalOf(model), signed),
    ...led(
      'subject to',
      constraintLines(model, () => true, columns),
    ),
    ...led('where', definitions),
  ];
}
