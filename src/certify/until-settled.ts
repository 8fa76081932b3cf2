import { Rk45 } from '../../sim/ode/rk45.js';
import { smoothingAt, type Dynamics } from '../dynamics/dynamics.js';
import { equations } from '../dynamics/equations.js';
import { longestStep, sampleAt, stepCost, type Integration } from '../dynamics/reference.js';
import { sampleTimes, type Waveform } from '../dynamics/sampling.js';
import { layoutOf } from '../dynamics/state.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { SettlingJudge, withMargin, type Measure } from './settling.js';

/** Why a run without an end time stopped. */
export type Ending = 'settled' | 'smoothing' | 'budget';

export interface OpenRun {
  readonly waveform: Waveform;
  readonly ending: Ending;
  /** Multiplications spent, as `evaluationCost` counts them. */
  readonly work: number;
}

/** Once this is within the tolerance, only less smoothing could bring the run nearer to the optimum. */
const farWithinSmoothed: Measure = ({ smoothedError }) => 20 * smoothedError;

/** Integrates the equations until they settle, or until `budget` multiplications are spent. */
export async function runUntilSettled(
  standard: StandardForm,
  dynamics: Dynamics,
  tolerance: number,
  budget: number,
  { rtol, control }: Integration,
): Promise<OpenRun> {
  const solver = new Rk45(equations(standard, dynamics), {
    rtol,
    maxStep: longestStep(dynamics),
  });
  const cost = stepCost(standard);
  const waveform = { times: [] as number[], samples: [] as Float64Array[] };
  const judge = new SettlingJudge(standard, dynamics, waveform);
  const end = (ending: Ending): OpenRun => ({
    waveform,
    ending,
    work: solver.steps * cost,
  });
  for (const time of sampleTimes(standard, dynamics.t0)) {
    // Every run goes on for one unit of time, so that even a start at the optimum has a transient to check.
    const isYoung = time < dynamics.t0 + 1;
    if (solver.t < time && !(await solver.advance(time, control, isYoung ? Infinity : budget / cost))) break;
    waveform.times.push(time);
    waveform.samples.push(sampleAt(solver, time, layoutOf(standard).sampled));
    if (isYoung) continue;
    if (judge.isSettled(tolerance, withMargin)) return end('settled');
    if (smoothingIsFinal(dynamics, time) && judge.isSettled(tolerance, farWithinSmoothed)) {
      return end(judge.isSettled(tolerance) ? 'settled' : 'smoothing');
    }
  }
  return end('budget');
}

function smoothingIsFinal(dynamics: Dynamics, t: number): boolean {
  return smoothingAt(dynamics, t) === smoothingAt(dynamics, Infinity);
}
