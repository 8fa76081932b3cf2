// The run of a problem that has inputs.
import type { Warning } from '../base/warning.js';
import type { NoOptimum } from '../certify/no-optimum.js';
import { sampleTimes } from '../dynamics/sampling.js';
import { atInputs, declaredValues } from '../reduce/input-schedule.js';
import type { StandardForm } from '../reduce/standard-form.js';
import type { ChosenDynamics } from './choose-dynamics.js';
import { proveNoOptimum } from './gains/tune.js';
import { endForRanges, explorer } from './input-ranges.js';
import type { InputRequest } from './input-request.js';
import type { RunLength } from './run-length.js';
import type { PlanSettings } from './settings.js';
import { planSweep, windupWarnings, type SweepPlan } from './sweep.js';

/** What depends on how the inputs are set. */
export interface InputRun {
  /** As declared, with the inputs' schedule. `inputSteps` gives the problems that are solved. */
  readonly standard: StandardForm;
  /** When every engine is sampled, from t0 to the end. */
  readonly times: readonly number[];
  /** Present if the problem has been shown to have no optimum. */
  readonly noOptimum?: NoOptimum;
  readonly sweep?: SweepPlan;
  readonly warnings: readonly Warning[];
}

/** The run at the values asked for. Its length does not depend on them. */
export async function runWithInputs(
  chosen: ChosenDynamics,
  { values, swept }: InputRequest,
  { times, isFixed, rtol, run }: RunLength,
  settings: PlanSettings,
): Promise<InputRun> {
  const { standard, dynamics } = chosen;
  const explore = explorer(chosen, rtol, settings, run);
  const end = times[times.length - 1];
  const { tEnd, warnings } = isFixed ? { tEnd: end, warnings: [] } : await endForRanges(chosen, explore, end);
  if (swept !== undefined) {
    const stepped = await planSweep(chosen, { values, swept }, { end: tEnd, rtol, explore }, settings);
    return { ...stepped, warnings: [...warnings, ...windupWarnings(stepped.sweep)] };
  }
  const isDeclared = declaredValues(standard).every((value, input) => value === values[input]);
  return {
    standard: { ...standard, inputSchedule: [{ from: dynamics.t0, values }] },
    times: [...sampleTimes(standard, dynamics.t0, tEnd)],
    noOptimum: isDeclared
      ? chosen.noOptimum
      : await proveNoOptimum(atInputs(standard, values), settings.tol, settings.control('inputs')),
    warnings,
  };
}
