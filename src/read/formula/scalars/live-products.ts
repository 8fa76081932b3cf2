// Takes the inputs out of a quadratic's second derivatives, as squares whose weights are never negative.
import { spend } from '../site.js';
import {
  addAffine,
  coefficientsOf,
  constantAffine,
  emptySum,
  hasColumns,
  normalised,
  rescaled,
  textKey,
  unit,
  type Affine,
  type AffineSum,
} from './affine.js';
import type { Piece, Product } from './form.js';
import { asSquares, hasLiveSides, isSquare, type Squares } from './squares.js';

/** The whole is convex over the inputs' ranges if `fixed` is, whose second derivatives hold no input. */
export interface Split extends Squares {
  readonly fixed: readonly Product[];
}

export function isLiveProduct(product: Product): boolean {
  return product.factor !== undefined || hasLiveSides(product);
}

export function weightOf({ weight, factor }: Piece): Affine {
  return factor ? rescaled(factor, weight) : constantAffine(weight);
}

/** Ways to split a sum of products of variables, the cheapest to build first. There is at least one. */
export function* splitsOf(products: readonly Product[]): Generator<Split> {
  if (!products.some(isLiveProduct)) return yield { squares: [], affine: emptySum(), fixed: products };
  for (const variant of products.some(hasLiveSides) ? [false, true] : [false]) {
    const { grouped, affine } = withGroupsAsSquares(variant ? products.flatMap(expanded) : products);
    for (const isLowered of [false, true]) {
      const { squares, rest } = withoutLiveWeights(grouped, isLowered);
      const live = rest.filter(hasLiveSides);
      const arePlain = live.every((product) => product.weight > 0 && isSquare(product));
      const more = arePlain ? live : asSquares(rest)?.squares;
      const fixed = arePlain ? rest.filter((product) => !hasLiveSides(product)) : [];
      if (more) yield { squares: squares.concat(more), affine, fixed };
    }
  }
}

/** Moves the inputs from the sides' coefficients into the factors. A square that is never negative stays. */
function expanded(product: Product): Product[] {
  const { site } = product;
  const { parameters } = site.scope;
  if (!hasLiveSides(product) || (isSquare(product) && parameters.range(weightOf(product))[0] >= 0)) return [product];
  const [lefts, rights] = [product.left, product.right].map((side) => {
    const { columns, rest } = coefficientsOf(side);
    const fixed = rescaled(rest, 1);
    const parts: { side: Affine; factor: Affine }[] = [{ side: fixed, factor: constantAffine(1) }];
    columns.forEach((factor, column) => {
      if (factor.linear.size > 0) parts.push({ side: unit(column), factor });
      else fixed.linear.set(column, factor.constant);
    });
    return parts;
  });
  spend(site, lefts.length * rights.length);
  return lefts.flatMap((left) =>
    rights.map((right): Product => {
      const factor = parameters.product(weightOf(product), parameters.product(left.factor, right.factor));
      const weights = factor.linear.size > 0 ? { weight: 1, factor } : { weight: factor.constant };
      return { type: 'product', left: left.side, right: right.side, ...weights, site };
    }),
  );
}

/** In p*(x^2 + x*y + y^2), the bracket is a sum of squares. Products that turn out to be affine are multiplied out. */
function withGroupsAsSquares(products: readonly Product[]): { grouped: Product[]; affine: Affine } {
  const { parameters } = products[0].site.scope;
  const groups = new Map<string, Product[]>();
  const affine = emptySum();
  for (const product of products) {
    if (hasColumns(product.left) && hasColumns(product.right)) {
      const key = product.factor ? textKey(product.factor) : '';
      if (!groups.get(key)?.push(product)) groups.set(key, [product]);
    } else addAffine(affine, multipliedOut(product));
  }
  const grouped = [...groups.values()].flatMap((group) => {
    const { factor } = group[0];
    if (!factor || group.every(isSquare)) return group;
    for (const sign of [1, -1]) {
      const found = asSquares(group.map((product) => ({ ...product, weight: sign * product.weight })));
      if (!found) continue;
      addAffine(affine, parameters.scaled(found.affine, factor), sign);
      return found.squares.map((square) => ({ ...square, weight: sign * square.weight, factor }));
    }
    return group;
  });
  return { grouped, affine };
}

/** Of a product of which one side holds only parameters. */
export function multipliedOut(product: Product): Affine {
  const { left, right, site } = product;
  const { parameters } = site.scope;
  const [factor, side] = hasColumns(left) ? [right, left] : [left, right];
  if (!product.factor) return rescaled(parameters.scaled(side, factor), product.weight);
  return parameters.scaled(side, parameters.product(weightOf(product), factor));
}

/**
 * With a weight w from l to h, w a b is (w - l)/4 (a + b)^2 + (h - w)/4 (a - b)^2 + (h + l)/2 a b - (h - l)/4 (a^2 + b^2).
 * With `isLowered`, every square gives up its least weight to outweigh that.
 */
function withoutLiveWeights(products: readonly Product[], isLowered: boolean): { squares: Product[]; rest: Product[] } {
  const squares: Product[] = [];
  const rest = products.filter(({ factor }) => !factor);
  const pairs = pairsOf(products.filter(({ factor }) => factor));
  const diagonal = leastWeights(products);
  for (const { left, right, weight, site } of pairs) {
    const range = site.scope.parameters.range(weight);
    const [least, most] = range;
    const live = (side: Affine, factor: Affine): number =>
      squares.push({ type: 'product', left: side, right: side, weight: 1, factor, site });
    const fixed = (left: Affine, right: Affine, weight: number): unknown =>
      weight !== 0 && rest.push({ type: 'product', left, right, weight, site, range });
    if (weight.linear.size === 0) fixed(left, right, weight.constant);
    else if (left === right) {
      const givenUp = isLowered || least < 0 ? least : 0;
      live(left, rescaled(weight, 1, -givenUp));
      fixed(left, left, givenUp);
    } else {
      // The sides are balanced by their own squares, so that the result does not depend on their units.
      const [first, second] = [left, right].map((side) => diagonal.get(textKey(side)) ?? 0);
      const balance = first > 0 && second > 0 ? Math.sqrt(second / first) : 1;
      live(addAffine(rescaled(left, 1), right, balance), rescaled(weight, 1 / 4 / balance, -least / 4 / balance));
      live(addAffine(rescaled(left, 1), right, -balance), rescaled(weight, -1 / 4 / balance, most / 4 / balance));
      fixed(left, right, (most + least) / 2);
      fixed(left, left, (least - most) / 4 / balance);
      fixed(right, right, ((least - most) / 4) * balance);
    }
  }
  return { squares, rest };
}

type Pair = Pick<Product, 'left' | 'right' | 'site'> & { readonly weight: AffineSum };

/** Adds up the products of the same two sides. A square's are one object. */
function pairsOf(products: readonly Product[]): Pair[] {
  const pairs = new Map<string, Pair>();
  for (const product of products) {
    const [a, b] = [normalised(product.left), normalised(product.right)];
    const keys = [textKey(a.direction), textKey(b.direction)].sort();
    const [left, right] = [a.direction, keys[0] === keys[1] ? a.direction : b.direction];
    const pair = pairs.get(keys.join(' ')) ?? { left, right, site: product.site, weight: emptySum() };
    pairs.set(keys.join(' '), pair);
    addAffine(pair.weight, weightOf(product), a.scale * b.scale);
  }
  return [...pairs.values()];
}

/** Of the squares, by their sides. */
function leastWeights(products: readonly Product[]): Map<string, number> {
  const squares = pairsOf(products).filter(({ left, right }) => left === right);
  return new Map(squares.map(({ left, weight, site }) => [textKey(left), site.scope.parameters.range(weight)[0]]));
}
