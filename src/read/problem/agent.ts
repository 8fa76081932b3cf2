import { counted, quoted } from '../../base/text.js';
import type { Agent, Model } from '../../model/model.js';
import type { ConvexSet } from '../../model/sets/index.js';
import type { Term } from '../../model/term.js';
import { uncrossed, type UpperBound } from '../crossed-bounds.js';
import type { Formulas } from '../formula/index.js';
import { hasFormulas } from '../formula/keys.js';
import type { SourceLocation } from '../location.js';
import { numbered, readConstraints } from './constraints.js';
import { checkNameClash } from './inputs.js';
import type { AgentSpec } from './schema.js';
import { readSet } from './sets.js';
import { readStart } from './start.js';
import { readTerm, type TermSpec } from './terms.js';

/** An agent whose variables are known. Its formulas are read first, because they may be what names them. */
export interface Draft {
  readonly spec: AgentSpec;
  readonly place: SourceLocation;
  readonly names: readonly string[];
  readonly formulas?: Formulas;
}

export interface Naming {
  /** Whether a name must mean the same variable in every agent that leaves out "variables". */
  readonly shared: boolean;
}

export async function draftAgents(
  specs: readonly AgentSpec[],
  placeOf: (agent: number) => SourceLocation,
  { shared }: Naming,
): Promise<Draft[]> {
  const reserve = (i: number, count: number): void => placeOf(i).at('variables').reserve('variables', count);
  specs.forEach(({ variables = 0 }, i) => reserve(i, typeof variables === 'number' ? variables : variables.length));
  const declared = specs.map(({ variables }, i) =>
    variables === undefined ? undefined : readNames(variables, placeOf(i).at('variables')),
  );
  declared.forEach((names, i) => names && checkNameClash(names, specs[i], placeOf(i)));
  const algebra = specs.some(hasFormulas) ? await import('../formula/index.js') : undefined;
  const common = algebra && shared ? new algebra.Scope(declared.find(Boolean)) : undefined;

  const drafts = specs.map((spec, i): Draft => {
    const [place, names] = [placeOf(i), declared[i]];
    if (!algebra || !hasFormulas(spec)) return { spec, place, names: names ?? common?.names ?? [] };
    const scope = common && !names ? common : new algebra.Scope(names);
    return { spec, place, names: scope.names, formulas: algebra.readFormulas(spec, scope, place) };
  });
  drafts.forEach(({ names, place }, i) => {
    if (!declared[i]) reserve(i, names.length);
    if (names.length > 0) return;
    throw place.at('variables').error('is missing', 'Add this key, or use variables in a formula under "minimize".');
  });
  return drafts;
}

/** The agent, and the sum of its constant terms. */
export async function readAgent(
  { spec, place, names, formulas }: Draft,
  sense: Model['sense'],
): Promise<{ agent: Agent; constant: number }> {
  const listed = await readObjective(spec.objective ?? [], names, sense, place.at('objective'));
  const written = await formulas?.objective();
  const terms = listed.terms.concat(written?.terms ?? []);
  const constant = listed.constant + (written?.constant ?? 0);
  const rows = readConstraints(spec, names, place, formulas?.constraints());
  const { sets, crossed } = await readSets(spec.set ?? { type: 'free' }, names, place.at('set'));
  const constraints = uncrossed(rows, crossed);
  const start = spec.start === undefined ? undefined : readStart(spec.start, { names, sets }, place.at('start'));
  return {
    agent: { names, terms, sets, constraints, liveConstant: written?.liveConstant, ...(start && { start }) },
    constant,
  };
}

function readNames(variables: number | string[], place: SourceLocation): string[] {
  if (typeof variables === 'number') return numbered('x', variables);
  const seen = new Set<string>();
  variables.forEach((name, i) => {
    if (name === '') throw place.at(i).error('the name is empty', 'Give the variable a name.');
    if (seen.has(name)) throw place.at(i).error(`${quoted(name)} names two variables`, 'Rename one of them.');
    seen.add(name);
  });
  return variables;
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
