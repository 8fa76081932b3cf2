import { withPartFloors } from '../../src/tune/part-limits.js';
import { choosePartSet } from '../support/on-node.js';
import { designFor } from '../support/pipeline.js';
import { circuitFor } from './support.js';

/** A circuit and its board, from very short range runs. */
export async function drawnDesign(source, tune = (dynamics) => dynamics, tEnd = 1.05) {
  const stated = { antiWindup: 1, tHold: 12, muMin: 0.1 };
  const ideal = await circuitFor(source, stated, tune);
  const run = { ...ideal, dynamics: withPartFloors(ideal.standard, ideal.dynamics), tEnd };
  return { ...(await designFor(run, await choosePartSet())), ideal };
}
