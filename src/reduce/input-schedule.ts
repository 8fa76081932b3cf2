// The problem at other values of its inputs.
import type { NamedValue } from '../base/warning.js';
import { changeAt, moved, movedMatrix } from '../model/live.js';
import type { Input } from '../model/model.js';
import { inputsByName } from '../model/named-values.js';
import type { InputChange, LossGroup, StandardForm } from './standard-form.js';

export function declaredValues({ model }: StandardForm): number[] {
  return model.inputs?.map(({ value }) => value) ?? [];
}

export function namedValues({ model }: StandardForm, values: readonly number[]): NamedValue[] {
  return inputsByName(model.inputs ?? [], model.inputArrays, values);
}

/** The inputs, with the values on which a run ends. */
export function inputsAtEnd({ model: { inputs = [] }, inputSchedule }: StandardForm): Input[] {
  return inputs.map(({ name, min, max, value }, i) => ({
    name,
    min,
    max,
    value: inputSchedule?.at(-1)?.values[i] ?? value,
  }));
}

/** The problem with its inputs fixed at these values. Its units and its start stay. `standard` must be as declared. */
export function atInputs(standard: StandardForm, values: readonly number[]): StandardForm {
  const { kinks } = standard;
  const change = changeAt(standard.model, values);
  const movedGroup = <Group extends LossGroup>(group: Group): Group => ({
    ...group,
    A: movedMatrix(group.A, group.liveA, change),
    b: moved(group.b, group.live, change),
    weight: group.liveWeight
      ? moved(group.weight, group.liveWeight, change).map((own) => Math.max(own, 0))
      : group.weight,
  });
  return {
    ...standard,
    constant: standard.constant + standard.liveConstant(change),
    c: moved(standard.c, standard.liveC, change),
    A: movedMatrix(standard.A, standard.liveA, change),
    b: moved(standard.b, standard.liveB, change),
    losses: standard.losses.map(movedGroup),
    rowLosses: standard.rowLosses.map(movedGroup),
    kinks: kinks && {
      ...kinks,
      lower: moved(kinks.lower, kinks.liveLower, change),
      upper: moved(kinks.upper, kinks.liveUpper, change),
    },
    inputSchedule: undefined,
    change,
  };
}

/** A part of a run in which no input moves. */
export interface InputStep extends InputChange {
  readonly to: number;
  /** The problem that is being solved. */
  readonly standard: StandardForm;
}

export function inputSteps(standard: StandardForm, t0: number, tEnd: number): InputStep[] {
  const { inputSchedule } = standard;
  if (!inputSchedule) return [{ from: t0, to: tEnd, values: declaredValues(standard), standard }];
  return inputSchedule.map((change, k) => ({
    ...change,
    to: inputSchedule[k + 1]?.from ?? tEnd,
    standard: atInputs(standard, change.values),
  }));
}
