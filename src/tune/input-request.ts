import { InputError } from '../base/errors.js';
import { quoted } from '../base/text.js';
import type { Model } from '../model/model.js';
import { inputSuggestion } from '../read/problem/live.js';
import type { PlanSettings } from './settings.js';

/** What the options ask of the inputs. */
export interface InputRequest {
  readonly values: readonly number[];
  /** The index of the input to sweep. */
  readonly swept?: number;
}

export function inputRequest({ inputs = [], dynamics }: Model, { set = {}, sweep, tune }: PlanSettings): InputRequest {
  function indexOf(name: string, option: string): number {
    const index = inputs.findIndex((input) => input.name === name);
    if (index >= 0) return index;
    const fix = inputSuggestion(name, inputs) ?? 'The problem has none: declare it under "inputs".';
    throw new InputError(`${option}: ${quoted(name)} is not among the inputs. ${fix}`);
  }
  const values = inputs.map(({ value }) => value);
  for (const [name, value] of Object.entries(set)) {
    const index = indexOf(name, '--set');
    const { min, max } = inputs[index];
    if (value < min || value > max) {
      const fault = `--set ${name}=${value} is outside the range that the circuit is scaled for, ${min} to ${max}`;
      throw new InputError(`${fault}. Choose a value inside it, or widen it under "inputs".`);
    }
    values[index] = value;
  }
  if (sweep === undefined) return { values };
  const swept = indexOf(sweep, '--sweep');
  if (Object.hasOwn(set, sweep)) throw new InputError(`--set and --sweep both name ${quoted(sweep)}. Leave one out.`);
  if (dynamics && dynamics.tHold === undefined && !tune) {
    const fault = '--sweep needs gains that freeze, since each step would ring for longer than the last';
    throw new InputError(`${fault}. Add --tune, or "tHold" under "dynamics".`);
  }
  return { values, swept };
}
