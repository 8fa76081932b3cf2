// The problem as mathematics: in its own formulas, or else a small one in full, and a large one by its structure.
import { sum } from 'd3';
import { counted } from '../base/text.js';
import type { Agent, Model } from '../model/model.js';
import { declarations } from '../model/named-values.js';
import type { AffineRows, Term } from '../model/term.js';
import { fullConstraints, fullLines } from './math-full.js';
import { constraintLines, structureLines } from './math-structure.js';
import { dataLines, isListedRow, isWritten, writtenLines } from './math-written.js';
import { figure, led, line, spaceOf, variable, type Line } from './notation.js';

/** Variables, and nonzero numbers, that can still be read when written out. */
const [MOST_VARIABLES, MOST_NUMBERS] = [24, 120];

function numberCount({ terms, subexpressions = [], constraints, share, sets }: Agent): number {
  const ofRows = ({ A, liveA, b }: AffineRows): number => A.value.length + (liveA?.length ?? 0) + b.length;
  function ofTerm(term: Term): number {
    if (term.kind === 'linear') return term.c.filter(Boolean).length;
    return term.kind === 'loss' ? ofRows(term) : term.P.value.length;
  }
  const ofSets = sum(sets, (set) => (set.type === 'affine' ? set.basis.value.length : 0));
  return (
    sum(terms, ofTerm) +
    sum(subexpressions, ofRows) +
    ofRows({ ...constraints, b: constraints.lower }) +
    (share ? share.A.value.length + share.d.length : 0) +
    ofSets
  );
}

function inputLines({ inputs = [], inputArrays }: Model): Line[] {
  const names = inputs.map(({ name }) => name);
  return declarations(names, inputArrays)
    .slice(0, MOST_VARIABLES)
    .map(({ name, shape, at }) =>
      shape.length > 0
        ? line(spaceOf(name, shape), 'input')
        : line(`${figure(inputs[at].min)} ≤ ${variable(name)} ≤ ${figure(inputs[at].max)}`, 'input'),
    );
}

export function problemSection(model: Model): { lines: Line[]; caption: string } {
  const { agents, edges, coupling, inputs, derived = [] } = model;
  const size = sum(agents, ({ names }) => names.length);
  const isSmall = size <= MOST_VARIABLES && sum(agents, numberCount) + 2 * derived.length <= MOST_NUMBERS;
  const isNetwork = coupling !== 'single';
  const count = `${counted(size, 'variable')}${isNetwork ? `, held by ${counted(agents.length, 'agent')} with ${counted(edges.length, 'link')}` : ''}.`;
  const marks = isNetwork && 'The number in brackets is the agent’s.';
  const section = (lines: Line[], ...caption: (string | false)[]): { lines: Line[]; caption: string } => ({
    lines,
    caption: [count, ...caption].filter(Boolean).join(' '),
  });
  const given = inputLines(model);

  if (isWritten(model)) {
    const others = isSmall ? fullConstraints(model, isListedRow) : constraintLines(model, isListedRow);
    const lines = [...writtenLines(model, others), ...led('given', [...given, ...dataLines(model)])];
    const uses = (sign: RegExp): boolean => lines.some(({ math }) => sign.test(math));
    return section(
      lines,
      marks,
      uses(/[∘⊘]/) && '∘ and ⊘ multiply and divide entry by entry.',
      uses(/‖<sup>2/) && '‖·‖² adds the squares of all entries.',
      uses(/∑\u202F/) && 'A ∑ with no range adds all entries.',
      !isSmall &&
        others.length > 0 &&
        'What no formula states is given by its structure, with x for all the variables.',
    );
  }
  if (isSmall) {
    const rounding = 'Numbers are rounded to six digits, or to three decimals if that is finer.';
    return section([...fullLines(model), ...led('given', given)], rounding, marks);
  }
  return section(
    [...structureLines(model), ...led('given', given)],
    'The problem is too large to write out, so this is its structure.',
    inputs !== undefined && 'Its numbers may follow the inputs.',
    isNetwork && 'Terms, sets and other rows are each agent’s own; the counts are over all agents.',
  );
}
