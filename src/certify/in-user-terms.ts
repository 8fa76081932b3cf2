// The last check of an answer. All else judges it on the standard form, and would share any fault of the reductions.
import { objectiveAt, violationsAt, type Point, type Violation } from '../model/evaluate.js';
import type { Model } from '../model/model.js';
import type { Certificate } from './certificate.js';

/** In tolerances. The certificate lets an inequality miss by ten, and a fault of the reductions misses by far more. */
const ALLOWED = 15;
const ROUNDING = 1e-12;
const MOST_LISTED = 20;

export interface Claim extends Pick<Certificate, 'size' | 'objectiveSize'> {
  /** As the standard form has it. */
  readonly objective: number;
  readonly tolerance: number;
  /** How far a board's variables may be from the optimum; 0 for an exact engine. */
  readonly error: number;
}

/** What a point that was taken for the optimum breaks in the problem as it was read. */
export function refute(
  model: Model,
  point: Point,
  { size, objectiveSize, objective, tolerance, error }: Claim,
): Violation[] {
  const share = ALLOWED * tolerance;
  const violations = violationsAt(model, point, { share, size, error }).slice(0, MOST_LISTED);
  // A board may end just outside a set, where a reduced objective need not equal the user's.
  if (error > 0) return violations;
  const { value, magnitude } = objectiveAt(model, point);
  const amount = Math.abs(value - objective);
  const isSame = amount <= share * objectiveSize + ROUNDING * magnitude;
  return isSame ? violations : [...violations, { constraint: 'the objective', amount }];
}
