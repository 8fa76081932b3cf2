import { largest } from '../base/linalg/vector.js';
import { userPoint } from '../reduce/shift.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { layoutOf } from './state.js';

/** Samples of x, lambda and y, at rising times of the dynamics' own clock. */
export interface Waveform {
  readonly times: readonly number[];
  readonly samples: readonly Float64Array[];
}

/** The last share of a run, over which it must stay settled. */
export const WINDOW_SHARE = 0.1;

/**
 * The times at which every engine is sampled: evenly spaced at first, then in a geometric series, since most happens
 * early and the end may not be known. The last is `tEnd`. Wide problems get fewer, to bound memory.
 */
export function* sampleTimes(standard: StandardForm, t0: number, tEnd = Infinity): Generator<number> {
  const { sampled } = layoutOf(standard);
  const growth = sampled > 20_000 ? 0.05 : sampled > 2000 ? 0.02 : 0.005;
  const knee = Math.min(2, (tEnd - t0) / 4);
  for (let k = 0; t0 + knee * Math.expm1(growth * (k + 0.25)) < tEnd; k++) yield t0 + knee * Math.expm1(growth * k);
  yield tEnd;
}

/** The index of the first sample of the window that ends at sample `last`. */
export function windowStart(times: readonly number[], t0: number, last = times.length - 1): number {
  let first = last;
  while (first > 0 && times[last] - times[first] < WINDOW_SHARE * (times[last] - t0)) first--;
  return first;
}

/** What errors in x are divided by. A run that starts and ends at 0 has only its units to go by. */
export function errorScale(standard: StandardForm, { samples }: Waveform): number {
  const ends = [samples[0], samples[samples.length - 1]].map((sample) => largest(userPoint(standard, sample)));
  const unit = standard.units.variable.subarray(0, standard.userSize).reduce((least, one) => Math.min(least, one));
  return Math.max(...ends) > 1e-3 * unit ? Math.max(...ends) : unit;
}
