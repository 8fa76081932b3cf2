export function filled(size: number, value: number): Float64Array {
  return new Float64Array(size).fill(value);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The largest absolute entry; NaN if any entry is. */
export function largest(values: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

export function clamp(value: number, lower: number, upper: number): number {
  return value < lower ? lower : value > upper ? upper : value;
}

/** The Euclidean length, without overflow or underflow in the squares. */
export function length(values: Float64Array): number {
  return values.reduce((sum, value) => Math.hypot(sum, value), 0);
}

/** a + b, but exactly 0 where only rounding is left, as in 0.1 + 0.2 - 0.3. */
export function plus(a: number, b: number): number {
  return Math.abs(a + b) < 4 * Number.EPSILON * Math.min(Math.abs(a), Math.abs(b)) ? 0 : a + b;
}
