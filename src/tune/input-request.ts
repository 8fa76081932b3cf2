import { InputError } from '../base/errors.js';
import { counted, nearest, quoted, someOf } from '../base/text.js';
import type { Value } from '../base/warning.js';
import type { Model, NamedArray } from '../model/model.js';
import { declarations, sizeOfShape } from '../model/named-values.js';
import type { PlanSettings } from './settings.js';

/** What the options ask of the inputs. */
export interface InputRequest {
  readonly values: readonly number[];
  /** The index of the input to sweep. */
  readonly swept?: number;
}

function shapeText(shape: readonly number[]): string {
  if (shape.length === 0) return 'a number';
  const row = counted(shape[shape.length - 1], 'number');
  return shape.length === 1 ? `a list of ${row}` : `${counted(shape[0], 'row')} of ${row}`;
}

/** Finds an input, an array of them, or one of its entries. */
function finder({ inputs = [], inputArrays = [] }: Model): (name: string, option: string) => NamedArray {
  const names = inputs.map(({ name }) => name);
  const known = new Map<string, NamedArray>(names.map((name, at) => [name, { name, shape: [], at }]));
  for (const array of inputArrays) known.set(array.name, array);
  function fixFor(name: string): string {
    const array = inputArrays.find((own) => name.startsWith(`${own.name}[`));
    if (array) {
      const [first, last] = [array.at, array.at + sizeOfShape(array.shape) - 1].map((at) => quoted(names[at]));
      return `The entries of ${quoted(array.name)} run from ${first} to ${last}.`;
    }
    const declared = declarations(names, inputArrays).map((own) => own.name);
    const near = nearest(name, declared);
    if (near) return `Did you mean ${quoted(near)}?`;
    if (declared.length === 0) return 'The problem has none: declare it under "inputs".';
    return `The inputs are ${someOf(declared.map(quoted))}.`;
  }
  return (name, option) => {
    const found = known.get(name) ?? known.get(name.replace(/\s/g, ''));
    if (found) return found;
    throw new InputError(`${option}: ${quoted(name)} is not among the inputs. ${fixFor(name)}`);
  };
}

/** Undefined if its rows differ in length. */
function shapeOf(value: Value): number[] | undefined {
  if (typeof value === 'number') return [];
  const inner = value.map((row) => (typeof row === 'number' ? [] : [row.length]));
  return inner.every(([length]) => length === inner[0][0]) ? [value.length, ...(inner[0] ?? [])] : undefined;
}

/** Row by row. A vector is a column, and so it may also be given as rows of one number. */
function flattened(value: Value, { name, shape }: NamedArray, firstEntry: string): number[] {
  const given = shapeOf(value);
  const fits = given && [0, 1].every((axis) => (given[axis] ?? 1) === (shape[axis] ?? 1));
  if (fits && (shape.length > 0 || given.length === 0)) return [value].flat(2);
  const fault = `--set gives ${quoted(name)} ${given ? shapeText(given) : 'rows of different lengths'}`;
  const entry = shape.length > 0 ? `, or set one entry, such as ${quoted(firstEntry)}` : '';
  throw new InputError(`${fault}. Give it ${shapeText(shape)}${entry}.`);
}

/** The values that the option `set` gives, by the inputs' indices. An entry wins over its whole array. */
export function setValues(model: Model, set: PlanSettings['set'] = {}): Map<number, number> {
  const { inputs = [] } = model;
  const find = finder(model);
  const given = Object.entries(set).map(([name, value]) => ({ target: find(name, '--set'), value }));
  const values = new Map<number, number>();
  for (const { target, value } of given.sort((a, b) => b.target.shape.length - a.target.shape.length)) {
    flattened(value, target, inputs[target.at].name).forEach((entry, k) => values.set(target.at + k, entry));
  }
  for (const [index, value] of values) {
    const { name, min, max } = inputs[index];
    if (value >= min && value <= max) continue;
    const fault = `--set ${name}=${value} is outside the range that the circuit is scaled for, ${min} to ${max}`;
    throw new InputError(`${fault}. Choose a value inside it, or widen it under "inputs".`);
  }
  return values;
}

export function inputRequest(model: Model, { set = {}, sweep, tune }: PlanSettings): InputRequest {
  const { inputs = [], dynamics } = model;
  const given = setValues(model, set);
  const values = inputs.map(({ value }, i) => given.get(i) ?? value);
  if (sweep === undefined) return { values };

  const find = finder(model);
  const target = find(sweep, '--sweep');
  if (sizeOfShape(target.shape) > 1) {
    const fix = `Name one entry, such as ${quoted(inputs[target.at].name)}.`;
    throw new InputError(`--sweep steps one number, and ${quoted(sweep)} is ${shapeText(target.shape)}. ${fix}`);
  }
  if (Object.keys(set).some((name) => find(name, '--set') === target)) {
    throw new InputError(`--set and --sweep both name ${quoted(sweep)}. Leave one out.`);
  }
  if (dynamics && dynamics.tHold === undefined && !tune) {
    const fault = '--sweep needs gains that freeze, since each step would ring for longer than the last';
    throw new InputError(`${fault}. Add --tune, or "tHold" under "dynamics".`);
  }
  return { values, swept: target.at };
}
