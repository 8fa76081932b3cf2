import { addRow, forEachEntry, forEachInRow, SparseBuilder } from '../base/linalg/sparse.js';
import { ATOMS } from '../model/atoms/index.js';
import { isLive, liveEntriesOfRow } from '../model/live.js';
import { plainBounds } from './bounds.js';
import { keepRows } from './groups.js';
import type { LossGroup, StandardForm } from './standard-form.js';

/** A kink that lies outside the set, as that of abs(x) does for x >= 0, is a linear term, and needs no smoothing. */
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

/**
 * The problem with each kink rounded off over its row's whole unit, as a Huber loss. Far out nothing changes, so it is
 * infeasible or unbounded exactly if the original is, and it settles far sooner.
 */
export function roundKinks(standard: StandardForm): StandardForm {
  const c = standard.c.slice();
  const losses = standard.losses.map((own, group): LossGroup => {
    if (!own.loss.kinked) return own;
    const [least, most] = own.loss.slopeLimits;
    const unit = standard.units.residual[group];
    const A = new SparseBuilder();
    forEachEntry(own.A, (i, j, value) => {
      A.add(i, j, value / unit[i]);
      c[j] += (own.weight[i] * value * (most + least)) / 2;
    });
    const weight = own.weight.map((value, i) => (value * unit[i] * (most - least)) / 2);
    return {
      ...own,
      loss: ATOMS.huber,
      ...{ liveA: undefined, live: undefined, liveWeight: undefined },
      A: A.build(own.A.rows, own.A.columns),
      b: own.b.map((value, i) => value / unit[i]),
      weight,
    };
  });
  const residual = standard.units.residual.map((unit, group) =>
    standard.losses[group].loss.kinked ? unit.map(() => 1) : unit,
  );
  return { ...standard, c, losses, units: { ...standard.units, residual } };
}
