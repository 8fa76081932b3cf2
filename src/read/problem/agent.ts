import { counted, quoted } from '../../base/text.js';
import { widthOf } from '../../model/columns.js';
import type { Agent, Derived, Model } from '../../model/model.js';
import type { ConvexSet } from '../../model/sets/index.js';
import type { Term } from '../../model/term.js';
import { uncrossed, type UpperBound } from '../crossed-bounds.js';
import type { Compiled, Formulas } from '../formula/index.js';
import { hasFormulas } from '../formula/keys.js';
import type { Declared } from '../formula/scope.js';
import type { SourceLocation } from '../location.js';
import { readConstraints } from './constraints.js';
import { loadAlgebra, type DataTable } from './data.js';
import type { AgentSpec } from './schema.js';
import { readSet } from './sets.js';
import { readStart } from './start.js';
import { readTerm, type TermSpec } from './terms.js';
import { readVariables } from './variables.js';
import { widenedTerm } from './widen.js';

export interface Written {
  readonly spec: AgentSpec;
  readonly place: SourceLocation;
  readonly data: DataTable;
}

/** An agent whose variables are known. Its formulas are read first, because they may be what names them. */
export interface Draft extends Written, Declared {
  readonly formulas?: Formulas;
}

export interface Naming {
  /** Whether a name must mean the same variable in every agent that leaves out "variables". */
  readonly shared: boolean;
}

export async function draftAgents(
  agents: readonly Written[],
  root: SourceLocation,
  { shared }: Naming,
): Promise<{ drafts: Draft[]; derived: Derived[] }> {
  const declared: (Declared | undefined)[] = [];
  for (const { spec, data, place } of agents) {
    declared.push(
      spec.variables === undefined ? undefined : await readVariables(spec.variables, data, place.at('variables')),
    );
  }
  const { drafts, derived } = agents.some(({ spec }) => hasFormulas(spec))
    ? await withFormulas(agents, declared, root, shared)
    : { drafts: agents.map((agent, i): Draft => ({ ...agent, names: [], ...declared[i] })), derived: [] };
  drafts.forEach(({ names, place }, i) => {
    if (!declared[i]) place.at('variables').reserve('variables', names.length);
    if (names.length > 0) return;
    throw place.at('variables').error('is missing', 'Add this key, or use variables in a formula under "minimize".');
  });
  return { drafts, derived };
}

async function withFormulas(
  agents: readonly Written[],
  declared: readonly (Declared | undefined)[],
  root: SourceLocation,
  shared: boolean,
): Promise<{ drafts: Draft[]; derived: Derived[] }> {
  const algebra = await loadAlgebra();
  const surroundings = new algebra.Surroundings(root.inputs, root.inputArrays);
  const common = shared ? new algebra.Variables(declared.find(Boolean)) : undefined;
  const variables = declared.map((own) => (common && !own ? common : new algebra.Variables(own)));
  const compiled: (Compiled | undefined)[] = [];
  for (const [i, { spec, place, data }] of agents.entries()) {
    const clash = data.data.find(({ name }) => variables[i].values.has(name) || surroundings.inputs.has(name));
    if (clash)
      throw place
        .at('data', clash.name)
        .error(`${quoted(clash.name)} also names a variable or an input`, 'Rename one of them.');
    const scope = data.scope(algebra, surroundings, variables[i]);
    compiled.push(hasFormulas(spec) ? await algebra.compileFormulas(spec, scope, place) : undefined);
  }
  const { formulas, derived } = algebra.asMatrices(compiled, surroundings, root);
  const drafts = agents.map((agent, i) => ({
    ...agent,
    ...variables[i].declared,
    names: variables[i].names,
    formulas: formulas[i],
  }));
  return { drafts, derived };
}

/** The agent, and the sum of its constant terms. */
export async function readAgent(
  draft: Draft,
  sense: Model['sense'],
  parameterCount: number,
): Promise<{ agent: Agent; constant: number }> {
  const { spec, place, names, arrays, formulas } = draft;
  const { subexpressions, liveConstant, written } = formulas ?? {};
  const listed = await readObjective(spec.objective ?? [], names, sense, place.at('objective'));
  const width = widthOf({ names, subexpressions });
  const terms = listed.terms.map((term) => widenedTerm(term, width, parameterCount)).concat(formulas?.terms ?? []);
  const rows = readConstraints(spec, names, place, parameterCount, formulas?.constraints);
  const { sets, crossed } = await readSets(spec.set ?? { type: 'free' }, names, place.at('set'));
  formulas?.checkAssumptions(sets);
  const start = spec.start === undefined ? undefined : await readStart(spec.start, draft, sets, place.at('start'));
  const before = rows.names.length - (formulas?.constraints.names.length ?? 0);
  const agent: Agent = {
    names,
    ...(arrays?.length && { arrays }),
    ...(subexpressions && { subexpressions }),
    terms,
    sets,
    constraints: uncrossed(rows, crossed),
    liveConstant,
    ...(start && { start }),
    ...(written && {
      formulas: {
        ...written,
        ...(spec.objective?.length && { hasListedTerms: true }),
        constraints: written.constraints.map((own) => ({ ...own, at: before + own.at })),
      },
    }),
  };
  return { agent, constant: listed.constant + (formulas?.constant ?? 0) };
}

async function readObjective(
  specs: readonly TermSpec[],
  names: readonly string[],
  sense: Model['sense'],
  place: SourceLocation,
): Promise<{ terms: Term[]; constant: number }> {
  const terms: Term[] = [];
  let constant = 0;
  for (const [i, spec] of specs.entries()) {
    const { weight = 1 } = spec;
    if (sense === 'minimize' && weight < 0) {
      throw place.at(i, 'weight').error(`${weight} is negative`, 'Use a weight of 0 or more, or "sense: maximize".');
    }
    const term = await readTerm(spec, { names, weight: sense === 'maximize' ? -weight : weight, place: place.at(i) });
    if (typeof term === 'number') constant += term;
    else if (weight !== 0) terms.push(term);
  }
  return { terms, constant };
}

async function readSets(
  spec: NonNullable<AgentSpec['set']>,
  names: readonly string[],
  place: SourceLocation,
): Promise<{ sets: ConvexSet[]; crossed: UpperBound[] }> {
  const size = names.length;
  const specs = Array.isArray(spec) ? spec : [spec];
  const sizes = specs.map((set, i) => {
    if (set.size !== undefined || specs.length === 1) return set.size ?? size;
    throw place.at(i, 'size').error('is missing', 'Say how many consecutive variables each set in the list covers.');
  });
  const covered = sizes.reduce((sum, part) => sum + part, 0);
  if (covered !== size) {
    const fault = `covers ${counted(covered, 'variable')} out of ${size}`;
    throw place.error(fault, 'Make the sizes add up, with { type: free, size } for unconstrained variables.');
  }
  const sets: ConvexSet[] = [];
  const crossed: UpperBound[] = [];
  let first = 0;
  for (const [i, set] of specs.entries()) {
    const read = await readSet(
      set,
      specs.length === 1 ? names : names.slice(first, first + sizes[i]),
      place.entry(spec, i),
    );
    sets.push(read.set);
    for (const bound of read.crossed) crossed.push({ ...bound, variable: first + bound.variable });
    first += sizes[i];
  }
  return { sets, crossed };
}
