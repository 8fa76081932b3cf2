import type { BlockOf, Origin } from '../../sim/blocks/graph.js';
import { forEachInRow } from '../base/linalg/sparse.js';
import type { Input, Live } from '../model/model.js';
import { inputOffset } from '../optimum/offsets.js';
import type { InputChange, StandardForm } from '../reduce/standard-form.js';
import { STAGE, type GraphBuilder, type Sum } from './builder.js';
import { plainTag } from './sites.js';

/** Adds to a sum `factor` times one entry of a vector that may follow the inputs. */
export type AddEntry = (sum: Sum, vector: Float64Array, live: Live, entry: number, factor: number) => Sum;

/** What an input's block gives, from its offset, when the inputs keep to a schedule that starts at `t0`. */
export function scheduled(
  input: Input,
  index: number,
  schedule: readonly InputChange[],
  t0: number,
): Pick<BlockOf<'input'>, 'value' | 'steps'> {
  const [first, ...later] = schedule;
  const offset = inputOffset(input);
  const steps = later
    .filter(({ values }, k) => values[index] !== schedule[k].values[index])
    .map(({ from, values }) => ({ time: from - t0, value: values[index] - offset }));
  return { value: (first?.values[index] ?? input.value) - offset, ...(steps.length > 0 && { steps }) };
}

/** The value that 0 V stands for at a block. */
export function offsetOf({ offset, model }: StandardForm, { role, link }: Origin): number {
  if (role === 'input' && link && model.inputs) return inputOffset(model.inputs[link.index]);
  return (role === 'x' && link && offset[link.index]) || 0;
}

/** Builds one block for each input. Nothing else in the graph depends on how they are set. */
export function lowerInputs(graph: GraphBuilder, { model, inputSchedule = [] }: StandardForm, t0: number): AddEntry {
  const { inputs = [] } = model;
  const offsets = inputs.map(inputOffset);
  const signals = inputs.map((input, index) => {
    const { name } = input;
    const [min, max] = [input.min - offsets[index], input.max - offsets[index]];
    const link = { list: 'inputs', index } as const;
    const site = { stage: STAGE.gains, agent: 0, link, variable: name, tag: plainTag(name) || String(index + 1) };
    return graph.input(site, { kind: 'input', ...scheduled(input, index, inputSchedule, t0), min, max });
  });
  return (sum, vector, live, entry, factor) => {
    let [fixed, terms] = [vector[entry], 0];
    if (live) {
      forEachInRow(live, entry, (input, weight) => {
        sum.plus(signals[input], factor * weight);
        fixed -= weight * (inputs[input].value - offsets[input]);
        terms += Math.abs(weight * inputs[input].value);
      });
    }
    // What rounding leaves of a constant would cost a resistor.
    if (Math.abs(fixed) < 4 * Number.EPSILON * terms) fixed = 0;
    sum.offset += factor * fixed;
    return sum;
  };
}
