import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { unreported } from '../../../sim/control.js';
import { largest } from '../../base/linalg/vector.js';
import type { Unworded } from '../../base/warning.js';
import type { Circuit } from '../../circuit/circuit.js';
import type { Deck } from '../../export/netlist.js';
import type { Plan } from '../../tune/plan.js';
import type { CheckSettings } from '../settings.js';
import { scoutDrift } from './drift.js';
import { runHere, runOnBlocks, type WorkerOptions } from './pool.js';
import type { YieldBoard, YieldResult } from './results.js';
import { sensitivityTo } from './sensitivity.js';
import { trialWork, yieldSetup } from './setup.js';
import { SHARD_VERSION, type Shard } from './shard.js';
import { spiceSimulator } from './spice.js';
import { completed, statisticsOf } from './summary.js';
import type { Target } from './target.js';
import { blockSimulator, runTrial, type Reading, type Trial, type YieldSetup } from './trial.js';
import { driftWarnings, nominalWarnings } from './warnings.js';

export interface YieldRequest extends Pick<
  YieldResult,
  'engine' | 'runs' | 'seed' | 'spec' | 'resistorTolerance' | 'tol'
> {
  readonly workers: number;
  readonly shard?: Shard;
}

/** Steps times wires: a few seconds. Trying each part alone may always take this, or else as long as the boards do. */
const SENSITIVITY_WORK = 2e8;
/** From least to greatest, as a share of the spec or the tolerance. */
const SETTLED_SWING = 0.6;

/** A result with no boards, which is all that a problem without an optimum gets. */
function emptyResult(
  plan: Plan,
  circuit: Circuit,
  target: Target,
  request: YieldRequest,
  version: string,
): Unworded<YieldResult> {
  const { engine, seed, spec, resistorTolerance, tol } = request;
  return {
    ...statisticsOf([], spec),
    nominalError: NaN,
    referenceStatus: target.status,
    scale: target.scale,
    ...{ spec, tol, engine, seed, resistorTolerance, opamp: circuit.board.parts.opamp.name },
    version,
    sensitivity: null,
    ...plan.context,
    warnings: [...plan.context.warnings, ...circuit.warnings, ...target.warnings],
    optimum: [...target.x],
    boards: [],
  };
}

/** Runs the boards and the trials of single parts, which are always on the block simulator. */
async function runAll(
  setup: YieldSetup,
  [drawn, alone]: readonly Trial[][],
  circuit: Circuit,
  { engine, workers }: YieldRequest,
  settings: CheckSettings,
): Promise<Reading[]> {
  const control = settings.control('boards', drawn.length + alone.length);
  let done = 0;
  const workerOptions: WorkerOptions = {
    workers,
    host: settings.host.workers,
    control: unreported(control),
    onDone: (count) => control.onTime?.((done += count)),
  };
  if (engine === 'blocks') return runOnBlocks(setup, [...drawn, ...alone], workerOptions);
  const inSpice = spiceSimulator(circuit, settings, control.signal);
  return [
    ...(await runHere(setup, drawn, inSpice, workerOptions)),
    ...(await runOnBlocks(setup, alone, workerOptions)),
  ];
}

/** Draws the boards of one shard, or all of them, and runs them. */
export async function monteCarlo(
  plan: Plan,
  { circuit, deck }: { circuit: Circuit; deck: Deck },
  target: Target,
  request: YieldRequest,
  settings: CheckSettings,
): Promise<Unworded<YieldResult>> {
  const empty = emptyResult(plan, circuit, target, request, settings.host.bundled.version);
  if (plan.noOptimum) return empty;
  const { engine, runs, seed, spec, tol, resistorTolerance, shard } = request;
  const { untilSettled, mode } = plan.context.dynamics;
  const control = unreported(settings.control('boards'));
  const timeAt = (span: number): number => plan.dynamics.t0 + span / circuit.secondsPerUnit;
  const band = SETTLED_SWING * Math.max(tol, spec) * target.scale;
  const brief = yieldSetup(circuit, { seed, resistorTolerance, band, untilSettled, rtol: settings.rtol });
  const drift = mode === 'tuned' ? await scoutDrift(brief, target.x, spec * target.scale, control) : undefined;
  const stretch = drift && untilSettled ? drift.span / brief.spans[0] : 1;
  const setup = { ...brief, spans: brief.spans.map((span) => stretch * span) };
  const nominal = await runTrial(setup, {}, blockSimulator(setup, control));

  const own = (count: number): number[] =>
    [...Array(count).keys()].filter((k) => !shard || k % shard.count === shard.index - 1);
  const drawn = own(runs).map((k) => ({ board: k + 1 }));
  const triesEach = setup.tolerances.length <= Math.max(runs, SENSITIVITY_WORK / trialWork(setup));
  const alone = own(triesEach ? setup.tolerances.length : 0).map((varied) => ({ varied, span: nominal.span }));
  const readings = await runAll(setup, [drawn, alone], circuit, request, settings);

  const errorOf = (x: readonly number[], from = target.x): number =>
    largest(x.map((value, j) => value - from[j])) / target.scale;
  const boards = drawn.map(({ board }, k): YieldBoard => {
    const { x, settled, onRail, span } = readings[k];
    return { board, error: errorOf(x), settled, onRail, t: timeAt(span), x };
  });
  const effects = new Map(alone.map(({ varied }, k) => [varied, errorOf(readings[drawn.length + k].x, nominal.x)]));
  const suspects = setup.tolerances.map((varied, k) =>
    sensitivityTo(setup.board, circuit.packing, varied, effects.get(k) ?? null),
  );
  const found = { ...empty, ...statisticsOf(boards, spec), nominalError: errorOf(nominal.x), boards };
  const drifting = drift && nominal.settled ? driftWarnings(found, drift, timeAt) : [];
  const result = { ...found, warnings: [...empty.warnings, ...nominalWarnings(found, nominal.settled), ...drifting] };
  if (!shard) return completed(result, boards, suspects);
  const simulator = engine === 'spice' ? settings.spice : engine;
  const facts = [deck.text, setup.tolerances, setup.spans, band, setup.rtol, simulator, runs, seed, spec, target.x];
  const fingerprint = bytesToHex(sha256(JSON.stringify(facts)));
  return { ...result, shard: { ...shard, data: { version: SHARD_VERSION, runs, fingerprint, suspects } } };
}
