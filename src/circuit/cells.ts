import type { BlockOf, Origin } from '../../sim/blocks/graph.js';
import type { Affine } from './affine.js';

/** What a cell computes from its inputs a, b, ... */
export type Job =
  | { readonly kind: 'input'; readonly block: BlockOf<'input'> }
  | { readonly kind: 'sum' }
  /** value' = a */
  | { readonly kind: 'integrator'; readonly initial: number }
  /** max(0, a). The input may swing far below 0 while the value never passes `ceiling`. */
  | { readonly kind: 'rectifier'; readonly ceiling?: number }
  | { readonly kind: 'product' }
  | { readonly kind: 'power'; readonly exponent: number }
  | { readonly kind: 'exp' }
  | { readonly kind: 'logistic' }
  /** The logarithm of the sum of its inputs' exponentials. */
  | { readonly kind: 'level' }
  /** exp(a - b), with b a level */
  | { readonly kind: 'softmax' };

/**
 * A small circuit with one output. Values are in the problem's units. A sum, an integrator, a rectifier and a power
 * gather currents, so their input is any weighted sum; the other cells read voltages, one cell's for each input.
 */
export type Cell = Job & { readonly name: string; readonly origin: Origin; readonly inputs: readonly Affine[] };
export type CellKind = Cell['kind'];
export type CellOf<Kind extends CellKind> = Extract<Cell, { kind: Kind }>;

export interface Cells {
  readonly cells: readonly Cell[];
  /** One for each entry of a sample. */
  readonly outputs: readonly number[];
}

/** Cells that are one inverting op-amp. Their output may have either polarity, and their inputs need the other. */
export function inverts({ kind }: Cell): boolean {
  return kind === 'sum' || kind === 'integrator' || kind === 'rectifier';
}

export function sourcesOf({ inputs }: Cell): number[] {
  return inputs.length === 1 ? [...inputs[0].terms.keys()] : inputs.flatMap(({ terms }) => [...terms.keys()]);
}

/** Drops the cells on which no output depends, but for the live inputs. */
export function pruneCells({ cells, outputs }: Cells): Cells {
  const needed = new Uint8Array(cells.length);
  const pending = outputs.concat([...cells.keys()].filter((index) => cells[index].kind === 'input'));
  for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
    if (needed[index]) continue;
    needed[index] = 1;
    for (const source of sourcesOf(cells[index])) pending.push(source);
  }
  let count = 0;
  const newIndex = Int32Array.from(needed, (isNeeded) => (isNeeded ? count++ : -1));
  if (count === cells.length) return { cells, outputs };
  function renumbered({ terms: old, offset }: Affine): Affine {
    const terms = new Map<number, number>();
    old.forEach((weight, cell) => terms.set(newIndex[cell], weight));
    return { terms, offset };
  }
  return {
    cells: cells.filter((_, index) => needed[index]).map((cell) => ({ ...cell, inputs: cell.inputs.map(renumbered) })),
    outputs: outputs.map((output) => newIndex[output]),
  };
}

/** A function of a cell's index that is worked out once, and may ask for other cells' results. */
export function memoised<Result>(work: (index: number) => Result): (index: number) => Result {
  const results: Result[] = [];
  return (index) => (results[index] ??= work(index));
}
