import { unreported } from '../../sim/control.js';
import { clamp, largest } from '../base/linalg/vector.js';
import type { Engine } from '../base/progress.js';
import type { Unworded, Warning } from '../base/warning.js';
import type { Circuit } from '../circuit/circuit.js';
import { runReference } from '../dynamics/reference.js';
import { errorScale, type Waveform } from '../dynamics/sampling.js';
import type { Design } from '../export/design.js';
import type { ScaledGraph } from '../ranges/scaled-graph.js';
import { isSmooth } from '../reduce/standard-form.js';
import { referenceOf, type Plan } from '../tune/plan.js';
import { compareBoard, judgeBoard } from './board.js';
import { compare, differences, strictUntil, type Differences } from './compare.js';
import { runBlocks, runDeck, type SpiceRun } from './engines.js';
import type { CheckResult, Comparison } from './results.js';
import type { CheckSettings } from './settings.js';
import { solutionOf, violationWarnings } from './solution.js';
import { isOptimal } from './status.js';

export interface CrossCheck {
  readonly result: Unworded<CheckResult>;
  readonly waveforms: Readonly<Record<Engine, Waveform> & { spice: SpiceRun }>;
}

const SMOOTH_BOUND = 1e-3;
const NONSMOOTH_BOUND = 1e-2;
/** The second reference run is about as accurate as ngspice, so that it parts from the first about as soon. */
const SPREAD_RTOL = 1e-4;

/** How far a second reference run, at another tolerance, strays from the first. */
async function spreadAt(
  rtol: number,
  plan: Plan,
  reference: Waveform,
  { control }: CheckSettings,
): Promise<Differences> {
  const { standard, dynamics, times, tEnd } = plan;
  const second = await runReference(standard, dynamics, times, {
    rtol,
    control: control('spread', tEnd),
  });
  return differences(standard, reference, second);
}

/**
 * The block simulator shares the reference's integrator, so on a smooth problem it is held to that integrator's own
 * error. This catches a wrong weight even where it barely moves x.
 */
async function compareTightly(
  found: Differences,
  plan: Plan,
  rk45: Waveform,
  settings: CheckSettings,
): Promise<Comparison> {
  const bound = clamp(100 * plan.rtol, 1e-6, SMOOTH_BOUND);
  const strict = compare(plan.times, found, bound);
  if (strict.agree || !compare(plan.times, found, SMOOTH_BOUND).agree) return strict;
  return compare(plan.times, found, bound, await spreadAt(10 * plan.rtol, plan, rk45, settings));
}

interface OwnRuns {
  readonly rk45: Waveform;
  readonly blocks: Waveform;
  readonly comparison: Comparison;
  readonly spread?: Differences;
}

async function runOwnEngines(plan: Plan, ideal: ScaledGraph, settings: CheckSettings): Promise<OwnRuns> {
  const { standard, times, tEnd, rtol } = plan;
  const rk45 = await referenceOf(plan, settings);
  const blocks = await runBlocks(ideal, times, {
    rtol,
    control: settings.control('blocks', tEnd),
  });
  const found = differences(standard, rk45, blocks);
  if (isSmooth(standard))
    return {
      rk45,
      blocks,
      comparison: await compareTightly(found, plan, rk45, settings),
    };
  const spread = await spreadAt(rtol < SPREAD_RTOL / 10 ? SPREAD_RTOL : rtol / 100, plan, rk45, settings);
  return {
    rk45,
    blocks,
    spread,
    comparison: compare(times, found, NONSMOOTH_BOUND, spread),
  };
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
export async function crossCheck(
  plan: Plan,
  { ideal, circuit, deck }: Design,
  settings: CheckSettings,
): Promise<CrossCheck> {
  const { standard, times, tEnd, context } = plan;
  const { tol, boardTolerance = tol } = settings;
  // ngspice has a thread or a process to itself.
  const [spice, { rk45, blocks, comparison, spread }] = await Promise.all([
    runDeck(deck, times, settings.ngspice, settings.control('spice', tEnd)),
    runOwnEngines(plan, ideal, settings),
  ]);
  const board = circuit && judgeBoard(plan, deck, spice, rk45, tol, boardTolerance);
  const comparisons = {
    blocks: comparison,
    spice: board
      ? compareBoard(plan, rk45, spice, spread)
      : compare(times, differences(standard, rk45, spice), spread ? NONSMOOTH_BOUND : SMOOTH_BOUND, spread),
  };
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
  const result = {
    agree: comparisons.blocks.agree && comparisons.spice.agree && saturated.length === 0 && violated.length === 0,
    settled,
    maxError: Math.max(comparisons.blocks.error, comparisons.spice.error),
    saturated,
    engines,
    comparisons,
    spread: spread
      ? { error: largest(spread.x), strictUntil: strictUntil(times, spread, comparisons.spice.bound) }
      : null,
    ...(engines.spice.sweep && { sweep: engines.spice.sweep }),
    ...context,
    warnings: [...context.warnings, ...(circuit?.warnings ?? []), ...(board?.warnings ?? []), ...violated, ...drift],
  };
  return { result, waveforms: { rk45, blocks, spice } };
}
