// Writes products with fixed weights as a sum of squares.
import { forEachInRow, SparseBuilder, type Sparse } from '../../../base/linalg/sparse.js';
import { squareRoot } from '../../../base/linalg/square-root.js';
import { overflow, spend } from '../site.js';
import {
  addAffine,
  addEntry,
  areEqual,
  coefficientsOf,
  emptySum,
  hasLiveColumns,
  isZero,
  rescaled,
  textKey,
  unit,
  type Affine,
} from './affine.js';
import type { Product } from './form.js';

/** Squares whose weights are positive, plus an affine part. */
export interface Squares {
  readonly squares: readonly Product[];
  readonly affine: Affine;
}

export function isSquare({ left, right }: Product): boolean {
  return areEqual(left, right);
}

export function hasLiveSides({ left, right }: Product): boolean {
  return hasLiveColumns(left) || hasLiveColumns(right);
}

/** Undefined unless the sum is provably convex. The products' factors are ignored. */
export function asSquares(products: readonly Product[]): Squares | undefined {
  if (products.every((product) => product.weight > 0 && isSquare(product))) {
    return { squares: products, affine: emptySum() };
  }
  return products.some(hasLiveSides) ? overSides(products) : overVariables(products);
}

/** Takes each distinct side for a variable of its own, which is a proof whatever its coefficients are. */
function overSides(products: readonly Product[]): Squares | undefined {
  const form = new QuadraticForm(products[0]);
  const indexOf = (side: Affine): number => form.indexOf(textKey(side), () => side);
  for (const { left, right, weight } of products) form.add(indexOf(left), indexOf(right), weight);
  const squares = form.squares();
  return squares && { squares, affine: emptySum() };
}

/** Each variable is measured from where the formula's own square of it is 0, so that a far centre stays inside. */
function overVariables(products: readonly Product[]): Squares | undefined {
  const { site } = products[0];
  const { parameters } = site.scope;
  const shifts = shiftsOf(products);
  const form = new QuadraticForm(products[0]);
  const shifted = (variable: number): Affine =>
    addAffine(rescaled(unit(variable), 1), shifts.get(variable) ?? emptySum());
  function split(side: Affine): { terms: [index: number, value: number][]; level: Affine } {
    const { columns, rest } = coefficientsOf(side);
    const level = rescaled(rest, 1);
    const terms = Array.from(columns, ([variable, { constant }]): [number, number] => {
      if (shifts.has(variable)) addAffine(level, shifts.get(variable)!, -constant);
      return [form.indexOf(variable, () => shifted(variable)), constant];
    });
    return { terms, level };
  }

  const affine = emptySum();
  for (const { left, right, weight } of products) {
    spend(site, left.linear.size * right.linear.size);
    const [a, b] = [split(left), split(right)];
    for (const [i, one] of a.terms) for (const [j, other] of b.terms) form.add(i, j, weight * one * other);
    if (!isZero(a.level)) addAffine(affine, parameters.scaled(right, a.level), weight);
    if (!isZero(b.level))
      addAffine(affine, parameters.scaled(addAffine(rescaled(left, 1), a.level, -1), b.level), weight);
  }
  const squares = form.squares();
  return squares && { squares, affine };
}

function shiftsOf(products: readonly Product[]): Map<number, Affine> {
  const shifts = new Map<number, Affine>();
  for (const { left, right } of [...products.filter(isSquare), ...products]) {
    for (const side of [left, right]) {
      const { columns, rest } = coefficientsOf(side);
      if (columns.size !== 1) continue;
      const [[variable, { constant }]] = columns;
      if (!shifts.has(variable)) shifts.set(variable, rescaled(rest, 1 / constant));
    }
  }
  return shifts;
}

/** z'Pz, where each z stands for an affine expression. */
class QuadraticForm {
  private readonly indices = new Map<string | number, number>();
  private readonly sides: Affine[] = [];
  /** The coefficients of z[i] z[j] for j >= i. */
  private readonly upper: Map<number, number>[] = [];

  constructor(private readonly first: Product) {}

  indexOf(key: string | number, side: () => Affine): number {
    if (!this.indices.has(key)) {
      this.indices.set(key, this.sides.push(side()) - 1);
      this.upper.push(new Map());
    }
    return this.indices.get(key)!;
  }

  add(i: number, j: number, value: number): void {
    addEntry(this.upper[Math.min(i, j)], Math.max(i, j), value);
  }

  squares(): Product[] | undefined {
    const { site } = this.first;
    const P = this.matrix();
    if (!P.value.every(Number.isFinite)) throw overflow(site);
    const root = squareRoot(P);
    if (!root) return undefined;
    return Array.from(root.weight, (weight, k) => {
      const row = emptySum();
      forEachInRow(root.A, k, (j, value) => addAffine(row, this.sides[j], value));
      spend(site, row.linear.size);
      return { type: 'product', left: row, right: row, weight, site };
    });
  }

  private matrix(): Sparse {
    const P = new SparseBuilder();
    this.upper.forEach((row, i) =>
      row.forEach((value, j) => {
        P.add(i, j, value / 2);
        P.add(j, i, value / 2);
      }),
    );
    return P.build(this.sides.length, this.sides.length);
  }
}
