// Whether a problem has an optimum, whatever the tolerance of the run. The exact solver only suggests the proofs.
import { largest } from '../base/linalg/vector.js';
import type { SurveyedProblem } from '../optimum/index.js';
import { plainBounds } from '../reduce/bounds.js';
import { atInputs } from '../reduce/input-schedule.js';
import { poolResources, rowMisses } from '../reduce/residuals.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { Infeasibility } from './infeasibility.js';
import type { NoOptimum } from './no-optimum.js';
import { candidates, provesInfeasible, provesRay, sharedInSets } from './proofs.js';

/** Constraints that conflict by less than this share of a right-hand side, as data of six digits may, count as met. */
const ROUNDED_DATA = 2e-6;
const ROUNDING = 1e-12;
/** A cone's weights lie on its side. They are moved in by this share, so that they stay in it as a proof refines them. */
const CONE_MARGIN = 1e-7;
/** In a row's units. */
const FEASIBLE = 1e-9;

/** Whether some variable's bounds, and the rows that hold it alone, leave it no value. */
function boundsCross(standard: StandardForm): boolean {
  const { A, b, firstSlack, couplingRows, equalityRows, rowLosses, cones } = standard;
  const [lower, upper] = plainBounds(standard);
  const curved = new Set([
    ...rowLosses.flatMap(({ row }) => [...row]),
    ...cones.flatMap(({ at, size }) => Array.from({ length: size }, (_, k) => at + k)),
  ]);
  for (let i = couplingRows; i < A.rows; i++) {
    if (curved.has(i)) continue;
    const [first, end] = [A.rowStart[i], A.rowStart[i + 1]];
    const slack = end > first && A.column[end - 1] >= firstSlack ? A.column[end - 1] : undefined;
    if (end - first !== (slack === undefined ? 1 : 2)) continue;
    const j = A.column[first];
    const ends = (slack === undefined ? [i < equalityRows ? 0 : Infinity, 0] : [upper[slack], lower[slack]]).map(
      (own) => (b[i] - own) / A.value[first],
    );
    if (A.value[first] < 0) ends.reverse();
    [lower[j], upper[j]] = [Math.max(lower[j], ends[0]), Math.min(upper[j], ends[1])];
  }
  return lower.some((least, j) => least - upper[j] > ROUNDING * Math.abs(least + (standard.offset[j] ?? 0)));
}

function isInfeasible(standard: StandardForm, x: Float64Array, weights: Float64Array): boolean {
  const sizes = sharedInSets(
    standard,
    x.map((value, j) => Math.max(Math.abs(value), 1e-3 * standard.units.variable[j])),
  );
  const { size, rowSize } = new Infeasibility(standard, sizes);
  const levels = poolResources(standard, standard.b).map((level, i) => Math.abs(level) || rowSize[i]);
  // One row's allowance serves for all, or a conflict could hide in a long chain of them.
  const stakes = levels.map((level, i) => Math.abs(weights[i]) * level);
  const most = stakes.indexOf(largest(stakes));
  const allowed = levels.map((level, i) => (i === most ? ROUNDED_DATA * level : 0));
  const typical = standard.units.row.map((unit) => 1 / unit);
  const inside = weights.slice();
  for (const { at } of standard.cones) inside[at] *= 1 + CONE_MARGIN;
  return candidates(inside, typical).some((guess) => provesInfeasible(standard, x, size, guess, allowed));
}

/** Undefined if it cannot tell, as where the problem is too large for the solver. */
export function exactVerdict(
  { standard: declared, solver, samples }: SurveyedProblem,
  values: readonly number[],
): 'optimal' | NoOptimum | undefined {
  const standard = atInputs(declared, values);
  if (boundsCross(standard)) return 'infeasible';
  const known = samples.find((sample) => sample.values.every((value, i) => value === values[i]));
  if (known ? known.optimum : solver.optimumAt(values)) return 'optimal';
  const nearest = solver.nearestFeasibleAt(values);
  if (!nearest) return undefined;
  if (isInfeasible(standard, nearest.x, nearest.weights)) return 'infeasible';
  const isFeasible = rowMisses(standard, nearest.x).every(
    (miss, i) => Math.abs(miss) <= FEASIBLE * standard.units.row[i],
  );
  const drift = isFeasible && solver.runawayAt(values, nearest.x);
  return drift && candidates(drift, standard.units.variable).some((ray) => provesRay(standard, ray))
    ? 'unbounded'
    : undefined;
}
