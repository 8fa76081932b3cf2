import type { BlockGraph, BlockOf } from './graph.js';

export function inputValue({ value, steps = [] }: BlockOf<'input'>, time: number): number {
  return steps.reduce((held, step) => (step.time <= time ? step.value : held), value);
}

/** The graph with each input's course replaced. `index` counts the inputs. */
export function withInputs(
  graph: BlockGraph,
  valuesOf: (block: BlockOf<'input'>, index: number) => Pick<BlockOf<'input'>, 'value' | 'steps'>,
): BlockGraph {
  let index = 0;
  const blocks = graph.blocks.map((block) =>
    block.kind === 'input' ? { ...block, steps: undefined, ...valuesOf(block, index++) } : block,
  );
  return { ...graph, blocks };
}

/** The stretches up to `tEnd` within which no input steps, each with a graph whose inputs stand still. */
export function steadyStretches(graph: BlockGraph, tEnd: number): { graph: BlockGraph; from: number; to: number }[] {
  const steps = graph.blocks.flatMap((block) => (block.kind === 'input' && block.steps) || []);
  if (steps.length === 0) return [{ graph, from: 0, to: tEnd }];
  const inside = steps.map(({ time }) => time).filter((time) => time > 0 && time < tEnd);
  const starts = [0, ...new Set(inside)].sort((a, b) => a - b);
  return starts.map((from, i) => ({
    graph: withInputs(graph, (block) => ({ value: inputValue(block, from) })),
    from,
    to: starts[i + 1] ?? tEnd,
  }));
}
