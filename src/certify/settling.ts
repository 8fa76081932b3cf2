import { smoothingAt, type Dynamics } from '../dynamics/dynamics.js';
import { windowStart, type Waveform } from '../dynamics/sampling.js';
import type { InputStep } from '../reduce/input-schedule.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { searchBetterPoint } from './better-point.js';
import { certify, type Certificate } from './certificate.js';

/**
 * How many tolerances x may move within the window, and the objective at a better point. Ringing swings both ways, and
 * residuals understate x's error.
 */
const DRIFT_ALLOWANCE = 5;

/** One number that stands for a certificate. */
export type Measure = (errors: Errors) => number;
type Errors = Pick<Certificate, 'error' | 'smoothedError'>;

const exact: Measure = ({ error }) => error;
/** Leaves room for the other engines' own errors. They have little effect on what smoothing costs. */
export const withMargin: Measure = ({ error, smoothedError }) => Math.max(error / 0.8, smoothedError / 0.5);

/** Judges the samples of one waveform, which may still be growing. */
export class SettlingJudge {
  private readonly errors = new Map<number, Errors>();
  /** The last sample from which a better point was sought, and the error that this exposed. */
  private exposed = { index: -1, error: 0 };

  constructor(
    private readonly standard: StandardForm,
    private readonly dynamics: Dynamics,
    private readonly waveform: Waveform,
    /** A run that only measures how long the circuit takes does without the search for a better point, which is dear. */
    private readonly isTimedOnly = false,
  ) {}

  certificate(index = this.waveform.times.length - 1): Certificate {
    const certificate = certify(this.standard, this.dynamics, this.waveform.times[index], this.waveform.samples[index]);
    this.errors.set(index, {
      error: certificate.error,
      smoothedError: certificate.smoothedError,
    });
    return certificate;
  }

  error(index: number, measure = exact): number {
    return measure(this.errors.get(index) ?? this.certificate(index));
  }

  /** Whether the certificate holds at every sample of the last window, x has stopped moving, and no better point is found. */
  isSettled(tolerance: number, measure = exact): boolean {
    const { times, samples } = this.waveform;
    const last = times.length - 1;
    const first = windowStart(times, this.dynamics.t0);
    // A known failure inside the window saves judging the newer samples.
    for (let k = first; k <= last; k++) if (this.errors.has(k) && !(this.error(k, measure) <= tolerance)) return false;
    for (let k = last; k >= first; k--) if (!(this.error(k, measure) <= tolerance)) return false;
    const end = samples[last];
    const drift = (DRIFT_ALLOWANCE * tolerance) / measure({ error: 1, smoothedError: 1 });
    if (this.exposed.index >= first && this.exposed.error > drift) return false;
    const certificate = this.certificate();
    const isNearEnd = (sample: Float64Array): boolean =>
      certificate.size.every((one, j) => Math.abs(sample[j] - end[j]) <= drift * one);
    if (!samples.slice(first).every(isNearEnd)) return false;
    if (this.isTimedOnly) return true;
    this.exposed = {
      index: last,
      error: searchBetterPoint(this.standard, this.dynamics, times[last], end, certificate),
    };
    return this.exposed.error <= drift;
  }

  /** How long after the start the certificate began to hold for good. */
  settlingTime(tolerance: number): number {
    let first = this.waveform.times.length - 1;
    while (first > 0 && this.error(first - 1) <= tolerance) first--;
    return this.waveform.times[first] - this.dynamics.t0;
  }
}

/** Judges one step of the inputs as a run of its own, which starts where the step does. */
export function judgeOf(
  { standard, from, to }: InputStep,
  dynamics: Dynamics,
  { times, samples }: Waveform,
): SettlingJudge {
  const { schedule, t0 } = dynamics;
  const [first, end] = [times.indexOf(from), times.indexOf(to) + 1];
  const resumed = schedule.kind === 'paper' && from > t0 ? { ...schedule, mu0: smoothingAt(dynamics, from) } : schedule;
  const own = { times: times.slice(first, end), samples: samples.slice(first, end) };
  return new SettlingJudge(standard, { ...dynamics, schedule: resumed, t0: from }, own);
}
