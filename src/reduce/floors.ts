// Keeps functions such as log finite while a circuit is outside their domain, and exp while it is far outside a constraint.
import { keepRows } from './groups.js';
import type { LossGroup, RowLossGroup, StandardForm } from './standard-form.js';

/** The least and the greatest value of one residual at the optima; undefined if they are not known. */
export type ResidualSpan = (group: number, row: number) => readonly [number, number] | undefined;

/** A floor lies this many times below the least residual at any optimum found. */
const CLEARANCE = 3;

function floorOf({ loss }: LossGroup, span: ReturnType<ResidualSpan>, unit: number, tolerance: number): number {
  const [least, most] = span ?? [0, unit];
  // Where the value stays finite an optimum may lie at 0, and the floor then moves it by no more than its own height.
  const size = Number.isFinite(loss.value(0)) || !(most > 0) ? Math.max(most, unit) : most;
  // Rows with one floor share a group.
  return 2 ** Math.floor(Math.log2(Math.max(least, tolerance * size) / CLEARANCE));
}

/** For each row of an exponential in a constraint: a little above where it alone is as large as its whole row. */
function ceilingsOf(
  { b }: StandardForm,
  { row, weight }: RowLossGroup,
  spans: readonly ReturnType<ResidualSpan>[],
): number[] {
  const rowSize = b.map(Math.abs);
  spans.forEach((span, i) => (rowSize[row[i]] += span ? weight[i] * Math.exp(span[1]) : Infinity));
  return Array.from(row, (own, i) => Math.ceil(Math.log((CLEARANCE * rowSize[own]) / weight[i])));
}

/** One group for each limit, each with its residuals' units. */
function splitBy<Group extends LossGroup>(
  group: Group,
  unit: Float64Array,
  limits: readonly number[],
  limited: (limit: number) => Group['loss'],
): [Group, Float64Array][] {
  const byLimit = new Map<number, number[]>();
  limits.forEach((limit, i) => {
    if (!byLimit.has(limit)) byLimit.set(limit, []);
    byLimit.get(limit)?.push(i);
  });
  const { row: owners } = group as Partial<RowLossGroup>;
  return [...byLimit].map(([limit, rows]) => [
    {
      ...group,
      ...keepRows(group, rows),
      loss: Number.isFinite(limit) ? limited(limit) : group.loss,
      ...(owners && { row: Int32Array.from(rows, (i) => owners[i]) }),
    },
    Float64Array.from(rows, (i) => unit[i]),
  ]);
}

/**
 * Gives each atom that needs one a floor, below all its optima or within `tolerance` of 0, and each exponential in a
 * constraint a ceiling above them. Groups count as in `allLosses`.
 */
export function withFloors(standard: StandardForm, spanOf: ResidualSpan, tolerance: number): StandardForm {
  const { losses, rowLosses, units } = standard;
  if (rowLosses.length === 0 && !losses.some(({ loss }) => loss.floored)) return standard;
  function split<Group extends LossGroup>(group: Group, index: number, unit: Float64Array): [Group, Float64Array][] {
    const { floored, capped } = group.loss;
    const spans = (): ReturnType<ResidualSpan>[] => Array.from(unit, (_, i) => spanOf(index, i));
    if (floored)
      return splitBy(
        group,
        unit,
        spans().map((span, i) => floorOf(group, span, unit[i], tolerance)),
        floored,
      );
    if (!capped || index < losses.length || group.liveWeight) return [[group, unit]];
    return splitBy(group, unit, ceilingsOf(standard, rowLosses[index - losses.length], spans()), capped);
  }
  const own = losses.flatMap((group, k) => split(group, k, units.residual[k]));
  const ofRows = rowLosses.flatMap((group, k) => split(group, losses.length + k, units.rowResidual[k]));
  return {
    ...standard,
    losses: own.map(([group]) => group),
    rowLosses: ofRows.map(([group]) => group),
    units: { ...units, residual: own.map(([, unit]) => unit), rowResidual: ofRows.map(([, unit]) => unit) },
  };
}
