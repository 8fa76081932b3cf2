import { printable, rounded } from '../base/text.js';

/** A user's text on one line of at most `longest` characters. A long one keeps its end, where names tend to differ. */
export function shortName(text: string, longest: number): string {
  const letters = Array.from(printable(text).replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD'));
  const tail = Math.floor(longest / 4);
  const kept =
    letters.length > longest ? [...letters.slice(0, longest - tail - 1), '…', ...letters.slice(-tail)] : letters;
  // Piles of accents would reach into the lines above and below.
  return kept.join('').replace(/(\p{M}{3})\p{M}+/gu, '$1');
}

export function withMinus(text: string): string {
  return text.replace('e+', 'e').replaceAll('-', '−');
}

export function exponentText(value: number, decimals?: number): string {
  return withMinus(value.toExponential(decimals));
}

/** To `digits` significant digits, with an exponent only where it is shorter. */
export function numberText(value: number, digits = 3): string {
  const near = rounded(value, digits);
  const size = Math.abs(near);
  return size !== 0 && (size >= 10 ** Math.max(6, digits) || size < 1e-3)
    ? exponentText(near)
    : withMinus(String(near));
}

/** For errors and residuals, which are compared by their exponents. */
export function errorText(value: number): string {
  return value === 0 ? '0' : exponentText(value, 1);
}

export function countText(count: number): string {
  return count.toLocaleString('en-US');
}
