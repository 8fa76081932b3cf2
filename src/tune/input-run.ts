// The run of a problem that has inputs.
import type { Warning } from '../base/warning.js';
import type { NoOptimum } from '../certify/no-optimum.js';
import type { OpenRun } from '../certify/until-settled.js';
import { sampleTimes } from '../dynamics/sampling.js';
import { declaredValues } from '../reduce/input-schedule.js';
import type { StandardForm } from '../reduce/standard-form.js';
import type { ChosenDynamics } from './choose-dynamics.js';
import { noOptimumAt } from './gains/tune.js';
import { endForRanges, explorer, type Explorer, type RangeEnd } from './input-ranges.js';
import type { InputRequest } from './input-request.js';
import type { RunLength } from './run-length.js';
import type { PlanSettings } from './settings.js';
import { planSweep, windupWarnings, type SweepPlan } from './sweep.js';
import { valuesToTry } from './values-to-try.js';

/** What depends on how the inputs are set. */
export interface InputRun {
  /** As declared, with the inputs' schedule. `inputSteps` gives the problems that are solved. */
  readonly standard: StandardForm;
  /** When every engine is sampled, from t0 to the end. */
  readonly times: readonly number[];
  /** Present if the problem has been shown to have no optimum. */
  readonly noOptimum?: NoOptimum;
  readonly sweep?: SweepPlan;
  /** If the run was lengthened for its values: the end for which the circuit is scaled, whatever they are. */
  readonly rangeEnd?: number;
  readonly warnings: readonly Warning[];
}

/** How long a run lasts, whatever the inputs' values. */
export interface RangeLength extends Pick<RunLength, 'rtol' | 'times' | 'isFixed'>, RangeEnd {
  readonly explore: Explorer;
  /** The run at the declared values, if one was needed. */
  readonly run?: OpenRun;
}

export async function lengthForRanges(
  chosen: ChosenDynamics,
  length: RunLength,
  settings: PlanSettings,
): Promise<RangeLength> {
  const { times, isFixed, rtol, run, warnings } = length;
  const explore = explorer(chosen, rtol, settings, run);
  const declared = {
    times,
    isFixed,
    rtol,
    run,
    warnings,
    explore,
    tEnd: times[times.length - 1],
    misses: run?.miss ? [{ ...run.miss, values: declaredValues(chosen.standard) }] : [],
    hardest: [],
  };
  if (!chosen.standard.model.inputs) return declared;
  if (isFixed) return { ...declared, hardest: valuesToTry(chosen.problem).reverse() };
  const others = await endForRanges(chosen, explore, declared.tEnd, settings);
  return {
    ...declared,
    ...others,
    warnings: [...warnings, ...others.warnings],
    misses: [...declared.misses, ...others.misses],
  };
}

/** The run at the values asked for. It lasts as long as any other, unless they are slower than all that were tried. */
export async function runWithInputs(
  chosen: ChosenDynamics,
  { values, swept }: InputRequest,
  { tEnd, isFixed, rtol, explore }: RangeLength,
  settings: PlanSettings,
): Promise<InputRun> {
  const { problem, standard, dynamics } = chosen;
  if (swept !== undefined) {
    const stepped = await planSweep(chosen, { values, swept }, { end: tEnd, rtol, explore }, settings);
    return { ...stepped, warnings: windupWarnings(stepped.sweep) };
  }
  const isDeclared = declaredValues(standard).every((value, input) => value === values[input]);
  const own = isDeclared || isFixed ? undefined : (await explore(values)).run?.waveform.times.at(-1);
  const isSlow = own !== undefined && own > tEnd;
  return {
    standard: { ...standard, inputSchedule: [{ from: dynamics.t0, values }] },
    times: [...sampleTimes(standard, dynamics.t0, isSlow ? own : tEnd)],
    rangeEnd: isSlow ? tEnd : undefined,
    noOptimum: isDeclared
      ? chosen.noOptimum
      : await noOptimumAt(problem, values, { tolerance: settings.tol, control: settings.control('inputs') }),
    warnings: isSlow ? [{ code: 'slow-at-values', factor: (own - dynamics.t0) / (tEnd - dynamics.t0) }] : [],
  };
}
