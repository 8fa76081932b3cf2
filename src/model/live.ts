// Vectors that follow the inputs.
import { forEachInRow, rowDot, SparseBuilder } from '../base/linalg/sparse.js';
import type { Input, Live } from './model.js';

export function builtLive(builder: SparseBuilder, size: number, inputCount: number): Live {
  const live = inputCount > 0 ? builder.build(size, inputCount) : undefined;
  return live?.value.length ? live : undefined;
}

export function isLive(live: Live, entry: number): boolean {
  return live !== undefined && live.rowStart[entry + 1] > live.rowStart[entry];
}

/** The vector once the inputs have changed by this much from their declared values. */
export function moved(vector: Float64Array, live: Live, change: Float64Array): Float64Array {
  return live ? vector.map((value, i) => value + rowDot(live, i, change)) : vector;
}

/** The least and the greatest change of one entry, over the inputs' ranges. */
export function changeRange(live: Live, entry: number, inputs: readonly Input[] = []): [number, number] {
  let [least, most] = [0, 0];
  if (!live) return [least, most];
  forEachInRow(live, entry, (input, factor) => {
    const { min, max, value } = inputs[input];
    least += factor * ((factor > 0 ? min : max) - value);
    most += factor * ((factor > 0 ? max : min) - value);
  });
  return [least, most];
}
