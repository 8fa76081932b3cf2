// Circuit time s is the time that a run takes when it is slowed, moment by moment, until its largest gain is 1.
import { largest } from '../base/linalg/vector.js';
import { slowGain, type Dynamics } from '../dynamics/dynamics.js';

export type Clock = (t: number) => number;

/** For a circuit whose largest gain never changes. */
export function steadyClock(t0: number, gain: number): Clock {
  return (t) => gain * (t - t0);
}

/** The integral of max(alpha/t, t/alpha). */
export function acceleratedClock(t0: number, alpha: number): Clock {
  const integral = (t: number): number =>
    t < alpha ? alpha * Math.log(t / alpha) : (t * t - alpha * alpha) / (2 * alpha);
  return (t) => integral(t) - integral(t0);
}

/** Of frozen dynamics. A penalty reaches an integrator through that integrator's own gain. */
export function largestGain(dynamics: Dynamics, resourceRows: number): number {
  const { primalGain, dualGain, auxiliaryGain, penalty, antiWindup, t0 } = dynamics;
  const penalties = penalty.map((beta, i) => beta * (i < resourceRows ? dualGain[i] : largest(primalGain)));
  return Math.max(slowGain(dynamics, t0), antiWindup, ...[primalGain, dualGain, auxiliaryGain, penalties].map(largest));
}
