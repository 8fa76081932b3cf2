import { quoted } from '../../base/text.js';
import { TextError } from '../document.js';
import { typedInfinity, typedNumber } from '../tables/numbers.js';

/** Solvers write 1e20 or 1e30 for a bound that is not there. */
const INFINITE = 1e20;

/** NaN unless the word is a number or an infinity. */
export function numberIn(word: string): number {
  const value = typedNumber(word);
  return Number.isNaN(value) ? typedInfinity(word) : value;
}

export function asBound(value: number): number {
  return Math.abs(value) >= INFINITE ? value * Infinity : value;
}

export function notANumber(word: string, offset: number): TextError {
  const fix = /\d,\d/.test(word)
    ? 'Write it with a decimal point and no comma.'
    : 'Write one such as 2.5 or -1e-3, and check that the line has all its fields.';
  return new TextError(offset, `expected a number but found ${word ? quoted(word) : 'nothing'}. ${fix}`);
}

export function finite(value: number, offset: number): number {
  if (Number.isFinite(value)) return value;
  throw new TextError(offset, 'this number is infinite or too large. Only a bound may be infinite.');
}
