import { dot } from './vector.js';

/** Stands for a magnitude of 1 in an equation. */
export const ONE = -1;

const ROUNDS = 4;
const MAX_ITERATIONS = 200;
/** An equation that misses by more than this many factors of e counts for little: a bound of 1e9 may mean "none". */
const OUTLIER = 3;

/** Finds positive magnitudes m that best fit equations `coefficient * m[a]^power = m[b]`, in their logarithms. */
export class LogFit {
  private readonly a: number[] = [];
  private readonly b: number[] = [];
  private readonly power: number[] = [];
  private readonly logCoefficient: number[] = [];
  private readonly weight: number[] = [];

  constructor(private readonly size: number) {}

  /** A coefficient of zero or infinity says nothing about size, and is left out. */
  relate(coefficient: number, a: number, power: number, b: number, weight = 1): void {
    const logCoefficient = Math.log(Math.abs(coefficient));
    if (!Number.isFinite(logCoefficient)) return;
    this.a.push(a + 1);
    this.b.push(b + 1);
    this.power.push(power);
    this.logCoefficient.push(logCoefficient);
    this.weight.push(weight);
  }

  /** Magnitudes that the equations leave open come out near 1. */
  solve(): Float64Array {
    // Entry 0 is ONE, and stays at log 1.
    const logs = new Float64Array(this.size + 1);
    let weight = Float64Array.from(this.weight);
    for (let round = 0; round < ROUNDS; round++) {
      this.descend(logs, weight);
      weight = weight.map((_, e) => this.weight[e] / (1 + (this.miss(e, logs, 1) / OUTLIER) ** 2));
    }
    return logs.slice(1).map(Math.exp);
  }

  private miss(e: number, logs: Float64Array, constantShare: number): number {
    return constantShare * this.logCoefficient[e] + this.power[e] * logs[this.a[e]] - logs[this.b[e]];
  }

  private gradient(logs: Float64Array, weight: Float64Array, constantShare: number, out: Float64Array): Float64Array {
    out.fill(0);
    for (let e = 0; e < weight.length; e++) {
      const pull = weight[e] * this.miss(e, logs, constantShare);
      out[this.a[e]] += this.power[e] * pull;
      out[this.b[e]] -= pull;
    }
    out[0] = 0;
    return out;
  }

  /** Preconditioned conjugate gradients on the normal equations. */
  private descend(logs: Float64Array, weight: Float64Array): void {
    const diagonal = new Float64Array(logs.length).fill(1e-9);
    weight.forEach((share, e) => {
      diagonal[this.a[e]] += share * this.power[e] ** 2;
      diagonal[this.b[e]] += share;
    });
    const slope = this.gradient(logs, weight, 1, new Float64Array(logs.length));
    const [direction, bend] = [new Float64Array(logs.length), new Float64Array(logs.length)];
    let previous = Infinity;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      let [energy, worst] = [0, 0];
      for (let i = 0; i < logs.length; i++) {
        energy += slope[i] ** 2 / diagonal[i];
        worst = Math.max(worst, Math.abs(slope[i] / diagonal[i]));
      }
      if (worst < 1e-4) return;
      for (let i = 0; i < logs.length; i++) direction[i] = (energy / previous) * direction[i] - slope[i] / diagonal[i];
      previous = energy;
      const step = energy / dot(direction, this.gradient(direction, weight, 0, bend));
      for (let i = 0; i < logs.length; i++) {
        logs[i] += step * direction[i];
        slope[i] += step * bend[i];
      }
    }
  }
}
