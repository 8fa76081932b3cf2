// How long a run lasts with the inputs at their declared values.
import { rounded } from '../base/text.js';
import type { Warning } from '../base/warning.js';
import { runUntilSettled, type OpenRun } from '../certify/until-settled.js';
import { stepCost } from '../dynamics/reference.js';
import { sampleTimes } from '../dynamics/sampling.js';
import { declaredValues } from '../reduce/input-schedule.js';
import type { ChosenDynamics } from './choose-dynamics.js';
import { goalAt } from './goal.js';
import type { PlanSettings } from './settings.js';

/** The multiplications that a run without an end time may take. */
const SETTLING_BUDGET = 1e10;
/** A problem for which that budget buys fewer steps is too large to run only to find a circuit's stop time. */
const FEWEST_STEPS = 20_000;

export interface RunLength {
  readonly times: readonly number[];
  /** Whether the end must stay where it is, whatever other values of the inputs need. */
  readonly isFixed: boolean;
  readonly rtol: number;
  /** The run that found the end, if one was needed. */
  readonly run?: OpenRun;
  readonly warnings: readonly Warning[];
}

/** The paper bounds the gap by (alpha / t)^2 times the start's energy, which is taken to be the objective's size. */
function estimatedEnd(t0: number, alpha: number, tolerance: number): number {
  return t0 + rounded(Math.max(alpha, t0) / Math.sqrt(tolerance), 2);
}

function endingWarnings({ ending, waveform }: OpenRun): Warning[] {
  if (ending === 'smoothing') return [{ code: 'smoothing-too-wide' }];
  return ending === 'budget' ? [{ code: 'budget-spent', t: waveform.times[waveform.times.length - 1] }] : [];
}

/** `mayEstimate` lets a large problem do without the run that would find its end. */
export async function runLength(
  chosen: ChosenDynamics,
  statedEnd: number | undefined,
  mayEstimate: boolean,
  settings: PlanSettings,
): Promise<RunLength> {
  const { standard, dynamics, giveUpAt, budget = 0 } = chosen;
  const { schedule, t0 } = dynamics;
  // A tuned run is read at its equilibrium, which no integration error moves.
  const rtol = settings.rtol ?? (schedule.kind === 'paper' ? 1e-7 : 1e-6);
  const knownEnd = statedEnd ?? giveUpAt;
  if (knownEnd) {
    return { times: [...sampleTimes(standard, t0, knownEnd)], isFixed: statedEnd !== undefined, rtol, warnings: [] };
  }
  if (schedule.kind === 'paper' && mayEstimate && FEWEST_STEPS * stepCost(standard) > SETTLING_BUDGET) {
    const t = estimatedEnd(t0, schedule.alpha, settings.tol);
    return { times: [...sampleTimes(standard, t0, t)], isFixed: true, rtol, warnings: [{ code: 'end-estimated', t }] };
  }
  const integration = { rtol, control: settings.control('rk45') };
  const goal = goalAt(chosen, declaredValues(standard), settings);
  const run = await runUntilSettled(standard, dynamics, goal, Math.max(SETTLING_BUDGET, budget), integration);
  return { times: run.waveform.times, isFixed: false, rtol, run, warnings: endingWarnings(run) };
}
