// Compiles a problem's formulas. Only files that have formulas load this folder's parser.
import type { Sparse } from '../../base/linalg/sparse.js';
import { quoted } from '../../base/text.js';
import type { Agent, Constraints, Derived, WrittenFormulas } from '../../model/model.js';
import type { ConvexSet } from '../../model/sets/index.js';
import type { Term } from '../../model/term.js';
import { described } from '../explain.js';
import type { SourceLocation } from '../location.js';
import { entriesOf, sparseOf, transposed, type Value } from './arrays/value.js';
import { checkAssumptions } from './assumptions.js';
import { evaluate } from './evaluate.js';
import { statedGoal, type FormulaSpec } from './keys.js';
import { liveConstantOf, MatrixWriter } from './matrices.js';
import { ColumnNumbers, ParameterNumbers } from './numbering.js';
import { checkScalar, objectiveOf, type Objective } from './objective.js';
import { parse } from './parse.js';
import { rowsOf, type Row } from './row.js';
import { coefficientsOf, type Affine } from './scalars/affine.js';
import type { Scope, Surroundings } from './scope.js';
import { refusal, type Site } from './site.js';
import { Source, type Node } from './syntax.js';

export { Scope, Surroundings, Variables } from './scope.js';

const LONGEST_DEFAULT_NAME = 200;

/** One agent's formulas, multiplied out and proved convex. */
export interface Compiled {
  readonly scope: Scope;
  readonly place: SourceLocation;
  readonly objective: Objective;
  readonly rows: readonly Row[];
  readonly names: readonly string[];
  readonly written: WrittenFormulas;
}

/** The same as matrices, which all have a column for each variable and subexpression. */
export interface Formulas extends Pick<Agent, 'subexpressions' | 'liveConstant'> {
  readonly terms: Term[];
  readonly constant: number;
  readonly constraints: Constraints;
  /** Its rows count from the first of `constraints`. */
  readonly written: WrittenFormulas;
  /** Refuses a formula that is convex only within bounds which neither the constraints nor these sets give. */
  checkAssumptions(sets: readonly ConvexSet[]): void;
}

function parsed(text: string, scope: Scope, place: SourceLocation): [Node, Site] {
  const source = new Source(text, place);
  const node = parse(source);
  return [node, { scope, source, span: node }];
}

export async function compileFormulas(spec: FormulaSpec, scope: Scope, place: SourceLocation): Promise<Compiled> {
  const goal = statedGoal(spec, place);
  const [node, site] = parsed(String(goal?.formula ?? 0), scope, goal?.place ?? place);
  const value = evaluate(node, site);
  checkScalar(value, site);

  const [rows, names]: [Row[], string[]] = [[], []];
  const constraints: WrittenFormulas['constraints'][number][] = [];
  const listed = spec.constraints ?? [];
  for (const [key, text] of Array.isArray(listed) ? listed.entries() : Object.entries(listed)) {
    const here = place.at('constraints', key);
    if (typeof text !== 'string')
      throw here.error(`found ${described(text)}`, 'Write a constraint, as in "x + y <= 3".');
    if (key === '') throw here.error('the name is empty', 'Give the constraint a name.');
    const [constraint, around] = parsed(text, scope, here);
    const name =
      typeof key === 'string' ? key : nameFor(constraint.kind === 'loop' ? text.slice(0, constraint.body.end) : text);
    const at = rows.length;
    for (const row of await rowsOf(constraint, around)) {
      rows.push(row);
      names.push(row.instance ? `${name} (${row.instance})` : name);
    }
    constraints.push({ ...(typeof key === 'string' && { name }), text, at, rows: rows.length - at });
  }
  const objective = await objectiveOf(value, goal?.sense === 'maximize' ? 'concave' : 'convex', site);
  return {
    scope,
    place,
    objective,
    rows,
    names,
    written: { ...(goal && { objective: site.source.text }), constraints },
  };
}

function nameFor(text: string): string {
  const line = text.trim().replace(/\s+/g, ' ');
  return line.length > LONGEST_DEFAULT_NAME ? `${line.slice(0, LONGEST_DEFAULT_NAME)}...` : line;
}

/** What the circuit has to compute. That leaves out the objective's constant. */
function expressionsOf({ objective, rows }: Compiled): Pick<Affine, 'linear'>[] {
  const { affine, products, losses } = objective;
  return [
    { linear: new Map([...affine.linear].filter(([key]) => key >= 0)) },
    ...products.flatMap(({ left, right }) => [left, right]),
    ...losses.flatMap((loss) => [loss.weight, ...loss.rows]),
    ...rows,
  ];
}

/** Call this once all agents are compiled, since they may share variables and derived parameters. */
export function asMatrices(
  agents: readonly (Compiled | undefined)[],
  { parameters }: Surroundings,
  root: SourceLocation,
): { formulas: (Formulas | undefined)[]; derived: Derived[] } {
  const roots = agents.map((agent) => (agent ? expressionsOf(agent) : []));
  const columns = agents.map((agent, i) => agent && new ColumnNumbers(agent.scope.subexpressions, roots[i]));
  const inner = (): Affine[] => columns.flatMap((own) => own?.batches.flat().flatMap(({ rows }) => rows) ?? []);
  const numbers = new ParameterNumbers(parameters, () => [...roots.flat(), ...inner()]);
  const vast = numbers.derived.find(({ min, max }) => !Number.isFinite(max - min));
  if (vast) throw root.at('inputs').error(`${quoted(vast.name)} overflows within their ranges`, 'Make them narrower.');

  const formulas = agents.map((agent, i): Formulas | undefined => {
    if (!agent) return undefined;
    const { scope, place, objective, rows, names, written } = agent;
    const writer = new MatrixWriter(scope.variables!.names.length, columns[i]!, numbers, place);
    const subexpressions = writer.subexpressions();
    return {
      ...(subexpressions.length > 0 && { subexpressions }),
      terms: writer.terms(objective),
      constant: objective.affine.constant,
      liveConstant: liveConstantOf(objective.affine, parameters),
      constraints: writer.constraints(rows, names),
      written,
      checkAssumptions: (sets) => checkAssumptions(scope, rows, sets),
    };
  });
  return { formulas, derived: numbers.derived };
}

/** A formula of numbers and data. A list counts as a column. */
export function numbersOf(text: string, scope: Scope, place: SourceLocation): Sparse {
  const [node, site] = parsed(text, scope, place);
  const value: Value = evaluate(node, site);
  return sparseOf(value.isList && value.rows === 1 ? transposed(value) : value, site)!;
}

/** The indices of the variables that a name, an entry or a slice stands for. */
export function variablesIn(text: string, scope: Scope, place: SourceLocation): number[] {
  // A list under "variables" may hold names that no formula can spell.
  const whole: Node = { kind: 'name', name: text, start: 0, end: text.length };
  const [node, site] = scope.variables?.values.has(text)
    ? [whole, { scope, source: new Source(text, place), span: whole }]
    : parsed(text, scope, place);
  const misfit = (): Error =>
    refusal(site, 'is not a variable, or a part of one', 'Write it as in x, x[2] or X[1, :].');
  if (node.kind !== 'name' && node.kind !== 'index') throw misfit();
  return entriesOf(evaluate(node, site), site).map((entry) => {
    const [variable] = coefficientsOf(entry).columns.keys();
    if (variable === undefined) throw misfit();
    return variable;
  });
}
