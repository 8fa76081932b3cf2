import { pause, pauseIsDue, type RunControl } from '../control.js';
import { SimulatorError } from '../errors.js';
import { Stages, type Derivative } from './stages.js';

export interface OdeSystem {
  readonly t0: number;
  readonly initial: Float64Array;
  readonly derivative: Derivative;
  /** Below this size, each state's error is judged absolutely, not relatively. */
  readonly smallSize: Float64Array;
}

export interface StepLimits {
  readonly rtol: number;
  readonly maxStep?: number;
  /** No step passes this time. */
  readonly tEnd?: number;
}

const SAFETY = 0.9;
const MAX_GROWTH = 5;
const MAX_SHRINK = 0.2;
const LEAST_LOG_ERROR = Math.log(1e-4);
const TINY_STEP = 1e-200;
/** As a share of t. Shorter steps are mostly rounding, and could creep on for ever. */
const LEAST_STEP_SHARE = 4 * Number.EPSILON;

/** Adaptive Dormand-Prince integration with dense output. Its memory does not grow with the steps. */
export class Rk45 {
  t: number;
  /** The state at `t`. The array is reused, so copy what you keep. */
  readonly y: Float64Array;
  /** Steps tried so far, rejected ones included. */
  steps = 0;
  /** Called after each accepted step. */
  onStep?: () => void;

  private readonly stages: Stages;
  private readonly rtol: number;
  private readonly maxStep: number;
  private readonly tEnd: number;
  private lastStep = 0;
  private nextStep: number;
  private lastLogError = LEAST_LOG_ERROR;

  constructor({ t0, initial, derivative, smallSize }: OdeSystem, { rtol, maxStep, tEnd }: StepLimits) {
    this.t = t0;
    this.y = initial.slice();
    this.rtol = rtol;
    this.maxStep = maxStep ?? Infinity;
    this.tEnd = tEnd ?? Infinity;
    const atol = smallSize.map((small) => small * rtol);
    this.stages = new Stages(derivative, t0, initial, atol);
    this.nextStep = this.firstStep(smallSize, (tEnd ?? t0 + 1) - t0);
  }

  /** Steps until `t` reaches `target`, or until `maxSteps` have been tried in all. Says whether it got there. */
  async advance(target: number, control?: RunControl, maxSteps = Infinity): Promise<boolean> {
    const stepsPerLook = Math.ceil(2000 / (this.y.length + 1));
    const stop = Math.min(target, this.tEnd);
    while (this.t < stop && this.steps < maxSteps) {
      for (let i = 0; i < stepsPerLook && this.t < stop && this.steps < maxSteps; i++) this.step();
      if (pauseIsDue(control)) await pause(control, this.t);
    }
    return this.t >= target;
  }

  /** The state at a time within the last step, or as much of it as `out` holds. */
  stateAt(t: number, out: Float64Array): void {
    if (t >= this.t) out.set(this.y.subarray(0, out.length));
    else this.stages.interpolate(1 - (this.t - t) / this.lastStep, this.lastStep, out);
  }

  /** Takes one accepted step. */
  step(): void {
    const { stages, t, rtol, maxStep, tEnd } = this;
    stages.begin();
    let growthCap = MAX_GROWTH;
    for (;;) {
      const h = Math.min(this.nextStep, maxStep, tEnd - t);
      const error = stages.attempt(t, h, rtol);
      this.steps++;
      // One logarithm and one exponential cost far less than two powers.
      const logError = Math.log(error);
      if (error <= 1) {
        // The previous error's share damps the step's oscillation at the edge of stability.
        this.nextStep = h * Math.min(growthCap, SAFETY * Math.exp(-0.17 * logError + 0.04 * this.lastLogError));
        this.lastLogError = Math.max(logError, LEAST_LOG_ERROR);
        this.lastStep = h;
        this.t = h === tEnd - t ? tEnd : t + h;
        stages.readEnd(this.y);
        this.onStep?.();
        return;
      }
      growthCap = 1;
      this.nextStep = h * Math.max(MAX_SHRINK, SAFETY * Math.exp(-0.2 * logError));
      if (this.nextStep < Math.max(LEAST_STEP_SHARE * Math.abs(t), TINY_STEP)) {
        throw new SimulatorError(
          `the integration broke down at t = ${Number(t.toPrecision(6))}: a signal grew without limit or left its domain`,
        );
      }
    }
  }

  /** A step over which no state moves by more than a hundredth of its size. */
  private firstStep(smallSize: Float64Array, span: number): number {
    const rates = this.stages.rateAtEnd();
    if (!rates.every(Number.isFinite)) {
      throw new SimulatorError('the rates of change at the start are not finite numbers');
    }
    let fastest = 0;
    rates.forEach((rate, i) => {
      const size = smallSize[i] + Math.abs(this.y[i]);
      if (size > 0) fastest = Math.max(fastest, Math.abs(rate) / size);
    });
    return Math.max(Math.min(0.01 / fastest, span / 100), Math.abs(this.t) * 1e-12, TINY_STEP);
  }
}
