// Each board's own values of the inputs.
import { pause, pauseIsDue, type RunControl } from '../../../sim/control.js';
import { InputError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import { valuesAt } from '../../model/corners.js';
import type { Plan } from '../../tune/plan.js';
import { drawInputShares } from './draws.js';

const MOST_DRAWS = 2000;

export interface OwnInputs {
  readonly values: readonly number[];
  /** One optimum at those values, in the standard form. */
  readonly optimum: Float64Array;
}

/** Even over the values at which the problem has an optimum. The inputs named in `fixed` keep the plan's values. */
export async function drawInputs(
  { problem, context: { inputs } }: Plan,
  { seed, board, fixed }: { seed: number; board: number; fixed: readonly string[] },
  near: Float64Array,
  control: RunControl,
): Promise<OwnInputs> {
  for (let attempt = 0; attempt < MOST_DRAWS; attempt++) {
    if (pauseIsDue(control)) await pause(control, 0);
    const shares = drawInputShares(seed, board, attempt, inputs.length);
    const values = valuesAt(inputs, (i) => shares[i]).map((drawn, i) =>
      fixed.includes(inputs[i].name) ? inputs[i].value : drawn,
    );
    const optimum = problem.solver.optimumAt(values, near)?.x;
    if (optimum) return { values, optimum };
  }
  throw new InputError(
    `no optimum was found in ${counted(MOST_DRAWS, 'draw')} of the inputs of board ${board}. ` +
      'Narrow the ranges under "inputs", or fix some with --set.',
  );
}
