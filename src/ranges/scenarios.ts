// Searches the inputs' values, and the steps between them, for those that take each signal furthest.
import { wireCount } from '../../sim/blocks/graph.js';
import type { RunControl } from '../../sim/control.js';
import { repeatableRandom } from '../base/random.js';
import type { UnscaledGraph } from '../blocks/index.js';
import { corners, valuesAt } from '../model/corners.js';
import type { Input } from '../model/model.js';
import type { SurveyedProblem } from '../optimum/index.js';
import { declaredValues } from '../reduce/input-schedule.js';
import type { Plan } from '../tune/plan.js';
import { rangeRunOf, signalRanges, type InputScenario } from './range-run.js';

/** Steps times wires: for one run, and for all those that vary the best so far. */
const BUDGET = { run: 3e7, variations: 6e7 };
const VARIATIONS_PER_INPUT = 30;
/** A scenario replaces another if it takes a signal further by this share. */
const MARGIN = 0.02;

/** From some corners, and from wherever the optimum or a multiplier is extreme, to the farthest of those. */
function seeds(
  { standard, extremes }: SurveyedProblem,
  hasOptimum: (values: readonly number[]) => boolean,
): InputScenario[] {
  const { inputs = [] } = standard.model;
  const peaks = extremes.map(({ values }) => values);
  const points = [
    valuesAt(inputs, () => 0.5),
    declaredValues(standard),
    ...corners(inputs.length).map((corner) => valuesAt(inputs, (i) => Number(corner[i]))),
    ...peaks,
  ].filter(hasOptimum);
  const distance = (one: readonly number[], other: readonly number[]): number =>
    inputs.reduce((sum, { min, max }, i) => sum + Math.abs(one[i] - other[i]) / (max - min || 1), 0);
  const farthest = (from: readonly number[]): readonly number[] =>
    points.reduce((found, point) => (distance(from, point) > distance(from, found) ? point : found));
  return points.map((from) => ({ from, to: farthest(from) }));
}

/** One or two inputs moved at one end or at both, mostly to an end of their range; or the step reversed. */
function varied({ from, to }: InputScenario, inputs: readonly Input[], random: () => number): InputScenario {
  if (random() < 0.1) return { from: to, to: from };
  const next = { from: [...from], to: [...to] };
  do {
    const i = Math.floor(random() * inputs.length);
    const { min, max } = inputs[i];
    const [side, isInside] = [random(), random() < 0.25];
    const move = (value: number): number =>
      isInside ? min + random() * (max - min) : value - min > max - value ? min : max;
    if (side < 0.7) next.from[i] = move(from[i]);
    if (side > 0.3) next.to[i] = move(to[i]);
  } while (random() < 0.3);
  return next;
}

/**
 * Scenarios that together take every signal as far as it was seen to go, and first those that do so for most signals.
 * Values without an optimum are left out: there the integrators run away, and no scale would hold them.
 */
export async function searchScenarios(
  unscaled: UnscaledGraph,
  plan: Plan,
  control?: RunControl,
): Promise<InputScenario[]> {
  const { graph } = unscaled;
  const { problem } = plan;
  const { inputs = [] } = problem.standard.model;
  const isMixed = problem.span && problem.samples.some(({ optimum }) => !optimum);
  const hasOptimum = (values: readonly number[]): boolean => !isMixed || problem.solver.optimumAt(values) !== undefined;
  const rangeRun = rangeRunOf(unscaled, plan, BUDGET.run, control);
  const furthest = new Float64Array(2 * graph.blocks.length).fill(-Infinity);
  const holders: InputScenario[] = [];
  const tried = new Set<string>();

  /** Returns the work that it took. */
  async function run(scenario: InputScenario): Promise<number> {
    const key = JSON.stringify(scenario);
    if (tried.has(key)) return 0;
    tried.add(key);
    const { low, high, steps } = await signalRanges(graph, { ...rangeRun, scenarios: [scenario] });
    low.forEach((least, block) => {
      const margin = MARGIN * Math.max(-least, high[block], furthest[2 * block], furthest[2 * block + 1]);
      [-least, high[block]].forEach((reach, side) => {
        if (reach > furthest[2 * block + side] + margin)
          [furthest[2 * block + side], holders[2 * block + side]] = [reach, scenario];
      });
    });
    return steps * wireCount(graph);
  }

  for (const scenario of seeds(problem, hasOptimum)) await run(scenario);
  const random = repeatableRandom();
  for (
    let k = 0, work = 0;
    holders.length > 0 && k < VARIATIONS_PER_INPUT * inputs.length && work < BUDGET.variations;
    k++
  ) {
    const distinct = [...new Set(holders)];
    const scenario = varied(distinct[Math.floor(random() * distinct.length)], inputs, random);
    if (hasOptimum(scenario.from) && hasOptimum(scenario.to)) work += await run(scenario);
  }
  const counts = new Map<InputScenario, number>();
  for (const scenario of holders) counts.set(scenario, (counts.get(scenario) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([scenario]) => scenario);
}
