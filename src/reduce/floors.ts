// Keeps functions such as log finite while a circuit is outside their domain.
import { keepRows } from './groups.js';
import { allLosses, type LossGroup, type RowLossGroup, type StandardForm } from './standard-form.js';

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

/** Gives each atom that needs one a floor, below all its optima or within `tolerance` of 0. Groups count as in `allLosses`. */
export function withFloors(standard: StandardForm, spanOf: ResidualSpan, tolerance: number): StandardForm {
  const { losses, units } = standard;
  if (!allLosses(standard).some(({ loss }) => loss.floored)) return standard;
  function split<Group extends LossGroup>(group: Group, index: number, unit: Float64Array): [Group, Float64Array][] {
    const { loss } = group;
    if (!loss.floored) return [[group, unit]];
    const byFloor = new Map<number, number[]>();
    unit.forEach((one, i) => {
      const floor = floorOf(group, spanOf(index, i), one, tolerance);
      if (!byFloor.has(floor)) byFloor.set(floor, []);
      byFloor.get(floor)?.push(i);
    });
    const { row: owners } = group as Partial<RowLossGroup>;
    return [...byFloor].map(([floor, rows]) => [
      {
        ...group,
        ...keepRows(group, rows),
        loss: loss.floored?.(floor),
        ...(owners && { row: Int32Array.from(rows, (i) => owners[i]) }),
      },
      Float64Array.from(rows, (i) => unit[i]),
    ]);
  }
  const own = losses.flatMap((group, k) => split(group, k, units.residual[k]));
  const ofRows = standard.rowLosses.flatMap((group, k) => split(group, losses.length + k, units.rowResidual[k]));
  return {
    ...standard,
    losses: own.map(([group]) => group),
    rowLosses: ofRows.map(([group]) => group),
    units: { ...units, residual: own.map(([, unit]) => unit), rowResidual: ofRows.map(([, unit]) => unit) },
  };
}
