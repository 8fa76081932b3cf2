import { addRow, forEachInRow, SparseBuilder } from '../base/linalg/sparse.js';
import { builtLive, isLive, liveEntriesOfRow, parametersOf } from '../model/live.js';
import type { Live } from '../model/model.js';
import { plainBounds } from './bounds.js';
import { keepRows, rowDescriber } from './groups.js';
import { RowBuilder } from './row-builder.js';
import type { LossGroup, StandardForm } from './standard-form.js';

/** A kink that lies outside the set, as that of abs(x) does for x >= 0, is a linear term. */
export function straightenKinks(standard: StandardForm): StandardForm {
  const [lower, upper] = plainBounds(standard);
  const c = standard.c.slice();
  let { constant } = standard;
  const kept = standard.losses.map(({ loss, A, liveA, b, live, weight, liveWeight }) =>
    [...b.keys()].filter((i) => {
      if (!loss.kinked || isLive(live, i) || isLive(liveWeight, i) || liveEntriesOfRow(liveA, i).length > 0)
        return true;
      let [least, most] = [-b[i], -b[i]];
      forEachInRow(A, i, (j, value) => {
        least += value * (value > 0 ? lower[j] : upper[j]);
        most += value * (value > 0 ? upper[j] : lower[j]);
      });
      if (least < 0 && most > 0) return true;
      const slope = weight[i] * loss.slopeLimits[least >= 0 ? 1 : 0];
      addRow(A, i, slope, c);
      constant -= slope * b[i];
      return false;
    }),
  );
  const groups = [...kept.keys()].filter((group) => kept[group].length > 0);
  const residual = groups.map((group) => Float64Array.from(kept[group], (row) => standard.units.residual[group][row]));
  return {
    ...standard,
    constant,
    c,
    losses: groups.map((group) => keepRows(standard.losses[group], kept[group])),
    units: { ...standard.units, residual },
  };
}

/** One limit of every kink's price: the slope on one side, times the weight. */
function priceLimit(groups: readonly LossGroup[], side: number, parameterCount: number): [Float64Array, Live] {
  const limits: number[] = [];
  const live = new SparseBuilder();
  for (const { loss, weight, liveWeight } of groups) {
    if (liveWeight) live.addBlock(limits.length, 0, liveWeight, loss.slopeLimits[side]);
    for (const own of weight) limits.push(own * loss.slopeLimits[side]);
  }
  return [Float64Array.from(limits), builtLive(live, limits.length, parameterCount)];
}

/** Each kink as a row whose price is limited. Unlike smoothing, that leaves the optimum where it is, and no loop stiff. */
export function priceKinks(standard: StandardForm): StandardForm {
  const { A, liveA, b, liveB, losses, units, variables } = standard;
  const groups = losses.filter(({ loss }) => loss.kinked);
  if (groups.length === 0) return standard;
  const builder = new RowBuilder();
  b.forEach((level, i) => builder.copy({ A, liveA, live: liveB }, i, level));
  for (const group of groups) group.b.forEach((level, i) => builder.copy(group, i, level));
  const { live, ...matrices } = builder.build(variables.length);
  const [[lower, liveLower], [upper, liveUpper]] = [0, 1].map((side) =>
    priceLimit(groups, side, parametersOf(standard.model).length),
  );
  const labels = groups.flatMap(({ loss, agent }) =>
    Array.from(agent, (own, i) => ({ name: `${loss.type} ${i + 1}`, agent: own })),
  );
  const describeRow = rowDescriber(
    groups.map((group) => ({ describeRow: group.describeRow, rows: [...group.b.keys()] })),
  );
  const rowUnits = [units.row, ...units.residual.filter((_, group) => losses[group].loss.kinked)];
  return {
    ...standard,
    ...matrices,
    liveB: live,
    rows: [...standard.rows, ...labels],
    losses: losses.filter(({ loss }) => !loss.kinked),
    kinks: { at: b.length, lower, upper, liveLower, liveUpper, describeRow },
    units: {
      ...units,
      row: Float64Array.from(rowUnits.flatMap((own) => [...own])),
      residual: units.residual.filter((_, group) => !losses[group].loss.kinked),
    },
  };
}
