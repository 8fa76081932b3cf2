import { forEachInRow } from '../base/linalg/sparse.js';
import type { Live } from '../model/model.js';
import { plus } from '../read/formula/form.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { STAGE, type GraphBuilder, type Sum } from './builder.js';
import { plainTag } from './sites.js';

/** Adds to a sum `factor` times one entry of a vector that may follow the inputs. */
export type AddEntry = (sum: Sum, vector: Float64Array, live: Live, entry: number, factor: number) => Sum;

/** Builds one block for each input. Nothing else in the graph depends on how they are set. */
export function lowerInputs(graph: GraphBuilder, { model, inputSchedule = [] }: StandardForm, t0: number): AddEntry {
  const { inputs = [] } = model;
  const [first, ...later] = inputSchedule;
  const signals = inputs.map(({ name, min, max, value }, input) => {
    const steps = later
      .filter(({ values }, k) => values[input] !== inputSchedule[k].values[input])
      .map(({ from, values }) => ({ time: from - t0, value: values[input] }));
    const start = first?.values[input] ?? value;
    const link = { list: 'inputs', index: input } as const;
    const site = { stage: STAGE.gains, agent: 0, link, variable: name, tag: plainTag(name) || String(input + 1) };
    return graph.input(site, { kind: 'input', value: start, min, max, ...(steps.length > 0 && { steps }) });
  });
  return (sum, vector, live, entry, factor) => {
    let fixed = vector[entry];
    if (live) {
      forEachInRow(live, entry, (input, weight) => {
        sum.plus(signals[input], factor * weight);
        fixed = plus(fixed, -weight * inputs[input].value);
      });
    }
    sum.offset += factor * fixed;
    return sum;
  };
}
