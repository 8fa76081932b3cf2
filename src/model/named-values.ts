// Flat lists of variables or inputs, under the names and in the shapes with which they were declared.
import { clamp } from '../base/linalg/vector.js';
import { digitsFor, rounded } from '../base/text.js';
import type { NamedValue } from '../base/warning.js';
import type { Input, Model, NamedArray } from './model.js';

export function sizeOfShape(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

/** The arrays, and between them each other name with the shape []. */
export function declarations(names: readonly string[], arrays: readonly NamedArray[] = []): NamedArray[] {
  const startingAt = new Map(arrays.map((array) => [array.at, array]));
  const all: NamedArray[] = [];
  for (let at = 0; at < names.length; at += sizeOfShape(all[all.length - 1].shape)) {
    all.push(startingAt.get(at) ?? { name: names[at], shape: [], at });
  }
  return all;
}

export function entriesOf<Entry>({ shape, at }: NamedArray, flat: readonly Entry[]): Entry[] {
  return flat.slice(at, at + sizeOfShape(shape));
}

/** A number or a vector is one row. */
export function rowsOf<Entry>({ shape, at }: NamedArray, flat: readonly Entry[]): Entry[][] {
  const [rows, columns] = [1, 1, ...shape].slice(-2);
  return Array.from({ length: rows }, (_, i) => flat.slice(at + i * columns, at + (i + 1) * columns));
}

export function valueOf(declared: NamedArray, flat: readonly number[]): number | number[] | number[][] {
  if (declared.shape.length === 0) return flat[declared.at];
  return declared.shape.length === 1 ? entriesOf(declared, flat) : rowsOf(declared, flat);
}

/** For messages. An array's entries are cut to seven digits of their ranges, and stay inside those. */
export function inputsByName(
  inputs: readonly Input[],
  arrays: readonly NamedArray[] | undefined,
  values: readonly number[],
): NamedValue[] {
  const short = inputs.map(({ min, max }, i) => clamp(rounded(values[i], digitsFor(7, min, max - min)), min, max));
  const names = inputs.map(({ name }) => name);
  return declarations(names, arrays).map((own) => ({
    name: own.name,
    value: valueOf(own, own.shape.length > 0 ? short : values),
  }));
}

/** The indices in x of what the circuit must show. */
export function outputsOf({ outputs, agents }: Model): readonly number[] {
  return outputs ?? [...Array(agents.reduce((sum, { names }) => sum + names.length, 0)).keys()];
}
