/** A constant plus a weighted sum of signals, keyed by the index of the cell or block that gives each. */
export interface Affine {
  readonly terms: ReadonlyMap<number, number>;
  readonly offset: number;
}

export function constant(offset: number): Affine {
  return { terms: new Map(), offset };
}

export function term(cell: number, weight = 1, offset = 0): Affine {
  return { terms: new Map([[cell, weight]]), offset };
}

/** Whether two weights are equal and opposite, but for rounding. */
export function cancel(a: number, b: number): boolean {
  return Math.abs(a + b) <= 1e-12 * Math.abs(a);
}

/** offset + the sum of factor * part. Terms that cancel are left out. */
export function combine(parts: Iterable<readonly [Affine, number]>, offset = 0): Affine {
  const terms = new Map<number, number>();
  for (const [part, factor] of parts) {
    offset = cancel(offset, factor * part.offset) ? 0 : offset + factor * part.offset;
    for (const [cell, weight] of part.terms) {
      const before = terms.get(cell) ?? 0;
      if (cancel(before, factor * weight)) terms.delete(cell);
      else terms.set(cell, before + factor * weight);
    }
  }
  return { terms, offset };
}

export function times(part: Affine, factor: number, offset = 0): Affine {
  return combine([[part, factor]], offset);
}

export function minus(a: Affine, b: Affine, offset = 0): Affine {
  return combine(
    [
      [a, 1],
      [b, -1],
    ],
    offset,
  );
}

/** The cell and the weight of a sum that has one term. */
export function onlyTerm({ terms }: Affine): [cell: number, weight: number] {
  const [first] = terms;
  return first;
}
