// A kink as a row whose price is limited. Unlike smoothing, that leaves the optimum where it is, and no loop stiff.
import { rowDescriber } from './groups.js';
import { RowBuilder } from './row-builder.js';
import type { LossGroup, StandardForm } from './standard-form.js';

/** A limiter's ends are fixed, so a kink whose weight follows an input stays a loss. */
function isPriced({ loss, liveWeight }: LossGroup): boolean {
  return loss.kinked && !liveWeight;
}

/** The same problem in the same variables. */
export function priceKinks(standard: StandardForm): StandardForm {
  const { A, liveA, b, liveB, losses, units, variables } = standard;
  const groups = losses.filter(isPriced);
  if (groups.length === 0) return standard;
  const builder = new RowBuilder();
  b.forEach((level, i) => builder.copy({ A, liveA, live: liveB }, i, level));
  for (const group of groups) group.b.forEach((level, i) => builder.copy(group, i, level));
  const { live, ...matrices } = builder.build(variables.length);
  const [lower, upper] = [0, 1].map((side) =>
    Float64Array.from(groups.flatMap(({ loss, weight }) => [...weight].map((own) => own * loss.slopeLimits[side]))),
  );
  const labels = groups.flatMap(({ loss, agent }) =>
    Array.from(agent, (own, i) => ({ name: `${loss.type} ${i + 1}`, agent: own })),
  );
  const describeRow = rowDescriber(
    groups.map((group) => ({ describeRow: group.describeRow, rows: [...group.b.keys()] })),
  );
  const rowUnits = [units.row, ...units.residual.filter((_, group) => isPriced(losses[group]))];
  return {
    ...standard,
    ...matrices,
    liveB: live,
    rows: [...standard.rows, ...labels],
    losses: losses.filter((group) => !isPriced(group)),
    kinks: { at: b.length, lower, upper, describeRow },
    units: {
      ...units,
      row: Float64Array.from(rowUnits.flatMap((own) => [...own])),
      residual: units.residual.filter((_, group) => !isPriced(losses[group])),
    },
  };
}
