// The paper's theorems. An `optimum` is a settled sample (x, lambda, y), and all is only as accurate as it is.
import { rowDot } from '../../base/linalg/sparse.js';
import { dot } from '../../base/linalg/vector.js';
import { minimisedValue } from '../../reduce/objective.js';
import { agreed, rowMisses, rowResiduals } from '../../reduce/residuals.js';
import { isSmooth, type StandardForm } from '../../reduce/standard-form.js';
import { smoothingAt, type Dynamics } from '../dynamics.js';
import { initialState, layoutOf } from '../state.js';
import { mirrorTerm, mirrorTermIsFinite } from './mirror-term.js';
import { smoothingExcess } from './smoothing.js';

/** A quantity that the theorem bounds. */
export interface Quantity {
  readonly name: string;
  readonly at: (sample: Float64Array) => number;
}

export interface ProvenBounds {
  /** Bounds `gapOf`. Once mu is on its floor, it includes what the floor may cost. Infinite after tHold. */
  readonly gap: (t: number) => number;
  /** Bounds `residualOf`. Infinite after tHold, if beta is 0, and with one-sided rows, whose penalty is not in the gap. */
  readonly residual: (t: number) => number;
}

/** The paper's V holds this many times kappa mu. */
const SMOOTHING_TERMS = 4;

/** Each row's share of the squared residual. A coupling row's share may be negative; their sum is not. */
function squaredResiduals(standard: StandardForm, sample: Float64Array): Float64Array {
  const { A, b, L, couplingRows } = standard;
  const { lambda } = layoutOf(standard);
  const misses = standard.equalityRows < b.length ? rowMisses(standard, sample) : b;
  return b.map((level, i) => {
    if (i >= standard.equalityRows) return misses[i] ** 2;
    if (i < L.rows) return sample[lambda + i] * rowDot(L, i, sample, lambda);
    return i < couplingRows ? sample[i] * rowDot(A, i, sample) : (rowDot(A, i, sample) - level) ** 2;
  });
}

export function residualOf(standard: StandardForm): Quantity {
  const coupled = { single: '', consensus: 'xᵀLx', resource: 'λᵀLλ' }[standard.model.coupling];
  const own = standard.b.length > standard.couplingRows ? ' + ‖Ax − b‖²' : '';
  return {
    name: coupled ? `√(${coupled}${own})` : '‖Ax − b‖',
    at: (sample) =>
      Math.sqrt(
        Math.max(
          squaredResiduals(standard, sample).reduce((sum, share) => sum + share, 0),
          0,
        ),
      ),
  };
}

/** The augmented Lagrangian's gap, with nothing smoothed. It is not the error of the objective. */
export function gapOf(standard: StandardForm, { penalty }: Dynamics, optimum: Float64Array): Quantity {
  const { lambda, y } = layoutOf(standard);
  const multipliers = agreed(standard, optimum.subarray(lambda, y));
  // A kink that is a row counts by its multiplier, as the other rows do.
  const lagrangian = (x: Float64Array): number =>
    minimisedValue({ ...standard, kinks: undefined }, x) + dot(multipliers, rowResiduals(standard, x));
  const least = lagrangian(optimum);
  return {
    name: 'Lagrangian gap',
    at: (sample) =>
      squaredResiduals(standard, sample).reduce(
        (sum, share, i) => (i < standard.equalityRows ? sum + (penalty[i] * share) / 2 : sum),
        lagrangian(sample) - least,
      ),
  };
}

/** V at a whole state, less any infinite constant. Undefined unless the dynamics are ones that the proof covers. */
export function lyapunovOf(
  standard: StandardForm,
  dynamics: Dynamics,
  optimum: Float64Array,
): ((t: number, state: Float64Array) => number) | undefined {
  const { schedule, primalGain, dualGain, auxiliaryGain, antiWindup } = dynamics;
  const hasUnitGains = [primalGain, dualGain, auxiliaryGain].every((gains) => gains.every((gain) => gain === 1));
  // Anti-windup only lowers V for a projection; for the other mirrors it moves the point where the run ends.
  const hasFloor = antiWindup > 0 && standard.sets.some(({ set }) => set.mirrorSlope);
  if (schedule.kind !== 'paper' || schedule.alpha < 2 || !hasUnitGains || hasFloor || standard.inputSchedule)
    return undefined;
  const { lambda, sampled } = layoutOf(standard);
  const gap = gapOf(standard, dynamics, optimum);
  return (t, state) => {
    const excess = (x?: Float64Array): number => smoothingExcess(standard, smoothingAt(dynamics, t), x);
    const smoothedGap = gap.at(state) + excess(state) - excess(optimum) + SMOOTHING_TERMS * excess();
    let sum = (Math.min(t, schedule.tHold) / schedule.alpha) ** 2 * smoothedGap;
    for (let i = lambda; i < sampled; i++) sum += (state[sampled + i] - optimum[i]) ** 2 / 2;
    return sum + mirrorTerm(standard, state.subarray(sampled, sampled + lambda), optimum);
  };
}

/** When mu reaches its floor, after which V may rise. Never, for a smooth problem. */
export function floorTime(standard: StandardForm, { schedule, t0 }: Dynamics): number {
  if (isSmooth(standard)) return Infinity;
  return schedule.kind === 'paper' ? t0 * Math.max(schedule.mu0 / schedule.muMin, 1) ** (0.5 / schedule.alpha) : t0;
}

/** Undefined where nothing is proven: frozen gains, alpha < 2, moving inputs, a mirror's floor, or an infinite V(t0). */
export function provenBounds(
  standard: StandardForm,
  dynamics: Dynamics,
  optimum: Float64Array,
): ProvenBounds | undefined {
  const { schedule, t0, penalty } = dynamics;
  const initial = lyapunovOf(standard, dynamics, optimum)?.(t0, initialState(standard)) ?? NaN;
  if (schedule.kind !== 'paper' || schedule.tHold <= t0) return undefined;
  if (!Number.isFinite(initial) || !mirrorTermIsFinite(standard, optimum)) return undefined;
  const { alpha, tHold, muMin } = schedule;
  // On the floor, V' <= (t/alpha) (1 + 6/alpha) kappa muMin. This is its integral, times (alpha/t)^2.
  const floorCost = (alpha / 2 + SMOOTHING_TERMS - 1) * smoothingExcess(standard, muMin);
  const floorAt = floorTime(standard, dynamics);
  const gap = (t: number): number =>
    t > tHold ? Infinity : (alpha / t) ** 2 * initial + floorCost * Math.max(1 - (floorAt / t) ** 2, 0);
  const weakest = penalty.reduce((least, beta, i) => Math.min(least, i < standard.equalityRows ? beta : 0), Infinity);
  return { gap, residual: (t) => (t > tHold || weakest === 0 ? Infinity : Math.sqrt((2 * gap(t)) / weakest)) };
}
