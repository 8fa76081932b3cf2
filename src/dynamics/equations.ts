import type { OdeSystem } from '../../sim/ode/rk45.js';
import { addRow, rowDot } from '../base/linalg/sparse.js';
import { allLosses, isSmooth, type StandardForm } from '../reduce/standard-form.js';
import { fastGain, slowGain, smoothingAt, type Dynamics } from './dynamics.js';
import { evaluatorOf } from './evaluator.js';
import { oneSidedPrices } from './one-sided.js';
import { initialState, layoutOf, typicalState } from './state.js';
import { rowRange, Sum, type Position } from './sums.js';

/** The share of its typical size below which a state's integration error is judged absolutely. */
export const SMALL_SHARE = 0.01;

/** Writes the gradient of the smoothed objective at x. */
export function gradient({ c, P, losses }: StandardForm, x: Float64Array, mu: number, out: Float64Array): void {
  for (let j = 0; j < c.length; j++) out[j] = c[j] + rowDot(P, j, x);
  for (let group = 0; group < losses.length; group++) {
    const { loss, A, b, weight } = losses[group];
    for (let i = 0; i < b.length; i++) addRow(A, i, weight[i] * loss.slope(rowDot(A, i, x) - b[i], mu), out);
  }
}

/** Entries after a vector, which work on pairs may take in. */
const SPARE = 1;

type VectorName = 'x' | 'lambda' | 'w' | 'v' | 'z' | 'lower' | 'upper' | 'windup' | 'prices' | 'rates';
type Positions = Record<VectorName, Position> & Record<'losses' | 'rowLosses' | 'ahead', readonly Position[]>;

/**
 * Where the vectors lie. They start with the state, except that w takes the place of u. Each loss group's residuals,
 * which are turned into slopes where they are, follow the prices. Those of the rows' losses come next, at x and then at w.
 */
function positionsOf(standard: StandardForm): Positions {
  const { lambda, y, sampled } = layoutOf(standard);
  const state = { x: 0, lambda, w: sampled, v: sampled + lambda, z: sampled + y };
  let end = 2 * sampled;
  const next = (size: number): Position => (end += size) - size;
  const [lower, upper, windup] = [1, 2, 3].map(() => next(lambda + SPARE));
  const prices = next(standard.b.length - standard.couplingRows);
  const losses = standard.losses.map(({ b }) => next(b.length + SPARE));
  const [rowLosses, ahead] = [1, 2].map(() => standard.rowLosses.map(({ b }) => next(b.length)));
  return { ...state, lower, upper, windup, prices, losses, rowLosses, ahead, rates: end + SPARE };
}

/** What is linear in the equations: first the prices of the agents' own rows and the residuals, then u', v' and z'. */
function sumsOf(standard: StandardForm, dynamics: Dynamics, at: Positions): { inner: Sum[]; driven: Sum[] } {
  const { c, P, A, b, L, losses, rowLosses, couplingRows, equalityRows } = standard;
  const { primalGain, dualGain, auxiliaryGain, penalty, antiWindup } = dynamics;
  const [coupling, own] = [rowRange(A, 0, couplingRows), rowRange(A, couplingRows, A.rows)];
  const pricesOf = (from: number, to: number, point: Position): Sum =>
    new Sum(to - from)
      .plus(rowRange(A, from, to), point)
      .plusConstant(b.subarray(from), -1)
      .times(penalty.subarray(from))
      .plusVector(at.v + from);
  const prices = [pricesOf(couplingRows, equalityRows, at.x), pricesOf(equalityRows, A.rows, at.w)];
  const rowResiduals = [at.x, at.w].flatMap((point) =>
    rowLosses.map((group) => new Sum(group.b.length).plus(group.A, point).plusConstant(group.b, -1)),
  );
  const residuals = losses.flatMap(({ A, b }) => [new Sum(b.length).plus(A, at.x).plusConstant(b, -1), new Sum(SPARE)]);

  const u = new Sum(c.length).plusConstant(c).plus(P, at.x);
  losses.forEach((group, index) => u.plusTransposed(group.A, at.losses[index], group.weight));
  rowLosses.forEach((group, index) => u.plusTransposed(group.A, at.rowLosses[index], group.weight));
  u.plusTransposed(coupling, at.v).plusTransposed(own, at.prices);
  if (standard.model.coupling === 'consensus') u.plus(coupling, at.x, 1, penalty);
  u.times(primalGain, -1).plusVector(at.windup, -antiWindup);
  const v = new Sum(equalityRows).plus(rowRange(A, 0, equalityRows), at.w).plusConstant(b, -1);
  v.plus(L, at.z).plus(L, at.lambda, -1, penalty).times(dualGain);
  const oneSided = new Sum(A.rows - equalityRows)
    .plusVector(at.prices + equalityRows - couplingRows)
    .plusVector(at.v + equalityRows, -1)
    .times(dualGain.map((gain, i) => gain / penalty[i]).subarray(equalityRows));
  const z = new Sum(L.rows).plus(L, at.v);
  return { inner: [...prices, ...residuals, ...rowResiduals], driven: [u, v, oneSided, z.times(auxiliaryGain, -1)] };
}

/** All six of the paper's systems, as `Dynamics` states them. The circuit is checked against these. */
export function equations(standard: StandardForm, dynamics: Dynamics): OdeSystem {
  const { sets, losses } = standard;
  const { antiWindup, floor } = dynamics;
  const { lambda: size, sampled } = layoutOf(standard);
  const at = positionsOf(standard);
  const { inner, driven } = sumsOf(standard, dynamics, at);
  const { space, vector, stacks, difference, clamp, line } = evaluatorOf(at.rates + 2 * sampled, [
    { into: at.prices, sums: inner },
    { into: at.rates + sampled, sums: driven },
  ]);
  const [computeInner, computeDriven] = stacks;
  const [all, rates] = [vector(0, 2 * sampled), vector(at.rates, 2 * sampled)];
  const [u, w, windup] = [new Float64Array(size), vector(at.w, size), vector(at.windup, size)];
  const residuals = losses.map(({ b }, group) => vector(at.losses[group], b.length));
  const smooth = isSmooth(standard);
  const ofRows = (positions: readonly Position[]): Float64Array[] =>
    standard.rowLosses.map(({ b }, group) => vector(positions[group], b.length));
  const finishPrices = oneSidedPrices(standard, dynamics, {
    prices: vector(at.prices, standard.b.length - standard.couplingRows),
    residuals: ofRows(at.rowLosses),
    ahead: ofRows(at.ahead),
  });

  // Most variables lie in boxes, so all of those are projected at once.
  const others = sets.filter(({ set }) => set.type !== 'box');
  const boxed = others.length < sets.length ? size : 0;
  const [lower, upper] = [
    vector(at.lower, size + SPARE).fill(-Infinity),
    vector(at.upper, size + SPARE).fill(Infinity),
  ];
  for (const { set, at: first } of sets) {
    if (set.type !== 'box') continue;
    lower.set(set.bounds.lower, first);
    upper.set(set.bounds.upper, first);
  }

  function derivative(t: number, state: Float64Array, rate: Float64Array): void {
    space.enter();
    all.set(state);
    if (others.length > 0) u.set(w);
    clamp(at.w, at.lower, at.upper, at.windup, boxed);
    for (let s = 0; s < others.length; s++) {
      others[s].set.mirror(u, w, others[s].at);
      if (antiWindup > 0) others[s].set.windup(u, w, floor, windup, others[s].at);
    }
    computeInner(1);
    finishPrices?.();
    const mu = smooth ? 0 : smoothingAt(dynamics, t);
    for (let group = 0; group < losses.length; group++) {
      const { loss, b } = losses[group];
      if (loss.slopes !== 'line') loss.slopes(residuals[group]);
      else line(at.losses[group], b.length, loss.slope(0, mu), loss.curvature(0, mu), loss.slopeLimits);
    }
    difference(at.w, at.x, at.rates, sampled, slowGain(dynamics, t));
    computeDriven(fastGain(dynamics, t));
    rate.set(rates);
  }

  const smallSize = typicalState(standard).map((typical) => SMALL_SHARE * typical);
  return {
    t0: dynamics.t0,
    initial: initialState(standard),
    smallSize,
    derivative,
  };
}

/** Roughly how many multiplications one evaluation of the equations takes. Budgets count these, not seconds. */
export function evaluationCost(standard: StandardForm): number {
  const lossCost = allLosses(standard).reduce((sum, { A }) => sum + 2 * A.value.length + 4 * A.rows, 0);
  const rowCost = standard.rowLosses.reduce((sum, { A }) => sum + A.value.length + 30 * A.rows, 0);
  const setCost = standard.sets.reduce(
    (sum, { set }) => sum + 10 + (set.type === 'affine' ? 2 * set.basis.value.length : 0),
    0,
  );
  const matrixCost = standard.P.value.length + 3 * (standard.A.value.length + standard.L.value.length);
  return 60 + 14 * layoutOf(standard).sampled + lossCost + rowCost + setCost + matrixCost;
}
