// The keys of a problem file that hold formulas. Every file loads this, so it must not import the parser.
import * as v from 'valibot';
import type { Model } from '../../model/model.js';
import { isRecord } from '../explain.js';
import { finite } from '../fields.js';
import type { SourceLocation } from '../location.js';

type Sense = Model['sense'];

const SENSES = { minimize: 'minimize', minimise: 'minimize', maximize: 'maximize', maximise: 'maximize' } as const;
const GOAL_KEYS = Object.keys(SENSES) as (keyof typeof SENSES)[];

const formula = v.optional(v.union([v.string(), finite], 'a formula, as in "(x - 1)^2 + abs(y)"'));
const constraint = v.string('a constraint, as in "x + y <= 3"; to name constraints, leave out the dashes of the list');
const listOrMap = v.union(
  [v.array(constraint), v.record(v.string(), constraint)],
  'a list of constraints, as in ["x + y <= 3"], or a map from names to constraints',
);
// The library would drop a constraint named "constructor" from a map, so the reader checks maps itself.
const anyMap = v.custom<Record<string, unknown>>(isRecord);
const constraints = v.nullish(v.lazy((input) => (isRecord(input) ? anyMap : listOrMap)));

export const FORMULA_KEYS = { minimize: formula, minimise: formula, maximize: formula, maximise: formula, constraints };
export type FormulaSpec = v.InferOutput<v.ObjectSchema<typeof FORMULA_KEYS, undefined>>;

export function hasFormulas(spec: FormulaSpec): boolean {
  return Boolean(spec.constraints) || GOAL_KEYS.some((key) => spec[key] !== undefined);
}

export function statedGoal(
  spec: FormulaSpec,
  place: SourceLocation,
): { formula: string | number; sense: Sense; place: SourceLocation } | undefined {
  const [key, second] = GOAL_KEYS.filter((key) => spec[key] !== undefined);
  if (second) throw place.at(second).error(`cannot stand beside "${key}"`, 'Keep one of them.');
  return key && { formula: spec[key]!, sense: SENSES[key], place: place.at(key) };
}

/** The one sense of the whole problem, which "sense" or the formulas' keys give. */
export function senseOf(
  stated: Sense | undefined,
  agents: readonly (FormulaSpec & { objective?: unknown[] | null })[],
  placeOf: (agent: number) => SourceLocation,
): Sense {
  const hasTerms = agents.some(({ objective }) => objective?.length);
  let sense = stated ?? (hasTerms ? 'minimize' : undefined);
  for (const [i, agent] of agents.entries()) {
    const goal = statedGoal(agent, placeOf(i));
    sense ??= goal?.sense;
    if (!goal || goal.sense === sense) continue;
    if (stated) throw goal.place.error(`contradicts "sense: ${stated}"`, 'Change one of them.');
    if (hasTerms) {
      throw goal.place.error(
        'the terms under "objective" are minimised',
        'Add "sense: maximize", or negate this formula and minimise it.',
      );
    }
    throw goal.place.error(`an earlier agent has "${sense}"`, `Negate this formula and use "${sense}" here too.`);
  }
  return sense ?? 'minimize';
}
