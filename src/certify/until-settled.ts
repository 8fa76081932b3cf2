import { Rk45 } from '../../sim/ode/rk45.js';
import { largest } from '../base/linalg/vector.js';
import { smoothingAt, type Dynamics } from '../dynamics/dynamics.js';
import { equations } from '../dynamics/equations.js';
import { longestStep, sampleAt, stepCost, type Integration } from '../dynamics/reference.js';
import { sampleTimes, windowStart, type Waveform } from '../dynamics/sampling.js';
import { layoutOf, typicalState } from '../dynamics/state.js';
import { Target } from '../optimum/target.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { SettlingJudge, withMargin, type Measure } from './settling.js';

/** Why a run without an end time stopped. */
export type Ending = 'settled' | 'smoothing' | 'budget';

export interface OpenRun {
  readonly waveform: Waveform;
  readonly ending: Ending;
  /** Multiplications spent, as `evaluationCost` counts them. */
  readonly work: number;
  /** Present if it settled, but with some variable further from the optimum than was allowed. */
  readonly miss?: Miss;
}

export interface Miss {
  /** Each variable's error, over its size. */
  readonly errors: Float64Array;
  /** Whether x or a multiplier was still moving when the run gave up. */
  readonly isCreeping: boolean;
}

/** How near the optimum each variable has to come. The certificate alone lets one that hardly costs anything be far off. */
export interface Accuracy {
  readonly allowed: number;
  nearest(sample: Float64Array): Target | undefined;
}

export interface Goal {
  readonly tolerance: number;
  readonly accuracy?: Accuracy;
  /** Whether only its length is wanted, at values that are known to have an optimum. */
  readonly isTimedOnly?: boolean;
}

/** A settled run goes on for up to this many times as long, and this many multiplications, to become accurate. */
const EXTENSION = { length: 6, work: 2e9 };
/** While it is still on its way, a cheap one may go on further. */
const LONG_EXTENSION = { length: 100, work: 1e8 };
/** The end must not be one lucky instant, but errors still fall over the window before it. */
const WINDOW_ALLOWANCE = 3;
/** A run is on its way if, in its later half, something moves by this share of what is allowed. */
const CREEP = 0.1;

/** Once this is within the tolerance, only less smoothing could bring the run nearer to the optimum. */
const farWithinSmoothed: Measure = ({ smoothedError }) => 20 * smoothedError;

/** Integrates the equations until they settle, or until `budget` multiplications are spent. */
export async function runUntilSettled(
  standard: StandardForm,
  dynamics: Dynamics,
  { tolerance, accuracy, isTimedOnly }: Goal,
  budget: number,
  { rtol, control }: Integration,
): Promise<OpenRun> {
  const solver = new Rk45(equations(standard, dynamics), {
    rtol,
    maxStep: longestStep(dynamics),
  });
  const cost = stepCost(standard);
  const waveform = { times: [] as number[], samples: [] as Float64Array[] };
  const judge = new SettlingJudge(standard, dynamics, waveform, isTimedOnly);
  const end = (ending: Ending): OpenRun => ({
    waveform,
    ending,
    work: solver.steps * cost,
  });
  const times = sampleTimes(standard, dynamics.t0);
  /** Adds the next sample, unless the steps run out first. */
  async function advance(mostSteps: number): Promise<boolean> {
    const time: number = times.next().value;
    if (solver.t < time && !(await solver.advance(time, control, mostSteps))) return false;
    waveform.times.push(time);
    waveform.samples.push(sampleAt(solver, time, layoutOf(standard).sampled));
    return true;
  }
  const now = (): number => waveform.times.at(-1) ?? dynamics.t0;

  async function untilAccurate({ allowed, nearest }: Accuracy): Promise<OpenRun> {
    const { samples } = waveform;
    const [count, settled] = [samples.length, end('settled')];
    let target = nearest(samples[count - 1]);
    if (!target) return settled;
    const first = target.errors(samples[count - 1]);
    const errorAt = (sample: Float64Array): number => largest(target?.errors(sample) ?? []);
    const isWithin = (): boolean =>
      errorAt(samples[samples.length - 1]) <= allowed &&
      samples
        .slice(windowStart(waveform.times, dynamics.t0))
        .every((sample) => errorAt(sample) <= WINDOW_ALLOWANCE * allowed);
    const [length, steps] = [now() - dynamics.t0, solver.steps];
    const isInside = (limit: typeof EXTENSION): boolean =>
      now() <= dynamics.t0 + limit.length * length && solver.steps <= steps + limit.work / cost;
    const isMoving = (): boolean => {
      const earlier = samples[waveform.times.findIndex((time) => time >= (dynamics.t0 + now()) / 2)];
      const sizes = typicalState(standard);
      sizes.set(target?.size ?? []);
      return samples[samples.length - 1].some((value, k) => Math.abs(value - earlier[k]) > CREEP * allowed * sizes[k]);
    };
    for (let aimedAt = now(); !(isWithin() && judge.isSettled(tolerance, withMargin));) {
      const mayGoOn = isInside(EXTENSION) || (isInside(LONG_EXTENSION) && isMoving());
      if (!mayGoOn || !(await advance(steps + EXTENSION.work / cost))) {
        const short = { times: waveform.times.slice(0, count), samples: samples.slice(0, count) };
        return {
          ...settled,
          waveform: short,
          ...(largest(first) > allowed && { miss: { errors: first, isCreeping: isMoving() } }),
        };
      }
      // Among several optima, the nearest moves with x.
      if (now() > 1.5 * aimedAt) [target, aimedAt] = [nearest(samples[samples.length - 1]) ?? target, now()];
    }
    return end('settled');
  }

  // Every run goes on for one unit of time, so that even a start at the optimum has a transient to check.
  while (now() < dynamics.t0 + 1) await advance(Infinity);
  do {
    const isSettled = judge.isSettled(tolerance, withMargin);
    const isBlurred = !isSettled && smoothingIsFinal(dynamics, now()) && judge.isSettled(tolerance, farWithinSmoothed);
    if (isSettled || (isBlurred && judge.isSettled(tolerance))) {
      return accuracy ? untilAccurate(accuracy) : end('settled');
    }
    if (isBlurred) return end('smoothing');
  } while (await advance(budget / cost));
  return end('budget');
}

function smoothingIsFinal(dynamics: Dynamics, t: number): boolean {
  return dynamics.schedule.kind === 'paper' && smoothingAt(dynamics, t) === smoothingAt(dynamics, Infinity);
}
