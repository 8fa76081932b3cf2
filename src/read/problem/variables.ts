import { quoted } from '../../base/text.js';
import type { NamedArray } from '../../model/model.js';
import { shape as shapeSchema } from '../fields.js';
import type { Declared } from '../formula/scope.js';
import type { SourceLocation } from '../location.js';
import { numbered } from './constraints.js';
import { entryCount, entryNames, namedEntries, type DataTable } from './data.js';
import type { AgentSpec } from './schema.js';

/** `place` is that of the key "variables". */
export async function readVariables(
  spec: NonNullable<AgentSpec['variables']>,
  data: DataTable,
  place: SourceLocation,
): Promise<Declared> {
  const inputs = new Set([...place.inputs, ...place.inputArrays].map(({ name }) => name));
  function checkClash(name: string, here: () => SourceLocation): void {
    const stem = name.endsWith(']') ? name.slice(0, name.indexOf('[')) : name;
    const other = inputs.has(name) ? 'an input' : data.find(stem) && 'a datum';
    if (other) throw here().error(`${quoted(name)} names both a variable and ${other}`, 'Rename one of them.');
  }
  if (typeof spec === 'number' || Array.isArray(spec)) {
    place.reserve('variables', typeof spec === 'number' ? spec : spec.length);
    const names = typeof spec === 'number' ? numbered('x', spec) : checkedNames(spec, place);
    names.forEach((name, i) => checkClash(name, () => place.entry(spec, i)));
    return { names };
  }

  const declared: NamedArray[] = [];
  let at = 0;
  for (const [name, written] of namedEntries(spec, shapeSchema, place)) {
    checkClash(name, () => place.at(name));
    const shape = await readShape(written, data, place.at(name));
    place.at(name).reserve('variables', entryCount(shape));
    declared.push({ name, shape, at });
    at += entryCount(shape);
  }
  const arrays = declared.filter(({ shape }) => shape.length > 0);
  return { names: declared.flatMap(({ name, shape }) => entryNames(name, shape)), arrays, areShaped: true };
}

async function readShape(
  spec: number | string | (number | string)[],
  data: DataTable,
  place: SourceLocation,
): Promise<number[]> {
  const shape: number[] = [];
  for (const [i, written] of [spec].flat().entries()) {
    const here = place.entry(spec, i);
    const size = await data.number(written, here);
    if (!Number.isInteger(size) || size < 1) {
      throw here.error(`${quoted(String(written))} is ${size}`, 'Make it a whole number of at least 1.');
    }
    shape.push(size);
  }
  return !Array.isArray(spec) && shape[0] === 1 ? [] : shape;
}

function checkedNames(names: string[], place: SourceLocation): string[] {
  const seen = new Set<string>();
  names.forEach((name, i) => {
    if (name === '') throw place.at(i).error('the name is empty', 'Give the variable a name.');
    if (seen.has(name)) throw place.at(i).error(`${quoted(name)} names two variables`, 'Rename one of them.');
    seen.add(name);
  });
  return names;
}
