import { nearest, quoted } from '../../base/text.js';
import type { Agent, Input, Live } from '../../model/model.js';
import type { SourceLocation } from '../location.js';
import type { AgentSpec } from './schema.js';

const MOST_INPUTS = 1000;

export function checkInputs(inputs: readonly Input[], place: SourceLocation): void {
  if (inputs.length > MOST_INPUTS) throw place.error(`has over ${MOST_INPUTS} entries`, 'Write some as numbers.');
  inputs.forEach(({ name, min, max, value }, i) => {
    if (inputs.findIndex((other) => other.name === name) < i) {
      throw place.at(i, 'name').error(`${quoted(name)} names two inputs`, 'Rename one of them.');
    }
    if (min >= max) {
      throw place.at(i, 'min').error(`${min} is not below max = ${max}`, 'Give the range that the input may take.');
    }
    if (max - min === Infinity) throw place.at(i, 'max').error('the range overflows', 'Make it narrower.');
    if (value < min || value > max) {
      const fault = `${value} is outside the range from ${min} to ${max}`;
      throw place.at(i, 'value').error(fault, 'Move it inside, or widen the range.');
    }
  });
}

export function checkNameClash(names: readonly string[], { variables }: AgentSpec, place: SourceLocation): void {
  for (const { name } of place.inputs) {
    const clash = names.indexOf(name);
    if (clash < 0) continue;
    const here = place.at('variables').entry(variables, clash);
    throw here.error(`${quoted(name)} names both a variable and an input`, 'Rename one of them.');
  }
}

export function checkInputsUsed(agents: readonly Agent[], place: SourceLocation): void {
  const used = new Set<number>();
  for (const { terms, constraints, share } of agents) {
    const linear = terms.flatMap<{ live?: Live }>((term) =>
      term.kind === 'products' ? [term.left, term.right] : term.kind === 'quadratic' ? [] : term,
    );
    for (const part of [constraints, share, ...linear]) part?.live?.column.forEach((input) => used.add(input));
  }
  const unused = place.inputs.findIndex((_, input) => !used.has(input));
  if (unused < 0) return;
  const { name } = place.inputs[unused];
  const near = nearest(
    name,
    agents.flatMap(({ names }) => names),
  );
  const hint = near === undefined ? '' : ` Is the variable ${quoted(near)} a misspelling of it?`;
  const fix = `Use it in a "b", "c", "d" or a formula, or remove it.${hint}`;
  throw place.at(unused, 'name').error(`${quoted(name)} has no effect on the solution`, fix);
}
