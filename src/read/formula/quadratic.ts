// Finds the products' second derivatives, and proves that their total is convex.
import { indefinitePart } from '../../base/linalg/definite.js';
import { repairRounding } from '../../base/linalg/rounded.js';
import { diagonal, SparseBuilder, zeros, type Sparse } from '../../base/linalg/sparse.js';
import { largest } from '../../base/linalg/vector.js';
import { counted, quoted, rounded, someOf } from '../../base/text.js';
import { addEntry, isFiniteAffine, type Affine } from './scalars/affine.js';
import type { Product } from './scalars/form.js';
import { intervalText } from './scalars/interval.js';
import { isSquare } from './scalars/squares.js';
import { overflow, refusal, siteAt } from './site.js';

/** The square of a longer sum needs fewer resistors as a row of `squares` than as a dense block of P. */
const LONGEST_EXPANDED_SQUARE = 3;
const MOST_EXPANDED_TERMS = 2_000_000;
const MOST_BRACKETS = 4;
/** Those of a double that a few products and sums leave as they were written. */
const SURE_DIGITS = 14;

/** What the user's formula has to be. */
export type Bend = 'convex' | 'concave';

export interface Quadratic {
  /** Those that did not become `squares`, and their second derivatives. */
  readonly products: readonly Product[];
  readonly P: Sparse;
  readonly squares: readonly Product[];
}

/** Of products with fixed weights and coefficients. If their total is not convex, the result is the error to throw. */
export async function convexQuadratic(products: readonly Product[], bend: Bend): Promise<Quadratic | Error> {
  const long = new Set(products.filter(isLongSquare));
  const short = products.filter((product) => !long.has(product));
  let P = secondDerivatives(short);
  let rows = await indefinitePart(P);
  if (rows && long.size > 0 && termCount(products) <= MOST_EXPANDED_TERMS) {
    long.clear();
    P = secondDerivatives(products);
    rows = await indefinitePart(P);
  }
  let kept: readonly Product[] = long.size > 0 ? short : products;
  if (rows) {
    const repaired = await withRoundingRepaired(kept);
    if (!repaired) return nonconvex(short, rows, bend);
    ({ products: kept, P } = repaired);
  }
  return { products: kept, P, squares: [...long] };
}

/** Adds the small squares that make a rounded covariance convex, if rounding explains why it is not. */
async function withRoundingRepaired(products: readonly Product[]): Promise<Omit<Quadratic, 'squares'> | undefined> {
  // Only the numbers as written show how they were rounded, so a factor outside their bracket is taken off.
  const outers = [...new Set(products.map(({ outer = 1 }) => outer))].slice(0, MOST_BRACKETS);
  const brackets = outers.map((factor) => ({ factor, inside: products.filter(({ outer = 1 }) => outer === factor) }));
  for (const { factor, inside } of outers.length > 1 ? [...brackets, { factor: 1, inside: products }] : brackets) {
    const scaled = secondDerivatives(inside);
    const written = { ...scaled, value: scaled.value.map((value) => rounded(value / factor, SURE_DIGITS)) };
    const repair = await repairRounding(written);
    if (!repair || repair.rows.length === 0) continue;
    const [before, after] = [diagonal(written), diagonal(repair.P)];
    const raises = repair.rows.map((j) => [j, factor * (after[j] - before[j])] as const);
    const all = [...products, ...squaresFor(raises, inside)];
    const P = secondDerivatives(all);
    if (await indefinitePart(P)) continue;
    const { source, scope } = products[0].site;
    source.place.warn({
      code: 'rounded-matrix',
      names: repair.rows.map((j) => scope.variables!.names[j]),
      share: repair.share,
    });
    return { products: all, P };
  }
  return undefined;
}

/** Each is centred as the formula's own square of that variable is: x^2 added to (x - 1000)^2 would pull x towards 0. */
function squaresFor(
  raises: readonly (readonly [variable: number, raise: number])[],
  products: readonly Product[],
): Product[] {
  const own = new Map<number, Affine>();
  for (const { left, right } of products) {
    const [[j] = [-1], ...others] = variablesIn(left);
    if (others.length === 0 && (!own.has(j) || left === right)) own.set(j, left);
  }
  return raises.map(([j, raise]) => {
    const side = own.get(j) ?? { constant: 0, linear: new Map([[j, 1]]) };
    const weight = raise / 2 / (side.linear.get(j) ?? 1) ** 2;
    return { type: 'product', left: side, right: side, weight, site: products[0].site };
  });
}

function variablesIn({ linear }: Affine): [variable: number, coefficient: number][] {
  return [...linear].filter(([key]) => key >= 0);
}

function largestNumber({ constant, linear }: Affine): number {
  return Math.max(Math.abs(constant), largest([...linear.values()]));
}

function isLongSquare(product: Product): boolean {
  return product.weight > 0 && variablesIn(product.left).length > LONGEST_EXPANDED_SQUARE && isSquare(product);
}

function termCount(products: readonly Product[]): number {
  return products.reduce((sum, { left, right }) => sum + left.linear.size * right.linear.size, 0);
}

function secondDerivatives(products: readonly Product[]): Sparse {
  if (products.length === 0) return zeros(0, 0);
  const [first, last] = [products[0].site, products[products.length - 1].site];
  const size = first.scope.variables!.names.length;
  let most = 0;
  /** The upper triangle of P, by row * size + column. */
  const upper = new Map<number, number>();
  let terms = 0;
  for (const { left, right, weight, site } of products) {
    terms += left.linear.size * right.linear.size;
    if (terms > MOST_EXPANDED_TERMS) {
      const fault = `takes the formula over ${counted(MOST_EXPANDED_TERMS, 'term')} when multiplied out`;
      throw refusal(site, fault, 'Write it as a sum of squares.');
    }
    const others = variablesIn(right);
    for (const [i, a] of variablesIn(left)) {
      for (const [j, b] of others) {
        addEntry(upper, Math.min(i, j) * size + Math.max(i, j), (i === j ? 2 : 1) * weight * a * b);
      }
    }
    most += Math.abs(weight) * largestNumber(left) * largestNumber(right);
  }
  if (!isFiniteAffine({ constant: most, linear: upper })) {
    throw overflow(siteAt(first, { start: first.span.start, end: Math.max(first.span.end, last.span.end) }));
  }
  first.source.place.reserve('nonzeros', 2 * upper.size);
  const P = new SparseBuilder();
  for (const [key, value] of upper) {
    const [i, j] = [Math.floor(key / size), key % size];
    P.add(i, j, value);
    if (i !== j) P.add(j, i, value);
  }
  return P.build(size, size);
}

/** Blames the product that, taken alone, bends down the most on these rows. */
function nonconvex(products: readonly Product[], rows: readonly number[], shape: Bend): Error {
  const atFault = new Set(rows);
  const within = ({ linear }: Affine): [number, number][] => [...linear].filter(([j]) => atFault.has(j));
  const length = (side: Affine): number => within(side).reduce((sum, [, value]) => Math.hypot(sum, value), 0);
  let [worst, lowest] = [products[0], Infinity];
  for (const product of products) {
    const { left, right, weight } = product;
    const overlap = within(left).reduce((sum, [j, value]) => sum + value * (right.linear.get(j) ?? 0), 0);
    // The lowest eigenvalue of weight * (left right' + right left')
    const bend = weight * overlap - Math.abs(weight) * length(left) * length(right);
    if (bend < lowest) [worst, lowest] = [product, bend];
  }
  const { site, range } = worst;
  const where = someOf(rows.map((j) => quoted(site.scope.variables!.names[j])));
  const squares = `outweigh it by ${shape === 'convex' ? 'adding' : 'subtracting'} squares`;
  if (!range)
    return refusal(site, `keeps the formula from being ${shape} in ${where}`, `Check its sign, or ${squares}.`);
  const fault = `is not provably ${shape} in ${where} for all inputs: a weight in it runs ${intervalText(range)}`;
  return refusal(site, fault, `Narrow the ranges of the inputs, or ${squares}.`);
}
