import { unreported, type RunControl } from '../../sim/control.js';
import { Rk45 } from '../../sim/ode/rk45.js';
import type { Bundled } from '../base/host.js';
import { exactOptimum } from '../certify/splitting.js';
import { gapOf, provenBounds, residualOf, type ProvenBounds } from '../dynamics/lyapunov/bounds.js';
import { sampleAt } from '../dynamics/reference.js';
import { readExample } from '../read/examples.js';
import { modelFromData } from '../read/problem/index.js';
import { isSmooth, type StandardForm } from '../reduce/standard-form.js';
import { standardise } from '../reduce/standardise.js';
import type { Experiment } from './experiments.js';
import { envelope, objectiveError, violation } from './measures.js';
import { methodsFor, type Method } from './methods.js';

export type ErrorKind = 'objective' | 'violation' | 'residual' | 'gap';

export interface Run extends Pick<Method, 'family' | 'label'> {
  readonly t: readonly number[];
  readonly s: readonly number[];
  /** Upper envelopes. */
  readonly errors: Readonly<Record<ErrorKind, readonly number[]>>;
  /** Of the paper's systems only. */
  readonly samples: readonly Float64Array[];
  readonly bounds?: ProvenBounds;
}

export interface Reproduction extends Experiment {
  readonly standard: StandardForm;
  readonly optimum: Float64Array;
  readonly t0: number;
  readonly tEnd: number;
  /** The paper's systems come first. */
  readonly runs: readonly Run[];
}

export type Controls = (task: 'rk45' | 'tuning', tEnd?: number) => RunControl;

const SAMPLES = 4000;
/** As a share of the run. Samples are spaced evenly up to about here, and geometrically after. */
const KNEE = 1e-4;
/**
 * Runs go on for `overrun` samples past their end, so that the envelope there has seen a peak. Kinks make steps
 * costly, and keep the errors far above the looser tolerance.
 */
const EFFORT = { smooth: { rtol: 1e-9, overrun: 64 }, kinked: { rtol: 1e-6, overrun: 24 } };

async function runMethod(
  standard: StandardForm,
  optimum: Float64Array,
  method: Method,
  controls: Controls,
): Promise<Run> {
  const { family, label, system, dynamics, clock, tEnd, maxStep } = method;
  const { rtol, overrun } = EFFORT[isSmooth(standard) ? 'smooth' : 'kinked'];
  const timeOf = (k: number): number =>
    k === SAMPLES ? tEnd : system.t0 + (tEnd - system.t0) * KNEE * Math.expm1((k / SAMPLES) * Math.log1p(1 / KNEE));
  const times = Array.from({ length: SAMPLES + 1 + overrun }, (_, k) => timeOf(k));
  const solver = new Rk45(system, { rtol, maxStep });
  const control = controls('rk45', times.at(-1));
  const samples: Float64Array[] = [];
  for (const time of times) {
    await solver.advance(time, control);
    samples.push(method.sampleOf(sampleAt(solver, time, system.initial.length)));
  }
  const peaks = (measure: (sample: Float64Array) => number): number[] =>
    envelope(samples.map(measure)).slice(0, SAMPLES + 1);
  const t = times.slice(0, SAMPLES + 1);
  const isAccelerated = family === 'accelerated';
  return {
    family,
    label,
    t,
    s: t.map(clock),
    errors: {
      objective: peaks(objectiveError(standard, optimum)),
      violation: peaks((sample) => violation(standard, sample)),
      // With no multipliers, a penalty circuit has none that could disagree.
      residual: family === 'penalty' && standard.L.rows > 0 ? [] : peaks(residualOf(standard).at),
      gap: isAccelerated ? peaks(gapOf(standard, dynamics, optimum).at) : [],
    },
    samples: isAccelerated ? samples.slice(0, SAMPLES + 1) : [],
    bounds: isAccelerated ? provenBounds(standard, dynamics, optimum) : undefined,
  };
}

/** Runs one of the paper's experiments, and its rivals, on the bundled example whatever the working folder holds. */
export async function reproduce(experiment: Experiment, bundled: Bundled, controls: Controls): Promise<Reproduction> {
  const model = await modelFromData(JSON.parse(readExample(bundled, experiment.name)));
  const { dynamics: stated } = model;
  if (stated?.tEnd === undefined) throw new Error(`${experiment.name} states no end time`);
  const { t0, tEnd } = stated;
  const standard = standardise(model);
  const optimum = await exactOptimum(standard, unreported(controls('rk45')));
  const runs: Run[] = [];
  for (const method of await methodsFor(standard, { ...stated, tEnd }, experiment.alphas, controls('tuning'))) {
    runs.push(await runMethod(standard, optimum, method, controls));
  }
  return { ...experiment, standard, optimum, t0, tEnd, runs };
}

/** The circuit time that all the runs reach. */
export function commonTime({ runs }: Reproduction): number {
  return Math.min(...runs.map(({ s }) => s[s.length - 1]));
}

/** A run's error at the last sample that is not after circuit time `s`. */
export function errorAt(run: Run, kind: ErrorKind, s: number): number {
  return run.errors[kind][run.s.filter((time) => time <= s * (1 + 1e-12)).length - 1];
}
