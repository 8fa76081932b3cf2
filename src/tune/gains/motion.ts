import type { Waveform } from '../../dynamics/sampling.js';
import { layoutOf } from '../../dynamics/state.js';
import type { StandardForm } from '../../reduce/standard-form.js';
import type { Gains } from './gains.js';
import { normalised, total } from './shares.js';

/** What a run says about its gains. Shares are laid out like a sample, and add up to 1. */
export interface Motion {
  /** Each integrator's share of the slow motion, which is about how much sooner the run would settle if its gain rose. */
  readonly need: Float64Array;
  /** Each integrator's share of the way from the start to where the run was heading. */
  readonly distance: Float64Array;
  /** From 0, if all motion dies quickly, to 1, if none does. */
  readonly persistence: number;
}

/** Motion is measured over this many samples, which spans several time constants of the filters. */
const STRIDE = 3;
/** Every integrator is credited with some motion, so that an idle one keeps a gain to wake up with. */
const IDLE_SHARE = 0.05;

/** Half for the multipliers and half for the rest, spread evenly. */
export function evenShares(standard: StandardForm): Float64Array {
  const { lambda, y, sampled } = layoutOf(standard);
  const shares = new Float64Array(sampled).fill(1 / (sampled - standard.rows.length));
  return normalised(shares.fill(1 / standard.rows.length, lambda, y));
}

/** Each integrator's part of the squared distance between two samples, in the metric of the Lyapunov function. */
function energies(standard: StandardForm, { gain }: Gains, from: Float64Array, to: Float64Array): Float64Array {
  const [dualFrom, dualTo] = [from, to].map((sample) => {
    const dual = sample.slice();
    for (const { set, at } of standard.sets) if (set.mirrorSlope) set.dualStart(sample, dual, at);
    return dual;
  });
  return gain.map((own, i) => {
    const energy = Math.abs((to[i] - from[i]) * (dualTo[i] - dualFrom[i])) / own;
    return energy < Infinity ? energy : 0;
  });
}

/** Every interval counts alike, however small the motion has become, unless that motion is dying quickly anyway. */
export function motionOf(standard: StandardForm, gains: Gains, { samples }: Waveform): Motion {
  const moves = samples.slice(STRIDE).map((sample, k) => energies(standard, gains, samples[k], sample));
  const lasting = new Float64Array(gains.gain.length);
  for (let k = STRIDE; k < moves.length; k++) {
    const [before, after] = [moves[k - STRIDE], moves[k]];
    const most = Math.max(total(before), total(after));
    if (most > 0) after.forEach((energy, i) => (lasting[i] += Math.sqrt(energy / most) * Math.sqrt(before[i] / most)));
  }
  const late = samples.slice(samples.length >> 1);
  const heading = samples[0].map((_, i) => late.reduce((sum, sample) => sum + sample[i], 0) / late.length);
  const even = evenShares(standard);
  return {
    need: normalised(normalised(lasting).map((share, i) => share + IDLE_SHARE * even[i])),
    distance: normalised(energies(standard, gains, samples[0], heading)),
    persistence: total(lasting) / Math.max(moves.length - STRIDE, 1),
  };
}
