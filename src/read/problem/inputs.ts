import { counted, nearest, quoted } from '../../base/text.js';
import type { Agent, Derived, Input, Live, LiveMatrix, NamedArray } from '../../model/model.js';
import { LIMITS } from '../limits.js';
import type { SourceLocation } from '../location.js';
import { entriesFor, entryCount, entryNames, type DataTable } from './data.js';
import type { InputSpec } from './schema.js';

const MOST_INPUTS = 1000;

export interface Inputs {
  readonly inputs: readonly Input[];
  /** Each as it was declared. A scalar's shape is empty. */
  readonly declared: readonly NamedArray[];
}

export async function readInputs(specs: readonly InputSpec[], data: DataTable, place: SourceLocation): Promise<Inputs> {
  if (specs.length > MOST_INPUTS) throw place.error(`has over ${MOST_INPUTS} entries`, 'Write some as numbers.');
  const inputs: Input[] = [];
  const declared = new Map<string, NamedArray>();
  for (const [i, spec] of specs.entries()) {
    const [{ name }, here] = [spec, place.at(i)];
    if (declared.has(name) || data.find(name)) {
      const fault = `${quoted(name)} names ${declared.has(name) ? 'two inputs' : 'both an input and a datum'}`;
      throw here.at('name').error(fault, 'Rename one of them.');
    }
    const given = await data.read(spec.value, here.at('value'));
    const { shape } = given;
    if (entryCount(shape) === 0 || inputs.length + entryCount(shape) > LIMITS.inputEntries) {
      const fault = `takes the inputs over the limit of ${counted(LIMITS.inputEntries, '', 'entries')}`;
      throw here
        .at('value')
        .error(entryCount(shape) === 0 ? 'is empty' : fault, 'Give it fewer entries, but at least one.');
    }
    const entriesOf = async (key: 'min' | 'max' | 'value'): Promise<Float64Array> => {
      const entries = entriesFor(
        shape,
        key === 'value' ? given : await data.read(spec[key], here.at(key)),
        'the value',
        here.at(key),
      );
      const vast = entries.find((entry) => !Number.isFinite(entry));
      if (vast === undefined) return entries;
      throw here.at(key).error(`found ${vast}`, 'Write a finite number.');
    };
    const [min, max, value] = [await entriesOf('min'), await entriesOf('max'), await entriesOf('value')];
    declared.set(name, { name, shape, at: inputs.length });
    const isRanged = shape.length > 0 && min.some((least, k) => least < max[k]);
    entryNames(name, shape).forEach((entry, k) => {
      inputs.push({ name: entry, min: min[k], max: max[k], value: value[k] });
      checkRange(inputs[inputs.length - 1], shape.length > 0 ? ` for ${entry}` : '', isRanged, here);
    });
  }
  return { inputs, declared: [...declared.values()] };
}

/** An entry may be fixed, as long as its array has one that is not. */
function checkRange({ min, max, value }: Input, which: string, mayBeFixed: boolean, place: SourceLocation): void {
  if (min > max || (min === max && !mayBeFixed)) {
    throw place.at('min').error(`${min} is not below max = ${max}${which}`, 'Give the range that the input may take.');
  }
  if (max - min === Infinity) throw place.at('max').error(`the range${which} overflows`, 'Make it narrower.');
  if (value < min || value > max) {
    const fault = `${value} is outside the range from ${min} to ${max}${which}`;
    throw place.at('value').error(fault, 'Move it inside, or widen the range.');
  }
}

function parametersUsed({ terms, subexpressions = [], constraints, share }: Agent, used: Set<number>): void {
  type Part = { live?: Live; liveWeight?: Live; liveA?: LiveMatrix };
  const ofTerms = terms.flatMap<Part>((term) =>
    term.kind === 'products' ? [term.left, term.right] : term.kind === 'quadratic' ? [] : term,
  );
  const parts: Part[] = [constraints, share ?? {}, ...ofTerms, ...subexpressions];
  for (const { live, liveWeight, liveA } of parts) {
    for (const own of [live, liveWeight]) own?.column.forEach((parameter) => used.add(parameter));
    liveA?.forEach(({ parameter }) => used.add(parameter));
  }
}

export function checkInputsUsed(
  { declared }: Inputs,
  agents: readonly Agent[],
  derived: readonly Derived[],
  place: SourceLocation,
): void {
  const used = new Set<number>();
  for (const agent of agents) parametersUsed(agent, used);
  // The model lists only the derived numbers that it needs.
  for (const own of derived) {
    for (const { terms } of own.kind === 'atom' ? [own.argument] : [own.left, own.right])
      terms.forEach(([inner]) => used.add(inner));
  }
  const isUsed = ({ shape, at }: NamedArray): boolean =>
    Array.from({ length: entryCount(shape) }, (_, k) => at + k).some((k) => used.has(k));
  const unused = declared.findIndex((input) => !isUsed(input));
  if (unused < 0) return;
  const { name } = declared[unused];
  const near = nearest(
    name,
    agents.flatMap(({ names }) => names),
  );
  const hint = near === undefined ? '' : ` Is the variable ${quoted(near)} a misspelling of it?`;
  const fix = `Use it in a "b", "c", "d" or a formula, or remove it.${hint}`;
  throw place.at(unused, 'name').error(`${quoted(name)} has no effect on the solution`, fix);
}
