import type { RunControl } from '../control.js';
import { SimulatorError } from '../errors.js';
import { Rk45, type StepLimits } from '../ode/rk45.js';
import type { BlockGraph, Origin } from './graph.js';
import { steadyStretches } from './inputs.js';
import { blockProgram, type BlockProgram } from './program.js';

export interface BlockRun extends Omit<StepLimits, 'tEnd'> {
  /** For an integrator's block index, the output below which its error is judged absolutely. */
  readonly smallSize: (block: number) => number;
  readonly control?: RunControl;
  /** What an error calls a block, in place of its name. */
  readonly describe?: (origin: Origin) => string;
}

/** A fresh solver after each step of an input, since none is accurate across a jump. Each starts where the last is. */
function* solvers(
  graph: BlockGraph,
  tEnd: number,
  run: BlockRun,
): Generator<{ program: BlockProgram; solver: Rk45; to: number }> {
  let solver: Rk45 | undefined;
  for (const { graph: steady, from, to } of steadyStretches(graph, tEnd)) {
    const program = blockProgram(steady, run.smallSize);
    const { initial, smallSize, ratesOnly: derivative } = program;
    solver = new Rk45({ t0: from, initial: solver?.y ?? initial, smallSize, derivative }, { ...run, tEnd: to });
    yield { program, solver, to };
  }
}

function outputsOf(
  { blocks, outputs }: BlockGraph,
  signals: Float64Array,
  slot: Int32Array,
  time: number,
  { describe }: BlockRun,
): Float64Array {
  const sample = new Float64Array(outputs.length);
  for (let i = 0; i < outputs.length; i++) {
    sample[i] = signals[slot[outputs[i]]];
    if (Number.isFinite(sample[i])) continue;
    const { name, origin } = blocks[outputs[i]];
    const subject = describe?.(origin) ?? `block ${name}`;
    throw new SimulatorError(`${subject} overflowed or left its domain at t = ${Number(time.toPrecision(6))}`);
  }
  return sample;
}

/** Runs any valid graph from time 0, and returns its outputs at each of the rising `times`. */
export async function simulateBlocks(
  graph: BlockGraph,
  times: readonly number[],
  run: BlockRun,
): Promise<Float64Array[]> {
  const samples: Float64Array[] = [];
  for (const { program, solver, to } of solvers(graph, times[times.length - 1], run)) {
    // Outputs that are all integrators are among the first signals, and need no evaluation.
    const read = graph.outputs.reduce((count, output) => Math.max(count, program.slot[output] + 1), 0);
    const state = program.initial.slice(0, read);
    const isEvaluated = read > state.length;
    while (times[samples.length] <= to) {
      const time = times[samples.length];
      if (solver.t < time) await solver.advance(time, run.control);
      solver.stateAt(time, state);
      if (isEvaluated) program.evaluate(time, state);
      samples.push(outputsOf(graph, isEvaluated ? program.signals : state, program.slot, time, run));
    }
    await solver.advance(to, run.control);
  }
  return samples;
}

export interface SignalRanges {
  /** The least and the greatest output of each block. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** The time reached, which is short of the end if the steps ran out. */
  readonly until: number;
  readonly steps: number;
}

/** Runs a graph to `tEnd`, or for `maxSteps`, watching every block's output. */
export async function measureRanges(
  graph: BlockGraph,
  tEnd: number,
  maxSteps: number,
  run: BlockRun,
): Promise<SignalRanges> {
  const low = new Float64Array(graph.blocks.length).fill(Infinity);
  const high = new Float64Array(graph.blocks.length).fill(-Infinity);
  let [until, steps] = [0, 0];
  for (const { program, solver, to } of solvers(graph, tEnd, run)) {
    const { signals, slot } = program;
    // The solver's last evaluation is at the point it has reached, so the signals need no other.
    solver.onStep = () => {
      program.refresh();
      for (let i = 0; i < slot.length; i++) {
        const value = signals[slot[i]];
        if (value < low[i]) low[i] = value;
        if (value > high[i]) high[i] = value;
      }
    };
    solver.onStep();
    const arrived = await solver.advance(to, run.control, maxSteps - steps);
    [until, steps] = [solver.t, steps + solver.steps];
    if (!arrived) break;
  }
  return { low, high, until, steps };
}
