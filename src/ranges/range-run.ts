import { wireCount, type BlockGraph } from '../../sim/blocks/graph.js';
import { withInputs } from '../../sim/blocks/inputs.js';
import { measureRanges, type SignalRanges } from '../../sim/blocks/simulate.js';
import type { RunControl } from '../../sim/control.js';
import type { UnscaledGraph } from '../blocks/index.js';
import type { Dynamics } from '../dynamics/dynamics.js';
import { longestStep } from '../dynamics/reference.js';
import { corners } from '../model/corners.js';
import type { Plan } from '../tune/plan.js';

/** What is being run, at either level. */
export type Run = Pick<Plan, 'standard' | 'dynamics' | 'tEnd'>;

/** A rough run that finds how far the signals go. */
export interface RangeRun extends Pick<UnscaledGraph, 'smallSize'> {
  readonly dynamics: Dynamics;
  readonly tEnd: number;
  /** Steps times wires. Each run is cut short there, or at twice that if it is twice as long. */
  readonly budget: number;
  readonly control?: RunControl;
}

const RANGE_RUN_RTOL = 1e-4;

export function rangeRunOf(
  { smallSize }: UnscaledGraph,
  { standard, dynamics, tEnd }: Run,
  budget: number,
  control?: RunControl,
): RangeRun {
  return {
    dynamics,
    // It steps the inputs itself, so of a sweep it needs only the first step.
    tEnd: standard.inputSchedule?.[1]?.from ?? tEnd,
    smallSize,
    budget,
    // A graph's clock starts at 0.
    control: control && { ...control, onTime: (time) => control.onTime?.(dynamics.t0 + time) },
  };
}

interface InputScenario {
  readonly graph: BlockGraph;
  /** In multiples of the pilot's own span. */
  readonly length: number;
}

/** The inputs' middle; and each corner, from the start and then with a step to the opposite corner. */
function* inputScenarios(graph: BlockGraph, { schedule }: Dynamics, span: number): Generator<InputScenario> {
  const count = graph.blocks.filter(({ kind }) => kind === 'input').length;
  if (count === 0) return yield { graph, length: 1 };
  yield { graph: withInputs(graph, ({ min, max }) => ({ value: (min + max) / 2 })), length: 1 };
  for (const corner of corners(count)) {
    const steppingAt = (time: number): BlockGraph =>
      withInputs(graph, ({ min, max }, i) => ({
        value: corner[i] ? max : min,
        steps: [{ time, value: corner[i] ? min : max }],
      }));
    // Gains that move must not run past the end, or their own ranges would be overstated.
    if (schedule.kind === 'frozen') yield { graph: steppingAt(span), length: 2 };
    else for (const time of [span, span / 2]) yield { graph: steppingAt(time), length: 1 };
  }
}

/** Finds how far each signal of an unscaled graph goes, wherever in their ranges its inputs are set. */
export async function signalRanges(graph: BlockGraph, rangeRun: RangeRun): Promise<SignalRanges> {
  const { dynamics, tEnd, budget, control } = rangeRun;
  const wires = wireCount(graph);
  const smallSize = (block: number): number => rangeRun.smallSize(graph.blocks[block].name);
  const run = { rtol: RANGE_RUN_RTOL, maxStep: longestStep(dynamics), smallSize, control };
  const span = tEnd - dynamics.t0;
  const found: SignalRanges[] = [];
  for (const { graph: driven, length } of inputScenarios(graph, dynamics, span)) {
    const ranges = await measureRanges(driven, length * span, (length * budget) / wires, run);
    found.push({ ...ranges, until: ranges.until / length });
  }
  return found.reduce((all, { low, high, until }) => ({
    low: all.low.map((least, block) => Math.min(least, low[block])),
    high: all.high.map((most, block) => Math.max(most, high[block])),
    until: Math.min(all.until, until),
  }));
}
