import { nearest, quoted, someOf } from '../../base/text.js';
import type { SourceLocation } from '../location.js';
import type { Draft } from './agent.js';
import { loadAlgebra } from './data.js';

type Listed = string | readonly string[] | null | undefined;

/** The entries of x that the problem's list and the agents' own name. The problem's counts for every agent that fits. */
export async function readOutputs(
  common: Listed,
  drafts: readonly Draft[],
  root: SourceLocation,
): Promise<number[] | undefined> {
  const lists = [{ listed: common, owners: drafts, place: root }];
  for (const draft of drafts) {
    if (draft.place !== root) lists.push({ listed: draft.spec.outputs, owners: [draft], place: draft.place });
  }
  if (!lists.some(({ listed }) => listed)) return undefined;

  const algebra = await loadAlgebra();
  const surroundings = new algebra.Surroundings([], []);
  let end = 0;
  const agents = new Map(
    drafts.map((draft) => {
      const variables = new algebra.Variables(draft);
      const scope = draft.data.scope(algebra, surroundings, variables);
      return [draft, { values: variables.values, scope, first: (end += draft.names.length) - draft.names.length }];
    }),
  );
  const shown = new Set<number>();
  for (const { listed, owners, place } of lists) {
    [listed ?? []].flat().forEach((text, i) => {
      const here = place.at('outputs').entry(listed, i);
      const name = text.split('[')[0].trim();
      const all = owners.map((owner) => agents.get(owner)!);
      const fitting = all.filter(({ values }) => values.has(text) || values.has(name));
      if (fitting.length === 0)
        throw unknown(
          text,
          name,
          all.flatMap(({ values }) => [...values.keys()]),
          here,
        );
      for (const { scope, first } of fitting) {
        for (const variable of algebra.variablesIn(text, scope, here)) shown.add(first + variable);
      }
    });
  }
  if (shown.size === 0) throw root.at('outputs').error('names no variable', 'Check the ranges in it, or remove it.');
  return [...shown].sort((a, b) => a - b);
}

function unknown(text: string, name: string, names: readonly string[], place: SourceLocation): Error {
  const near = nearest(name, names);
  const fix = near ? `Did you mean ${quoted(near)}?` : `Use one of ${someOf([...new Set(names)].map(quoted))}.`;
  return place.error(`${quoted(text)} is not among the variables`, fix);
}
