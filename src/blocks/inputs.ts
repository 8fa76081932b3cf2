import type { BlockOf, Origin } from '../../sim/blocks/graph.js';
import type { Input } from '../model/model.js';
import { inputOffset } from '../optimum/offsets.js';
import type { InputChange, StandardForm } from '../reduce/standard-form.js';
import { STAGE, type GraphBuilder, type Signal } from './builder.js';
import { plainTag } from './sites.js';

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
export function lowerInputs(graph: GraphBuilder, { model, inputSchedule = [] }: StandardForm, t0: number): Signal[] {
  return (model.inputs ?? []).map((input, index) => {
    const { name } = input;
    const [min, max] = [input.min, input.max].map((end) => end - inputOffset(input));
    const link = { list: 'inputs', index } as const;
    const site = { stage: STAGE.gains, agent: 0, link, variable: name, tag: plainTag(name) || String(index + 1) };
    return graph.input(site, { kind: 'input', ...scheduled(input, index, inputSchedule, t0), min, max });
  });
}
