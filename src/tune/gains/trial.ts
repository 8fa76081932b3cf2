import type { RunControl } from '../../../sim/control.js';
import { SimulatorError } from '../../../sim/errors.js';
import { Rk45 } from '../../../sim/ode/rk45.js';
import { SettlingJudge, withMargin } from '../../certify/settling.js';
import type { Dynamics } from '../../dynamics/dynamics.js';
import { equations } from '../../dynamics/equations.js';
import { longestStep, sampleAt, stepCost } from '../../dynamics/reference.js';
import type { Waveform } from '../../dynamics/sampling.js';
import { layoutOf } from '../../dynamics/state.js';
import type { StandardForm } from '../../reduce/standard-form.js';

/** A rough run from the start point. */
export interface Trial {
  readonly waveform: Waveform;
  readonly settled: boolean;
  /** Whether it blew up, or met loops far faster than the gains were chosen for. */
  readonly broke: boolean;
  /** Where it stopped. */
  readonly time: number;
  /** Multiplications spent. */
  readonly work: number;
}

const SAMPLES = 40;
const TRIAL_RTOL = 1e-3;
/** Past this many steps per unit of time, the gains are far too high for what the run met. */
const MOST_STEPS_PER_UNIT = 8;
/** A certificate costs about as much as this many steps. */
const STEPS_PER_SAMPLE = 3;

export function trialCost(standard: StandardForm, horizon: number): number {
  return (horizon + SAMPLES * STEPS_PER_SAMPLE) * stepCost(standard);
}

/** Runs until settled, or to `horizon`. With `mayOverrun`, a run on course to settle within twice that goes on. */
export async function runTrial(
  standard: StandardForm,
  dynamics: Dynamics,
  horizon: number,
  tolerance: number,
  mayOverrun: boolean,
  control: RunControl,
): Promise<Trial> {
  const solver = new Rk45(equations(standard, dynamics), {
    rtol: TRIAL_RTOL,
    maxStep: longestStep(dynamics),
  });
  const { sampled } = layoutOf(standard);
  const waveform = { times: [0], samples: [sampleAt(solver, 0, sampled)] };
  const judge = new SettlingJudge(standard, dynamics, waveform);
  const recentError = (k: number): number =>
    Math.max(...[0, 1, 2, 3].map((back) => judge.error(Math.max(k - back, 0))));
  const isAboutToSettle = (k: number): boolean => {
    const fallPerSample = Math.log(recentError(k - 12) / recentError(k)) / 12;
    return k < 2 * SAMPLES && Math.log(recentError(k) / tolerance) < fallPerSample * (2 * SAMPLES - k);
  };
  let settled = false;
  try {
    for (let k = 1; !settled && (k <= SAMPLES || (mayOverrun && isAboutToSettle(k - 1))); k++) {
      const time = (k * horizon) / SAMPLES;
      if (!(await solver.advance(time, control, 1000 + MOST_STEPS_PER_UNIT * time))) break;
      waveform.times.push(time);
      waveform.samples.push(sampleAt(solver, time, sampled));
      settled = judge.isSettled(tolerance, withMargin);
    }
  } catch (error) {
    // A run that blows up has still shown in which direction.
    if (!(error instanceof SimulatorError) || control.signal?.aborted) throw error;
  }
  const taken = waveform.times.length - 1;
  return {
    waveform,
    settled,
    broke: !settled && taken < SAMPLES,
    time: waveform.times[taken],
    work: (solver.steps + STEPS_PER_SAMPLE * taken) * stepCost(standard),
  };
}
