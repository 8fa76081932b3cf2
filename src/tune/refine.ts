// Tuning watches the objective and the constraints. A variable that hardly affects them may need a closer tuning.
import { largest } from '../base/linalg/vector.js';
import type { Warning } from '../base/warning.js';
import { namedValues } from '../reduce/input-schedule.js';
import type { ChosenDynamics } from './choose-dynamics.js';
import type { Effort } from './gains/tune.js';
import { allowedError } from './goal.js';
import type { RangeLength } from './input-run.js';
import type { PlanSettings } from './settings.js';

export interface Timed {
  readonly chosen: ChosenDynamics;
  readonly length: RangeLength;
}

const MOST_ROUNDS = 2;
/** How many times tighter tuning may get. A board's parts would not show a much closer answer. */
const MOST_TIGHTENING = { ideal: 100, parts: 6 };
/** Multiplications: for each round's trials, and the most that a run may have taken for a round to be worth trying. */
const WORK = { trials: 6e8, run: 1e8 };
/** A round is kept if it leaves no more than this share of the error. */
const PROGRESS = 0.7;

function worstError({ length }: Timed): number {
  return largest(length.misses.map(({ errors }) => largest(errors)));
}

function warningCount({ chosen, length }: Timed): number {
  return chosen.warnings.length + length.warnings.length;
}

/** Tunes again, more closely, while that brings each variable nearer to the optimum at no other cost. */
export async function refined(
  attempt: (closer?: Omit<Effort, 'control'>) => Promise<Timed>,
  settings: PlanSettings,
): Promise<Timed> {
  const least = settings.tol / MOST_TIGHTENING[settings.boardTolerance === undefined ? 'ideal' : 'parts'];
  let [best, tolerance] = [await attempt(), settings.tol];
  for (let round = 0; round < MOST_ROUNDS && tolerance > least; round++) {
    const error = worstError(best);
    if (error === 0 || (best.length.run?.work ?? 0) > WORK.run) break;
    tolerance = Math.max((tolerance * allowedError(settings)) / (2 * error), least);
    const next = await attempt({ tolerance, budget: WORK.trials });
    if (warningCount(next) > warningCount(best) || worstError(next) > PROGRESS * error) break;
    best = next;
  }
  return best;
}

/** Names the variables that even the exact equations leave outside the tolerance. */
export function missWarnings({ chosen, length }: Timed, variables: readonly string[], tolerance: number): Warning[] {
  const [worst] = length.misses.toSorted((a, b) => largest(b.errors) - largest(a.errors));
  const misses = variables
    .map((variable, j) => ({ variable, error: worst?.errors[j] ?? 0 }))
    .filter(({ error }) => error > tolerance)
    .sort((a, b) => b.error - a.error);
  if (misses.length === 0) return [];
  const inputs = chosen.standard.model.inputs && namedValues(chosen.standard, worst.values);
  return [{ code: 'settles-short', misses, isCreeping: worst.isCreeping, inputs }];
}
