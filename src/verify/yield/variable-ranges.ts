import type { YieldResult } from './results.js';

export interface VariableRange {
  readonly name: string;
  readonly optimum: number;
  readonly least: number;
  readonly greatest: number;
  /** The furthest that any board is from the optimum. */
  readonly miss: number;
}

export function rangesOf({
  optimum: optima,
  variables,
  boards,
}: Pick<YieldResult, 'optimum' | 'variables' | 'boards'>): VariableRange[] {
  return optima.map((optimum, j) => {
    const least = boards.reduce((low, { x }) => Math.min(low, x[j]), Infinity);
    const greatest = boards.reduce((high, { x }) => Math.max(high, x[j]), -Infinity);
    return { name: variables[j] ?? '', optimum, least, greatest, miss: Math.max(optimum - least, greatest - optimum) };
  });
}
