// A problem in the formulas with which it was written.
import { groups, sum } from 'd3';
import { shortName } from '../draw/text.js';
import type { Agent, Model } from '../model/model.js';
import { parse } from '../read/formula/parse.js';
import { Source } from '../read/formula/syntax.js';
import { SourceLocation } from '../read/location.js';
import { dataOf, datumAt, datumText } from './array-tables.js';
import { agentMark, goalOf, led, line, spaceOf, variable, type Html, type Line } from './notation.js';
import { typeset } from './typeset.js';

const [MOST_FORMULAS, MOST_CHARACTERS, MOST_NAMES] = [60, 6000, 40];

/** Whether its formulas hold the whole of its objective, and are few enough to read. */
export function isWritten({ agents }: Model): boolean {
  const texts = agents.flatMap(({ formulas }) =>
    [formulas?.objective ?? [], formulas?.constraints.map(({ text }) => text) ?? []].flat(),
  );
  return (
    agents.every(({ formulas }) => formulas && !formulas.hasListedTerms) &&
    texts.length <= MOST_FORMULAS &&
    sum(texts, ({ length }) => length) <= MOST_CHARACTERS
  );
}

/** Whether a row of an agent's constraints came from no formula. */
export function isListedRow({ formulas }: Agent, row: number): boolean {
  return !formulas?.constraints.some(({ at, rows }) => row >= at && row < at + rows);
}

function typesetFor(model: Model, agent: number, text: string, least?: 'series'): Html {
  const { names, arrays = [], data = [] } = model.agents[agent];
  const own = new Set(model.coupling === 'single' ? [] : [...names, ...[...arrays, ...data].map(({ name }) => name)]);
  return typeset(parse(new Source(text, new SourceLocation())), least, (name) =>
    own.has(name) ? agentMark(model, agent) : '',
  );
}

function listLines(items: readonly Html[], remark: string): Line[] {
  const shown = items.length > MOST_NAMES ? [...items.slice(0, MOST_NAMES), '…'] : items;
  return items.length > 0 ? [line(shown.map((item) => item.replaceAll(' ', '\u00A0')).join(',\u2002 '), remark)] : [];
}

export function dataLines(model: Model): Line[] {
  const kinds = groups(dataOf(model), ({ shape }) => shape.length > 0);
  return kinds.flatMap(([isArray, data]) => {
    const items = data.slice(0, MOST_NAMES + 1).map((datum) => {
      const mark = datum.agent === undefined ? '' : agentMark(model, datum.agent);
      return isArray
        ? spaceOf(datum.name, datum.shape, mark)
        : `${variable(datum.name)}${mark} = ${datumText(datumAt(datum, 0))}`;
    });
    return listLines(items, isArray ? 'data, in the tables below' : 'data');
  });
}

/** `others` are the constraints that no formula states. */
export function writtenLines(model: Model, others: readonly Line[]): Line[] {
  const { agents, statedConstant } = model;
  const objectives = agents.flatMap(({ formulas }, k) =>
    formulas?.objective === undefined
      ? []
      : typesetFor(model, k, formulas.objective, agents.length > 1 ? 'series' : undefined),
  );
  const goal = objectives.map((math, k) => line(k > 0 ? `+\u00A0${math}` : math));
  if (statedConstant) goal.push(line(`${statedConstant < 0 ? '−' : '+'}\u00A0${datumText(Math.abs(statedConstant))}`));
  const constraints = agents.flatMap(({ formulas }, k) =>
    (formulas?.constraints ?? []).map(({ name = '', text }) => line(typesetFor(model, k, text), shortName(name, 40))),
  );
  const spaces = agents.flatMap(({ arrays = [] }, k) =>
    arrays.map(({ name, shape }) => spaceOf(name, shape, agentMark(model, k))),
  );
  return [
    ...led(goalOf(model), goal.length > 0 ? goal : [line('0')]),
    ...led('subject to', [...constraints, ...others]),
    ...led('with', listLines(spaces, spaces.length > 1 ? 'arrays of variables' : 'an array of variables')),
  ];
}
