import { largest } from '../base/linalg/vector.js';
import { errorScale, type Waveform } from '../dynamics/sampling.js';
import { layoutOf, typicalState } from '../dynamics/state.js';
import type { StandardForm } from '../reduce/standard-form.js';
import type { Comparison } from './results.js';

/** Two waveforms' difference at each sample. */
export interface Differences {
  /** In the user's x, divided by the largest |x| of the reference's start and end. */
  readonly x: Float64Array;
  /** In all that is sampled, each entry in its own size, so that a small variable cannot hide behind a large one. */
  readonly state: Float64Array;
}

/** A signal that stays near 0 is measured against this share of its unit. */
const LEAST_PEAK = 0.1;

/** For each entry of a sample: its unit, times the peak that any entry of its vector reaches in such units. */
function entrySizes(standard: StandardForm, { samples }: Waveform): Float64Array {
  const { lambda, y, sampled } = layoutOf(standard);
  const sizes = typicalState(standard).slice(0, sampled);
  for (const [from, to] of [
    [0, lambda],
    [lambda, y],
    [y, sampled],
  ]) {
    let peak = LEAST_PEAK;
    for (const sample of samples) for (let i = from; i < to; i++) peak = Math.max(peak, Math.abs(sample[i]) / sizes[i]);
    for (let i = from; i < to; i++) sizes[i] *= peak;
  }
  return sizes;
}

export function differences(
  standard: StandardForm,
  reference: Waveform,
  other: Waveform,
  scale = errorScale(standard, reference),
): Differences {
  const sizes = entrySizes(standard, reference);
  const [x, state] = [new Float64Array(reference.times.length), new Float64Array(reference.times.length)];
  reference.samples.forEach((sample, k) => {
    const difference = sample.map((value, i) => other.samples[k][i] - value);
    x[k] = largest(difference.subarray(0, standard.userSize)) / scale;
    state[k] = largest(difference.map((value, i) => value / sizes[i]));
  });
  return { x, state };
}

/** One pair of runs only samples how far trajectories can part, so the bound allows for this many times their spread. */
const SPREAD_FACTOR = 3;
/** Multipliers ring more than x, and only need to be right enough to expose a fault that x hides. */
const STATE_FACTOR = 5;

/** The running maximum: runs that have parted once do not come back into step. */
function soFar(values: Float64Array): Float64Array {
  let most = 0;
  return values.map((value) => (most = Math.max(most, value)));
}

/** Holds an engine's differences to `bound`, widened from the time at which the reference's own `spread` matters. */
export function compare(times: readonly number[], found: Differences, bound: number, spread?: Differences): Comparison {
  const limits = (own: number, measured?: Float64Array): Float64Array =>
    measured ? soFar(measured).map((value) => Math.max(own, SPREAD_FACTOR * value)) : found.x.map(() => own);
  const xLimit = limits(bound, spread?.x);
  const stateLimit = limits(STATE_FACTOR * bound, spread?.state);
  const broken = times.findIndex((_, k) => !(found.x[k] <= xLimit[k] && found.state[k] <= stateLimit[k]));
  return {
    agree: broken < 0,
    error: largest(found.x),
    finalError: found.x[times.length - 1],
    stateError: largest(found.state),
    bound,
    widenedBound: xLimit[times.length - 1],
    disagreesAt: broken < 0 ? null : times[broken],
  };
}

/** The last time up to which `spread` leaves `bound` as it is. */
export function strictUntil(times: readonly number[], spread: Differences, bound: number): number {
  const widened = spread.x.findIndex((value) => SPREAD_FACTOR * value > bound);
  return times[widened < 0 ? times.length - 1 : Math.max(widened - 1, 0)];
}
