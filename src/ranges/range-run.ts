import { wireCount, type BlockGraph } from '../../sim/blocks/graph.js';
import { withInputs } from '../../sim/blocks/inputs.js';
import { measureRanges, type SignalRanges } from '../../sim/blocks/simulate.js';
import type { RunControl } from '../../sim/control.js';
import type { UnscaledGraph } from '../blocks/index.js';
import { scheduled } from '../blocks/inputs.js';
import { longestStep } from '../dynamics/reference.js';
import type { InputChange } from '../reduce/standard-form.js';
import type { Plan } from '../tune/plan.js';

/** What is being run, at either level. */
export interface Run extends Pick<Plan, 'standard' | 'dynamics' | 'tEnd' | 'rangeEnd'> {
  /** What the inputs do in the runs that find the signals' ranges. Without any, they keep their values. */
  readonly scenarios?: readonly InputScenario[];
}

/** A run from the start with the inputs at `from`, and then, once it is at rest, a step to `to`. */
export interface InputScenario {
  readonly from: readonly number[];
  readonly to: readonly number[];
}

/** A rough run that finds how far the signals go. */
export interface RangeRun extends Run, Pick<UnscaledGraph, 'smallSize'> {
  /** Steps times wires. Each run is cut short there, or at twice that if it is twice as long. */
  readonly budget: number;
  readonly control?: RunControl;
}

const RANGE_RUN_RTOL = 1e-4;

export function rangeRunOf(
  { smallSize }: UnscaledGraph,
  { standard, dynamics, tEnd, rangeEnd, scenarios }: Run,
  budget: number,
  control?: RunControl,
): RangeRun {
  return {
    standard,
    dynamics,
    scenarios,
    // It steps the inputs itself, so of a sweep it needs only the first step.
    tEnd: standard.inputSchedule?.[1]?.from ?? rangeEnd ?? tEnd,
    smallSize,
    budget,
    // A graph's clock starts at 0.
    control: control && { ...control, onTime: (time) => control.onTime?.(dynamics.t0 + time) },
  };
}

/** The graph with its inputs on another schedule. */
export function rescheduled(
  graph: BlockGraph,
  { standard, dynamics }: Run,
  schedule: readonly InputChange[],
): BlockGraph {
  const { inputs = [] } = standard.model;
  return withInputs(graph, ({ origin: { link } }) => {
    const index = link?.index ?? 0;
    return scheduled(inputs[index], index, schedule, dynamics.t0);
  });
}

/** Each graph to run, and for how many of the range run's spans. */
function* drivenGraphs(graph: BlockGraph, rangeRun: RangeRun): Generator<[BlockGraph, number]> {
  const { dynamics, tEnd, scenarios = [] } = rangeRun;
  if (scenarios.length === 0) yield [graph, 1];
  for (const { from, to } of scenarios) {
    const steppingAt = (t: number): BlockGraph =>
      rescheduled(graph, rangeRun, [
        { from: dynamics.t0, values: from },
        { from: t, values: to },
      ]);
    // Gains that move must not run past the end, or their own ranges would be overstated.
    if (dynamics.schedule.kind === 'frozen') yield [steppingAt(tEnd), 2];
    else for (const t of [tEnd, (dynamics.t0 + tEnd) / 2]) yield [steppingAt(t), 1];
  }
}

/** Finds how far each signal of an unscaled graph goes in the range run's scenarios. */
export async function signalRanges(graph: BlockGraph, rangeRun: RangeRun): Promise<SignalRanges> {
  const { dynamics, tEnd, budget, control } = rangeRun;
  const wires = wireCount(graph);
  const smallSize = (block: number): number => rangeRun.smallSize(graph.blocks[block].name);
  const run = { rtol: RANGE_RUN_RTOL, maxStep: longestStep(dynamics), smallSize, control };
  const span = tEnd - dynamics.t0;
  const found: SignalRanges[] = [];
  for (const [driven, length] of drivenGraphs(graph, rangeRun)) {
    const ranges = await measureRanges(driven, length * span, (length * budget) / wires, run);
    found.push({ ...ranges, until: ranges.until / length });
  }
  return found.reduce((all, { low, high, until, steps }) => ({
    low: all.low.map((least, block) => Math.min(least, low[block])),
    high: all.high.map((most, block) => Math.max(most, high[block])),
    until: Math.min(all.until, until),
    steps: all.steps + steps,
  }));
}
