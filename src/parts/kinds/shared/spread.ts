/** A number that differs from unit to unit. It lies within `limit` of `centre`. */
export type Spread = readonly [centre: number, limit: number];

/** Offsets come with either sign. */
export function aroundZero(typical: number, most: number): Spread {
  return [0, Math.max(typical, most)];
}

/** As far as the datasheet's limit on either side, and always positive. */
export function aroundTypical(typical: number, limit: number): Spread {
  return [typical, Math.min(Math.abs(limit - typical), 0.9 * typical)];
}
