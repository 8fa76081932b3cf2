import { longestStep } from '../dynamics/reference.js';
import { stopTime, type ScaledGraph } from '../ranges/scaled-graph.js';
import { isSmooth } from '../reduce/standard-form.js';
import { spiceNumber } from './spice-text.js';

const SMALL_CIRCUIT_BLOCKS = 200;

/**
 * ngspice holds each step's error to reltol * trtol, but Newton's iteration to reltol alone. Newton needs no help on
 * these circuits, so accuracy is bought with trtol: tenfold costs about twice the time. A small circuit can afford
 * more. A nonsmooth run too long for the pilot parts from every reference anyway, so it gains nothing from it.
 */
function truncationTolerance({ standard, graph, rangesUntil, tEnd }: ScaledGraph): number {
  // The outputs magnify the errors of mixed coordinates.
  if (standard.impliedPoint) return graph.blocks.length <= SMALL_CIRCUIT_BLOCKS ? 1e-6 : 1e-5;
  if (graph.blocks.length <= SMALL_CIRCUIT_BLOCKS) return 1e-4;
  return !isSmooth(standard) && rangesUntil < tEnd * (1 - 1e-9) ? 1e-2 : 1e-3;
}

/** In a large circuit some node is always near 0 V, and holding it to microvolts costs iterations for no accuracy. */
function voltageTolerance({ graph }: ScaledGraph): number {
  return graph.blocks.length <= SMALL_CIRCUIT_BLOCKS ? 1e-5 : 1e-3;
}

export function transientSettings(ideal: ScaledGraph): object {
  const { dynamics, secondsPerUnit } = ideal;
  const stop = stopTime(ideal);
  return {
    trtol: spiceNumber(truncationTolerance(ideal)),
    vntol: spiceNumber(voltageTolerance(ideal)),
    firstStep: spiceNumber(1e-4 * Math.min(stop, secondsPerUnit)),
    longestStep: spiceNumber(Math.min(stop / 1000, longestStep(dynamics) * secondsPerUnit)),
  };
}
