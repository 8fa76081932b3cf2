// Compiles an agent's formulas. Only files that have formulas load this folder's parser.
import type { Constraints } from '../../model/model.js';
import { described } from '../explain.js';
import type { SourceLocation } from '../location.js';
import { evaluate } from './evaluate.js';
import { liveSides, stackedRows } from './form.js';
import { statedGoal, type FormulaSpec } from './keys.js';
import { objectiveOf, type Objective } from './objective.js';
import { parse } from './parse.js';
import { rowOf, type Row } from './row.js';
import type { Scope } from './scope.js';
import { Source } from './syntax.js';

export { Scope } from './scope.js';

const LONGEST_DEFAULT_NAME = 200;

/** Call these only when the scope has met all its names, since those set the width of the matrices. */
export interface Formulas {
  objective(): Promise<Objective>;
  constraints(): Constraints;
}

export function readFormulas(spec: FormulaSpec, scope: Scope, place: SourceLocation): Formulas {
  const goal = statedGoal(spec, place);
  const source = new Source(String(goal?.formula ?? 0), goal?.place ?? place);
  const form = evaluate(parse(source), scope, source);
  const shape = goal?.sense === 'maximize' ? 'concave' : 'convex';
  const rows = readRows(spec.constraints ?? [], scope, place.at('constraints'));
  return {
    objective: () => objectiveOf(form, { source, names: scope.names, shape }),
    constraints: () => ({
      A: stackedRows(rows, scope.names.length),
      lower: Float64Array.from(rows, ({ lower }) => lower),
      upper: Float64Array.from(rows, ({ upper }) => upper),
      live: liveSides(rows, place.inputs.length),
      names: rows.map(({ name }) => name),
    }),
  };
}

function readRows(
  spec: NonNullable<FormulaSpec['constraints']>,
  scope: Scope,
  place: SourceLocation,
): (Row & { name: string })[] {
  const entries = Array.isArray(spec) ? [...spec.entries()] : Object.entries(spec);
  place.reserve('constraints', entries.length);
  return entries.map(([key, text]) => {
    const here = place.at(key);
    if (typeof text !== 'string')
      throw here.error(`found ${described(text)}`, 'Write a constraint, as in "x + y <= 3".');
    if (key === '') throw here.error('the name is empty', 'Give the constraint a name.');
    return { ...rowOf(new Source(text, here), scope), name: typeof key === 'string' ? key : nameFor(text) };
  });
}

function nameFor(text: string): string {
  const line = text.trim().replace(/\s+/g, ' ');
  return line.length > LONGEST_DEFAULT_NAME ? `${line.slice(0, LONGEST_DEFAULT_NAME)}...` : line;
}
