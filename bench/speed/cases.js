// The problems that are timed, and how an engine's error on them is measured.
import { readFileSync } from 'node:fs';
import { largest } from '../../dist/src/base/linalg/vector.js';
import { runReference } from '../../dist/src/dynamics/reference.js';
import { differences } from '../../dist/src/verify/compare.js';
import { withPipeline } from '../internals.js';

/**
 * The end time, and the error that the Runge-Kutta engines must meet. Nonsmooth runs are chaotic, so they stop while
 * a reference can still be had that is far better than the error asked for.
 */
export const CASES = {
  'box-qp': { tEnd: 60, target: 1e-6 },
  'simplex-logistic': { tEnd: 60, target: 1e-6 },
  'consensus-logistic': { tEnd: 60, target: 1e-6 },
  'resource-qp': { tEnd: 60, target: 1e-6 },
  'nonnegative-basis-pursuit': { tEnd: 20, target: 1e-6 },
  'resource-basis-pursuit': { tEnd: 5, target: 1e-6 },
  'consensus-basis-pursuit': { tEnd: 5, target: 1e-4 },
};

const REFERENCE_RTOL = 1e-12;
/** The reference must agree with another solver's trajectory to this share of the target. */
const REFERENCE_SHARE = 0.5;

export function planOf(name) {
  return withPipeline(name, { tEnd: CASES[name].tEnd }, ({ plan }) => plan);
}

/** Gives the largest error in x over all samples, as a share of the largest |x| at the start or the end. */
export async function errorMeasure(name, { standard, dynamics, times, tEnd }) {
  const reference = await runReference(standard, dynamics, times, { rtol: REFERENCE_RTOL });
  const errorOf = ({ samples }) => largest(differences(standard, reference, { times, samples }).x);

  const stored = JSON.parse(readFileSync(new URL('../../test/fixtures/reference.json', import.meta.url), 'utf8'));
  const last = reference.samples.at(-1).slice();
  last.set(stored[name].trajectory[tEnd]);
  const doubt = errorOf({ samples: reference.samples.with(-1, last) });
  if (!(doubt <= REFERENCE_SHARE * CASES[name].target)) {
    throw new Error(`the reference run of ${name} ends ${doubt.toExponential(1)} from the stored trajectory`);
  }
  return errorOf;
}
