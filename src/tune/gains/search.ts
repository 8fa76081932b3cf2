import { pause, pauseIsDue, type RunControl } from '../../../sim/control.js';
import { InputError } from '../../base/errors.js';
import { rowDot } from '../../base/linalg/sparse.js';
import { clamp } from '../../base/linalg/vector.js';
import { NoOptimumProver, type NoOptimum } from '../../certify/no-optimum.js';
import { minimisedValue } from '../../reduce/objective.js';
import { allLosses, type StandardForm } from '../../reduce/standard-form.js';
import { balancePrimalDual, fitBandwidth, rebalance } from './balance.js';
import { naturalGains, tunedDynamics, type Gains } from './gains.js';
import { evenShares, motionOf } from './motion.js';
import { steeper, steepnessAlong } from './steepness.js';
import { runTrial, trialCost, type Trial } from './trial.js';

export interface SearchLimits {
  readonly tolerance: number;
  /** The multiplications that may be spent on getting a trial to settle. */
  readonly budget: number;
  /** Those that may be spent in all, once one has. */
  readonly improvingBudget: number;
  /** No trial is longer, in time constants. */
  readonly longest?: number;
  readonly control: RunControl;
}

export interface Found {
  readonly gains: Gains;
  readonly trial: Trial;
  readonly trials: number;
  readonly noOptimum?: NoOptimum;
}

const FIRST_SLOW = 0.4;
export const FIRST_HORIZON = 150;
const EQUILIBRATION_ROUNDS = 14;
/** Cheap trials lengthen slowly, which gives the gains more rounds in which to adapt. */
const CHEAP_WORK = 5e7;
const [CHEAP_GROWTH, DEAR_GROWTH] = [1.3, 1.7];
/** The search ends after this many trials in a row that gain less than a tenth. */
const PATIENCE = 4;
const MOST_TRIALS = 60;
const AT_START = 'overflows at the start point. Give a start that is nearer to the optimum.';

/**
 * How many of the filters' time constants a run should last. Too few leave no time to settle; too many damp the
 * slowest loops too little, and cut the gain that curvature allows.
 */
export const FILTER_TIMES = { settled: 80, unsettled: 250 };

/** Gains that follow from the data alone, and so favour no variable and no values of the inputs. */
export async function evenGains(standard: StandardForm, control: RunControl, slow = FIRST_SLOW): Promise<Gains> {
  const steepness = steepnessAlong(standard, [standard.start]);
  let gains = fitBandwidth(standard, { gain: naturalGains(standard), slow }, steepness);
  for (let round = 0; round < EQUILIBRATION_ROUNDS; round++) {
    gains = rebalance(standard, gains, steepness, evenShares(standard));
    if (pauseIsDue(control)) await pause(control, 0);
  }
  return fitBandwidth(standard, gains, steepness);
}

export function refuseOverflowingTerm(standard: StandardForm): void {
  const { start } = standard;
  for (const { loss, A, b, describeRow } of allLosses(standard)) {
    const row = b.findIndex((level, i) => !Number.isFinite(loss.value(rowDot(A, i, start) - level)));
    if (row >= 0) throw new InputError(`${describeRow(row)} ${AT_START}`);
  }
}

export function refuseOverflow(standard: StandardForm): void {
  refuseOverflowingTerm(standard);
  if (!Number.isFinite(minimisedValue(standard, standard.start))) throw new InputError(`the objective ${AT_START}`);
}

/** Runs trials from the start point, each with gains adapted to the slow motion of the last, and keeps the fastest. */
export async function search(standard: StandardForm, limits: SearchLimits): Promise<Found> {
  const { tolerance, control, longest = Infinity } = limits;
  refuseOverflow(standard);
  let steepness = steepnessAlong(standard, [standard.start]);
  let gains = await evenGains(standard, control);
  const prover = new NoOptimumProver(standard, tolerance);
  let best: Omit<Found, 'trials'> | undefined;
  let [horizon, work, stale] = [FIRST_HORIZON, 0, 0];
  for (let trials = 1; ; trials++) {
    if (trials > 1) gains = fitBandwidth(standard, gains, steepness);
    const fastest = best?.trial.settled ? best.trial.time : Infinity;
    const trial = await runTrial(
      standard,
      tunedDynamics(standard, gains),
      horizon,
      tolerance,
      fastest === Infinity,
      control,
    );
    const noOptimum = trial.settled || fastest < Infinity ? undefined : prover.after(trial.waveform);
    if (noOptimum) return { gains, trial, trials, noOptimum };

    work += trial.work;
    stale = trial.settled && trial.time < 0.9 * fastest ? 0 : stale + 1;
    // Until one settles, the latest trial that ran to its end is the best guess.
    if (!best || (trial.settled ? trial.time < fastest : fastest === Infinity && !trial.broke)) best = { gains, trial };
    const { settled } = best.trial;
    if (settled) horizon = 1.3 * best.trial.time;
    else if (!trial.broke) horizon *= trial.work < CHEAP_WORK ? CHEAP_GROWTH : DEAR_GROWTH;
    const isSpent = work + trialCost(standard, horizon) > (settled ? limits.improvingBudget : limits.budget);
    if (isSpent || (settled && stale >= PATIENCE) || trials === MOST_TRIALS || horizon > longest)
      return { ...best, trials };

    if (trial.broke) {
      steepness = steeper(steepness);
      continue;
    }
    steepness = steepnessAlong(standard, trial.waveform.samples);
    const motion = motionOf(standard, gains, trial.waveform);
    const wantedSlow = settled
      ? Math.sqrt((gains.slow * FILTER_TIMES.settled) / trial.time)
      : Math.min(gains.slow, FILTER_TIMES.unsettled / horizon);
    const slow = clamp(wantedSlow, gains.slow / 2, 1);
    gains = rebalance(
      standard,
      { ...balancePrimalDual(standard, gains, steepness, motion), slow },
      steepness,
      motion.need,
      !settled,
    );
  }
}
