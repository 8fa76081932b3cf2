import { addRow, forEachEntry, rowDot } from '../../base/linalg/sparse.js';
import { dot } from '../../base/linalg/vector.js';
import { layoutOf } from '../../dynamics/state.js';
import type { StandardForm } from '../../reduce/standard-form.js';
import { penalties, PENALTY_RATIO, type Gains } from './gains.js';
import type { Steepness } from './steepness.js';

const POWER_ITERATIONS = 25;

/** The linearised loops under one choice of gains. Each squared rate is an eigenvalue of a symmetric matrix. */
export class Stiffness {
  /** The square root of each integrator's effective gain. */
  private readonly root: Float64Array;
  private readonly curvature: Float64Array[];

  constructor(
    private readonly standard: StandardForm,
    private readonly gains: Gains,
    private readonly steepness: Steepness,
  ) {
    this.root = gains.gain.map((gain, k) => Math.sqrt(gain * (steepness.mirror[k] ?? 1)));
    this.curvature = steepness.losses.map(({ weight }, group) =>
      weight.map((w, i) => gains.slow * w * steepness.loss[group][i]),
    );
  }

  /** Each integrator's share in the fast loops: how much they would speed up if its gain rose. */
  load(): Float64Array {
    const { standard, root } = this;
    const { lambda, y } = layoutOf(standard);
    const own = new Float64Array(root.length);
    forEachEntry(standard.P, (i, j, value) => (own[i] += (this.gains.slow * root[i] * value * root[j]) ** 2));
    for (let j = 0; j < lambda; j++) own[j] = Math.sqrt(own[j]);
    this.steepness.losses.forEach(({ A }, group) => {
      const length = new Float64Array(A.rows);
      forEachEntry(A, (i, j, value) => (length[i] += (value * root[j]) ** 2));
      forEachEntry(
        A,
        (i, j, value) => (own[j] += this.curvature[group][i] * Math.abs(value) * root[j] * Math.sqrt(length[i])),
      );
    });
    const forEachLink = (visit: (a: number, b: number, squaredRate: number) => void): void => {
      const link = (a: number, b: number, value: number): void =>
        visit(a, b, (1 + PENALTY_RATIO) * (root[a] * value * root[b]) ** 2);
      forEachEntry(this.steepness.A, (i, j, value) => link(lambda + i, j, value));
      forEachEntry(standard.L, (i, j, value) => link(lambda + i, y + j, value));
    };
    const total = own.slice();
    forEachLink((a, b, squaredRate) => {
      total[a] += squaredRate;
      total[b] += squaredRate;
    });
    const load = own.map((value, k) => value * total[k]);
    forEachLink((a, b, squaredRate) => {
      load[a] += squaredRate * (total[a] + total[b] - squaredRate);
      load[b] += squaredRate * (total[a] + total[b] - squaredRate);
    });
    return load;
  }

  /** The factor on all gains that makes the fastest loop's rate 1. */
  headroom(): number {
    const { root } = this;
    const penalty = penalties(this.standard, this.gains);
    let mode = root.map((_, k) => Math.sin(1 + 2.4 * k * k));
    let [curved, coupled] = [0, 0];
    for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
      const length = Math.sqrt(dot(mode, mode));
      if (!(length > 0)) return 1;
      const move = mode.map((value, k) => (root[k] * value) / length);
      const [first, second] = [this.curvatureForce(move), this.couplingForce(move, penalty)];
      [curved, coupled] = [dot(move, first), dot(move, second)];
      mode = root.map((scale, k) => scale * (first[k] + second[k]));
    }
    // Curvature passes one gain on its way round a loop, and coupling two.
    return 2 / (curved + Math.sqrt(curved ** 2 + 4 * coupled));
  }

  private curvatureForce(move: Float64Array): Float64Array {
    const [{ P }, { losses }] = [this.standard, this.steepness];
    const force = new Float64Array(move.length);
    for (let j = 0; j < P.rows; j++) force[j] = this.gains.slow * rowDot(P, j, move);
    losses.forEach(({ A }, group) =>
      this.curvature[group].forEach((bend, i) => addRow(A, i, bend * rowDot(A, i, move), force)),
    );
    return force;
  }

  private couplingForce(move: Float64Array, penalty: Float64Array): Float64Array {
    const { standard, root } = this;
    const [{ L, couplingRows, equalityRows }, { A }] = [standard, this.steepness];
    const { lambda, y } = layoutOf(standard);
    const { slow } = this.gains;
    const force = new Float64Array(move.length);
    for (let i = 0; i < A.rows; i++) {
      const miss = rowDot(A, i, move) + (i < L.rows ? rowDot(L, i, move, y) : 0);
      const price =
        (root[lambda + i] ** 2 + (i < couplingRows ? 0 : (i < equalityRows ? slow : 1) * penalty[i])) * miss;
      addRow(A, i, price, force);
      if (i < L.rows) addRow(L, i, price, force.subarray(y));
      else if (i < couplingRows) force[i] += slow * penalty[i] * miss;
    }
    // A resource's penalty acts on the multipliers, which then ring faster than the variables do.
    const pushed = new Float64Array(move.length);
    for (let i = 0; i < L.rows; i++) {
      addRow(A, i, move[lambda + i], pushed);
      pushed[y + i] = rowDot(L, i, move, lambda);
    }
    const speed = pushed.map((value, k) => root[k] ** 2 * value);
    for (let i = 0; i < L.rows; i++) {
      force[lambda + i] = rowDot(A, i, speed) + rowDot(L, i, speed, y) + slow * penalty[i] * pushed[y + i];
    }
    return force;
  }
}
