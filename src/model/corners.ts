import { clamp } from '../base/linalg/vector.js';
import { rounded } from '../base/text.js';
import type { Input } from './model.js';

const MOST_FOR_ALL_CORNERS = 4;
/** Up to this many inputs, a search can afford to follow each by itself. */
export const FEW_INPUTS = 8;

/**
 * Corners of the box that `count` inputs span; true means an input's max. Each one's opposite is listed too. Of many
 * inputs' corners these are a few, chosen so that any two inputs meet in all four ways.
 */
export function corners(count: number): boolean[][] {
  const corner = (isHigh: (input: number) => boolean): boolean[] => Array.from({ length: count }, (_, i) => isHigh(i));
  const hasBit = (number: number, bit: number): boolean => ((number >> bit) & 1) === 1;
  if (count <= MOST_FOR_ALL_CORNERS) return Array.from({ length: 2 ** count }, (_, k) => corner((i) => hasBit(k, i)));
  const half = Array.from({ length: Math.ceil(Math.log2(count)) + 1 }, (_, bit) => corner((i) => hasBit(i, bit)));
  return half.flatMap((one) => [one, one.map((isHigh) => !isHigh)]);
}

/** The values that lie at these shares of the inputs' ranges. */
export function valuesAt(inputs: readonly Input[], shareOf: (input: number) => number): number[] {
  return inputs.map(({ min, max }, i) => {
    const share = shareOf(i);
    return share >= 1 ? max : min + share * (max - min);
  });
}

/** Values inside the ranges, cut to some digits of each so that a user can type them. */
export function roundedInputs(inputs: readonly Input[], values: readonly number[], digits = 6): number[] {
  return inputs.map(({ min, max }, i) => {
    const step = 10 ** Math.floor(Math.log10(max - min || 1) - digits);
    return clamp(rounded(Math.round(values[i] / step) * step, 15), min, max);
  });
}
