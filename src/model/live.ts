// Vectors and matrices that follow the inputs.
import { forEachInRow, rowDot, SparseBuilder, type Sparse } from '../base/linalg/sparse.js';
import type { Input, Live, LiveEntry, LiveMatrix, Model, ParameterSum } from './model.js';

type Parameterised = Pick<Model, 'inputs' | 'derived'>;

/** The inputs, and then the numbers that are derived from them. */
export function parametersOf({ inputs = [], derived }: Parameterised): readonly Input[] {
  return derived ? [...inputs, ...derived] : inputs;
}

/** How far each parameter is from its declared value when the inputs have these values. */
export function changeAt({ inputs = [], derived = [] }: Parameterised, values: readonly number[]): Float64Array {
  const change = new Float64Array(inputs.length + derived.length);
  inputs.forEach(({ value }, i) => (change[i] = values[i] - value));
  const valueOf = ({ value, terms }: ParameterSum): number =>
    terms.reduce((sum, [parameter, factor]) => sum + factor * change[parameter], value);
  derived.forEach((own, k) => {
    // At the end of a range, rounding may leave an argument just outside its domain.
    const value =
      own.kind === 'product'
        ? valueOf(own.left) * valueOf(own.right)
        : own.atom.value(Math.max(valueOf(own.argument), own.atom.hasDomain ? 0 : -Infinity));
    change[inputs.length + k] = value - own.value;
  });
  return change;
}

export function builtLive(builder: SparseBuilder, size: number, parameterCount: number): Live {
  const live = parameterCount > 0 ? builder.build(size, parameterCount) : undefined;
  return live?.value.length ? live : undefined;
}

export function isLive(live: Live, entry: number): boolean {
  return live !== undefined && live.rowStart[entry + 1] > live.rowStart[entry];
}

/** The vector once the parameters have changed by this much from their declared values. */
export function moved(vector: Float64Array, live: Live, change: Float64Array): Float64Array {
  return live ? vector.map((value, i) => value + rowDot(live, i, change)) : vector;
}

export function movedMatrix(matrix: Sparse, live: LiveMatrix, change: Float64Array): Sparse {
  if (!live) return matrix;
  const sum = new SparseBuilder();
  sum.addBlock(0, 0, matrix);
  for (const { row, column, parameter, factor } of live) sum.add(row, column, factor * change[parameter]);
  return sum.build(matrix.rows, matrix.columns);
}

const NO_ENTRIES: readonly LiveEntry[] = [];

export function liveEntriesOfRow(live: LiveMatrix, row: number): readonly LiveEntry[] {
  if (!live) return NO_ENTRIES;
  function firstFrom(wanted: number, entries: readonly LiveEntry[]): number {
    let [from, to] = [0, entries.length];
    while (from < to) {
      const middle = (from + to) >> 1;
      if (entries[middle].row < wanted) from = middle + 1;
      else to = middle;
    }
    return from;
  }
  return live.slice(firstFrom(row, live), firstFrom(row + 1, live));
}

/** How one entry of a vector follows the parameters. */
export function liveTerms(live: Live, entry: number): ParameterSum['terms'] {
  const terms: [number, number][] = [];
  if (live) forEachInRow(live, entry, (parameter, factor) => terms.push([parameter, factor]));
  return terms;
}

/** The least and the greatest value of a sum, over the parameters' ranges. */
export function sumRange(sum: ParameterSum, parameters: readonly Input[]): [number, number] {
  let [least, most] = [sum.value, sum.value];
  for (const [parameter, factor] of sum.terms) {
    const { min, max, value } = parameters[parameter];
    least += factor * ((factor > 0 ? min : max) - value);
    most += factor * ((factor > 0 ? max : min) - value);
  }
  return [least, most];
}

/** The least and the greatest change of one entry, over the parameters' ranges. */
export function changeRange(live: Live, entry: number, parameters: readonly Input[]): [number, number] {
  return sumRange({ value: 0, terms: liveTerms(live, entry) }, parameters);
}
