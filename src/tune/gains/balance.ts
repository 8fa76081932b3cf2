import { clamp } from '../../base/linalg/vector.js';
import { layoutOf } from '../../dynamics/state.js';
import type { StandardForm } from '../../reduce/standard-form.js';
import { naturalGains, type Gains } from './gains.js';
import { evenShares, type Motion } from './motion.js';
import { normalised, total } from './shares.js';
import type { Steepness } from './steepness.js';
import { Stiffness } from './stiffness.js';

/** Load grows as the square of a gain, so a power of 0.5 would match it to the need in one step. Trials are noisy. */
const STEP = 0.2;
const LARGEST_CHANGE = 4;
/** How strongly slow motion, and unequal distances, tilt the gains between variables and multipliers. */
const MOTION_TILT = 0.15;
const DISTANCE_TILT = 0.125;
/** A side with no way to go at all, as with multipliers that end at 0, still needs a gain. */
const LARGEST_DISTANCE_ODDS = 2;

function dualShare(standard: StandardForm, shares: Float64Array): number {
  const { lambda, y } = layoutOf(standard);
  return total(shares.subarray(lambda, y));
}

function timesSides(standard: StandardForm, values: Float64Array, primal: number, dual: number): Float64Array {
  const { lambda, y } = layoutOf(standard);
  return values.map((value, k) => value * (k >= lambda && k < y ? dual : primal));
}

/** Scales all gains so that the fastest loop's rate is 1. */
export function fitBandwidth(standard: StandardForm, gains: Gains, steepness: Steepness): Gains {
  let fitted = gains;
  for (let round = 0; round < 4; round++) {
    const factor = new Stiffness(standard, fitted, steepness).headroom();
    if (!(factor > 0 && factor < Infinity)) break;
    fitted = { ...fitted, gain: fitted.gain.map((gain) => factor * gain) };
    if (Math.abs(Math.log(factor)) < 0.2) break;
  }
  return fitted;
}

/** A mirror map that mixes its variables is valid only if they share one gain, so they are judged as one. So are a cone's rows. */
function pooled({ sets, cones, variables }: StandardForm, shares: Float64Array): Float64Array {
  const pool = shares.slice();
  for (const { set, at } of sets)
    if (!set.bounds) pool.fill(total(shares.subarray(at, at + set.size)), at, at + set.size);
  for (const { at: row, size } of cones) {
    const at = variables.length + row;
    pool.fill(total(shares.subarray(at, at + size)), at, at + size);
  }
  return pool;
}

/**
 * Among the variables, and among the multipliers, moves gain from those that load the fast loops to those in need. An
 * integrator in no loop only has to cross its own range, so it gains only while a stalled run is waiting for it.
 */
export function rebalance(
  standard: StandardForm,
  gains: Gains,
  steepness: Steepness,
  need: Float64Array,
  isStalled = false,
): Gains {
  const ownLoad = normalised(new Stiffness(standard, gains, steepness).load());
  const [loaded, needed] = [dualShare(standard, ownLoad), dualShare(standard, need)];
  const ownWant = timesSides(standard, need, (1 - loaded) / (1 - needed), loaded / needed);
  const [load, wanted, awaited, even] = [ownLoad, ownWant, need, evenShares(standard)].map((shares) =>
    pooled(standard, shares),
  );
  const natural = naturalGains(standard);
  const gain = gains.gain.map((own, k) => {
    if (load[k] > 0) return own * clamp((wanted[k] / load[k]) ** STEP || 1, 1 / LARGEST_CHANGE, LARGEST_CHANGE);
    return Math.max(natural[k], isStalled && awaited[k] > even[k] / 2 ? LARGEST_CHANGE * own : own);
  });
  return { ...gains, gain };
}

/** Trades the variables' gains against the multipliers': towards the slower side, and towards equal distances. */
export function balancePrimalDual(standard: StandardForm, gains: Gains, steepness: Steepness, motion: Motion): Gains {
  if (standard.rows.length === 0) return gains;
  const odds = (shares: Float64Array): number => {
    const share = dualShare(standard, shares);
    return Math.log((share + 1e-3) / (1 - share + 1e-3));
  };
  const load = normalised(new Stiffness(standard, gains, steepness).load());
  const slowness = motion.persistence * (odds(motion.need) - odds(load));
  const distance = clamp(odds(motion.distance), -LARGEST_DISTANCE_ODDS, LARGEST_DISTANCE_ODDS);
  const factor = Math.exp(MOTION_TILT * slowness + DISTANCE_TILT * distance);
  return { ...gains, gain: timesSides(standard, gains.gain, 1 / factor, factor) };
}
