// Vectors in which an input's name may stand for a number.
import { SparseBuilder } from '../../base/linalg/sparse.js';
import { nearest, quoted, someOf } from '../../base/text.js';
import { builtLive } from '../../model/live.js';
import type { Input, Live } from '../../model/model.js';
import type { LiveVectorSpec } from '../fields.js';
import type { SourceLocation } from '../location.js';
import { readVector, type Axis } from './arrays.js';
import { entryNames } from './data.js';

/** What to tell someone who named an input that does not exist. */
export function inputSuggestion(name: string, inputs: readonly Input[]): string | undefined {
  const names = inputs.map((input) => input.name);
  const near = nearest(name, names);
  if (near) return `Did you mean ${quoted(near)}?`;
  return names.length > 0 ? `The inputs are ${someOf(names.map(quoted))}.` : undefined;
}

function inputIndex(name: string, place: SourceLocation): number {
  const index = place.inputs.findIndex((input) => input.name === name);
  if (index >= 0) return index;
  if (place.inputArrays.some((array) => array.name === name)) {
    throw place.error(
      `${quoted(name)} is an array, where one number is needed`,
      'Write it in place of the whole list.',
    );
  }
  const fix =
    inputSuggestion(name, place.inputs) ??
    'Write a number, or declare this name under "inputs". Data serve in formulas.';
  throw place.error(`${quoted(name)} is not among the inputs`, fix);
}

/** The name of an input that is an array stands for the list of its entries. */
export function spelledOut<Spec>(spec: Spec, { inputArrays }: SourceLocation): Spec | string[] {
  const array = inputArrays.find(({ name }) => name === spec);
  return array ? entryNames(array.name, array.shape) : spec;
}

type Numeric<Spec> = Spec extends string ? number : Spec extends (infer Entry)[] ? Numeric<Entry>[] : Spec;

/** A vector or bounds as written, with each input's declared value in place of its name. */
export function atDeclaredValues<Spec>(spec: Spec, place: SourceLocation): Numeric<Spec> {
  const valueOf = (name: string, here: SourceLocation): number => place.inputs[inputIndex(name, here)].value;
  if (!Array.isArray(spec)) return (typeof spec === 'string' ? valueOf(spec, place) : spec) as Numeric<Spec>;
  return spec.map((entry, i) => (typeof entry === 'string' ? valueOf(entry, place.at(i)) : entry)) as Numeric<Spec>;
}

/** The input that a vector, as written, names for one entry. */
export function inputAt(spec: unknown, index: number): string | undefined {
  const entry: unknown = Array.isArray(spec) ? spec[index] : spec;
  return typeof entry === 'string' ? entry : undefined;
}

export function liveEntries(size: number, inputOf: (entry: number) => string | undefined, place: SourceLocation): Live {
  const builder = new SparseBuilder();
  for (let i = 0; i < size; i++) {
    const name = inputOf(i);
    if (name !== undefined) builder.add(i, inputIndex(name, place), 1);
  }
  return builtLive(builder, size, place.inputs.length);
}

export function readLiveVector(
  written: LiveVectorSpec,
  axis: Axis,
  place: SourceLocation,
): { values: Float64Array; live: Live } {
  const spec = spelledOut(written, place);
  const values = readVector(atDeclaredValues(spec, place), axis, place);
  return { values, live: liveEntries(axis.size, (i) => inputAt(spec, i), place) };
}
