// Two older circuits for the same problem. Both start where ours does, and round kinks as ours does in the end.
import type { OdeSystem } from '../../sim/ode/rk45.js';
import { addRow, rowDot } from '../base/linalg/sparse.js';
import { smoothingAt, type Dynamics } from '../dynamics/dynamics.js';
import { gradient, SMALL_SHARE } from '../dynamics/equations.js';
import { initialState, layoutOf, typicalState } from '../dynamics/state.js';
import type { StandardForm } from '../reduce/standard-form.js';

export interface Flow {
  readonly system: OdeSystem;
  /** The x, lambda and y that a state stands for. */
  readonly sampleOf: (state: Float64Array) => Float64Array;
}

/** The paper's system without its filters and with constant gains: x = w, lambda = v and y = z. */
export function firstOrderFlow(standard: StandardForm, dynamics: Dynamics): Flow {
  const { A, b, L, sets, couplingRows } = standard;
  const { penalty, t0 } = dynamics;
  const { lambda, y, sampled } = layoutOf(standard);
  const mu = smoothingAt(dynamics, Infinity);
  const [x, force] = [new Float64Array(lambda), new Float64Array(lambda)];

  function derivative(_t: number, state: Float64Array, rate: Float64Array): void {
    for (const { set, at } of sets) set.mirror(state, x, at);
    gradient(standard, x, mu, force);
    for (let i = 0; i < b.length; i++) {
      const residual = rowDot(A, i, x) - b[i];
      addRow(A, i, state[lambda + i] + (i < couplingRows ? 0 : penalty[i] * residual), force);
      rate[lambda + i] = residual;
      if (i < L.rows) {
        rate[lambda + i] += rowDot(L, i, state, y) - penalty[i] * rowDot(L, i, state, lambda);
        rate[y + i] = -rowDot(L, i, state, lambda);
      } else if (i < couplingRows) force[i] += penalty[i] * residual;
    }
    // With u - w fed back, a projection gives the usual projected flow, which does not wind up.
    for (const { set, at } of sets) {
      for (let j = at; j < at + set.size; j++) rate[j] = -force[j] - (set.mirrorSlope ? 0 : state[j] - x[j]);
    }
  }

  const smallSize = typicalState(standard)
    .slice(sampled)
    .map((typical) => SMALL_SHARE * typical);
  return {
    system: { t0, initial: initialState(standard).slice(sampled), smallSize, derivative },
    sampleOf(state) {
      const sample = state.slice();
      for (const { set, at } of sets) set.mirror(state, sample, at);
      return sample;
    },
  };
}

/**
 * Kennedy and Chua's circuit: descent on f plus `gain`/2 times the squared violation of each constraint and set. It has
 * no multipliers, so that part of its state stays 0.
 */
export function penaltyFlow(standard: StandardForm, dynamics: Dynamics, gain: number): Flow {
  const { A, b, L, sets, couplingRows } = standard;
  const { lambda, y, sampled } = layoutOf(standard);
  const mu = smoothingAt(dynamics, Infinity);
  const [nearest, force] = [new Float64Array(lambda), new Float64Array(sampled)];

  function derivative(_t: number, state: Float64Array, rate: Float64Array): void {
    gradient(standard, state, mu, force.fill(0));
    for (const { set, at } of sets) set.project(state, nearest, at);
    for (let j = 0; j < lambda; j++) force[j] += gain * (state[j] - nearest[j]);
    for (let i = 0; i < b.length; i++) {
      const pull = gain * (rowDot(A, i, state) - b[i] + (i < L.rows ? rowDot(L, i, state, y) : 0));
      if (i < L.rows) addRow(L, i, pull, yForce);
      // The gradient of x'Lx/2 is Lx itself.
      if (i >= L.rows && i < couplingRows) force[i] += pull;
      else addRow(A, i, pull, force);
    }
    for (let j = 0; j < sampled; j++) rate[j] = -force[j];
  }

  const yForce = force.subarray(y);
  const smallSize = typicalState(standard)
    .slice(0, sampled)
    .map((typical) => SMALL_SHARE * typical);
  return {
    system: { t0: dynamics.t0, initial: initialState(standard).slice(0, sampled), smallSize, derivative },
    sampleOf: (state) => state.slice(),
  };
}
