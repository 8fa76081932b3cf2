// The data at their greatest size over the inputs' ranges. A declared value may happen to be 0.
import { forEachEntry, SparseBuilder, type Sparse } from '../base/linalg/sparse.js';
import { largest } from '../base/linalg/vector.js';
import { changeRange, isLive, parametersOf } from '../model/live.js';
import type { Input, Live, LiveMatrix } from '../model/model.js';
import type { LossGroup, UnsizedForm } from './standard-form.js';

/** An entry keeps its sign if it has only one. */
function fullMatrix(A: Sparse, liveA: LiveMatrix, parameters: readonly Input[]): Sparse {
  if (!liveA) return A;
  const ranges = new Map<number, [number, number]>();
  for (const { row, column, parameter, factor } of liveA) {
    const { min, max, value } = parameters[parameter];
    const [least, most] = ranges.get(row * A.columns + column) ?? [0, 0];
    const [down, up] = factor > 0 ? [min, max] : [max, min];
    ranges.set(row * A.columns + column, [least + factor * (down - value), most + factor * (up - value)]);
  }
  const full = new SparseBuilder();
  forEachEntry(A, (i, j, value) => {
    const range = ranges.get(i * A.columns + j);
    if (range) ranges.set(i * A.columns + j, [range[0] + value, range[1] + value]);
    else full.add(i, j, value);
  });
  ranges.forEach((range, key) =>
    full.add(Math.floor(key / A.columns), key % A.columns, range[1] > 0 ? largest(range) : range[0]),
  );
  return full.build(A.rows, A.columns);
}

export function atFullSize<Form extends UnsizedForm>(standard: Form): Form {
  const { model, change } = standard;
  if (!model.inputs) return standard;
  const parameters = parametersOf(model).map((own, k) => (change ? { ...own, value: own.value + change[k] } : own));
  const sizes = (vector: Float64Array, live: Live): Float64Array =>
    vector.map((own, i) => (isLive(live, i) ? largest(changeRange(live, i, parameters).map((by) => own + by)) : own));
  const fullGroup = <Group extends LossGroup>(group: Group): Group => ({
    ...group,
    A: fullMatrix(group.A, group.liveA, parameters),
    b: sizes(group.b, group.live),
    weight: sizes(group.weight, group.liveWeight),
  });
  return {
    ...standard,
    A: fullMatrix(standard.A, standard.liveA, parameters),
    b: sizes(standard.b, standard.liveB),
    c: sizes(standard.c, standard.liveC),
    losses: standard.losses.map(fullGroup),
    rowLosses: standard.rowLosses.map(fullGroup),
  };
}
