export function total(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Each value's share of their total; all 0 if there is nothing to share. */
export function normalised(values: Float64Array): Float64Array {
  const sum = total(values);
  return values.map((value) => (sum > 0 && sum < Infinity ? value / sum : 0));
}
