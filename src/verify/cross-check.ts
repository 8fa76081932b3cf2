import { unreported } from '../../sim/control.js';
import { largest } from '../base/linalg/vector.js';
import type { Engine } from '../base/progress.js';
import type { Unworded, Warning } from '../base/warning.js';
import type { Circuit } from '../circuit/circuit.js';
import { errorScale, type Waveform } from '../dynamics/sampling.js';
import type { Design } from '../export/design.js';
import type { ScaledGraph } from '../ranges/scaled-graph.js';
import type { Plan } from '../tune/plan.js';
import { judgeAccuracy, NO_ACCURACY, readingOf } from './accuracy.js';
import { compareBlocks, compareSpice, referenceFor, type Reference } from './agreement.js';
import { judgeBoard } from './board.js';
import { strictUntil } from './compare.js';
import { coverageOf, coverRange } from './coverage.js';
import { runBlocks, runDeck, type SpiceRun } from './engines.js';
import type { CheckResult, Comparison } from './results.js';
import type { CheckSettings } from './settings.js';
import { solutionOf, violationWarnings } from './solution.js';
import { isOptimal } from './status.js';

export interface CrossCheck {
  readonly result: Unworded<CheckResult>;
  readonly waveforms: Readonly<Record<Engine, Waveform> & { spice: SpiceRun }>;
}

async function runOwnEngines(
  plan: Plan,
  ideal: ScaledGraph,
  settings: CheckSettings,
): Promise<{ reference: Reference; blocks: Waveform; comparison: Comparison }> {
  const reference = await referenceFor(plan, settings);
  const blocks = await runBlocks(ideal, plan.times, {
    rtol: plan.rtol,
    control: settings.control('blocks', plan.tEnd),
  });
  return { reference, blocks, comparison: await compareBlocks(plan, reference, blocks, settings) };
}

/** Whether a board that has settled stays there, which the netlist's run is too short to show. */
async function driftOf(
  plan: Plan,
  circuit: Circuit,
  reference: Waveform,
  tolerance: number,
  { control }: CheckSettings,
): Promise<Warning[]> {
  const { nominalDrift } = await import('./yield/drift.js');
  return nominalDrift(circuit, tolerance, errorScale(plan.standard, reference), unreported(control('blocks')));
}

/** Runs the equations, the graph and the netlist, and compares the last two with the first. */
export async function crossCheck(plan: Plan, design: Design, settings: CheckSettings): Promise<CrossCheck> {
  const { standard, times, tEnd, context } = plan;
  const { ideal, circuit, deck } = design;
  const { tol, boardTolerance = tol } = settings;
  // Each run of ngspice has a thread or a process to itself.
  const [spice, { reference, blocks, comparison }, covered] = await Promise.all([
    runDeck(deck, times, settings.ngspice, settings.control('spice', tEnd)),
    runOwnEngines(plan, ideal, settings),
    standard.model.inputs && coverRange(plan, design, settings),
  ]);
  const { waveform: rk45, spread } = reference;
  const board = circuit && judgeBoard(plan, deck, spice, rk45, tol, boardTolerance);
  const comparisons = { blocks: comparison, spice: compareSpice(plan, reference, spice) };
  const engines = {
    rk45: solutionOf(plan, rk45, tol),
    blocks: solutionOf(plan, blocks, tol),
    spice: board?.solution ?? solutionOf(plan, spice, tol),
  };
  const saturated = board?.saturated ?? [];
  const violated = Object.entries(engines).flatMap(([engine, solution]) =>
    violationWarnings(engine as Engine, solution),
  );
  const settled = Object.values(engines).every(isOptimal);
  const drift = circuit && settled && !plan.sweep ? await driftOf(plan, circuit, rk45, boardTolerance, settings) : [];
  const { failures = [], readings = [] } = covered ?? {};
  const hasOptimum = engines.rk45.status === 'optimal' || engines.rk45.status === 'not-settled';
  const own = hasOptimum ? readingOf(plan, spice, rk45, saturated.length > 0) : undefined;
  const { warnings: inaccuracies, ...accuracy } = own
    ? judgeAccuracy(plan, own, readings, boardTolerance)
    : NO_ACCURACY;
  const faults = [...saturated, ...violated, ...failures];
  const result = {
    agree: comparisons.blocks.agree && comparisons.spice.agree && faults.length === 0,
    settled,
    ...accuracy,
    ...(covered && { coverage: coverageOf(plan, design, covered.points, own ? [own, ...readings] : readings) }),
    maxError: Math.max(comparisons.blocks.error, comparisons.spice.error),
    saturated,
    engines,
    comparisons,
    spread: spread
      ? { error: largest(spread.x), strictUntil: strictUntil(times, spread, comparisons.spice.bound) }
      : null,
    ...(engines.spice.sweep && { sweep: engines.spice.sweep }),
    ...context,
    warnings: [
      ...context.warnings,
      ...(circuit?.warnings ?? []),
      ...(board?.warnings ?? []),
      ...violated,
      ...failures,
      ...inaccuracies,
      ...drift,
    ],
  };
  return { result, waveforms: { rk45, blocks, spice } };
}
