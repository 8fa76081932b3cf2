// The algebra of a second-order cone, whose points (t, r) have |r| <= t, as an interior-point method needs it.
import { dot } from '../base/linalg/vector.js';

function tailDot(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let k = 1; k < one.length; k++) sum += one[k] * other[k];
  return sum;
}

/** t^2 - |r|^2 */
function determinant(point: Float64Array): number {
  const radius = Math.sqrt(tailDot(point, point));
  return (point[0] - radius) * (point[0] + radius);
}

/** The cone's own product. It is 0 for a slack and a price that are complementary. */
export function coneProduct(one: Float64Array, other: Float64Array): Float64Array {
  const product = one.map((own, k) => own * other[0] + one[0] * other[k]);
  product[0] = dot(one, other);
  return product;
}

/** What `divisor` must be multiplied by to give `product`. */
function quotient(product: Float64Array, divisor: Float64Array): Float64Array {
  const first = (divisor[0] * product[0] - tailDot(divisor, product)) / determinant(divisor);
  return product.map((own, k) => (k === 0 ? first : (own - first * divisor[k]) / divisor[0]));
}

/** 1 where a slack and its price are in line, as on the central path. It falls to 0 as either nears the side alone. */
export function centrality(slack: Float64Array, price: Float64Array): number {
  return Math.sqrt(determinant(slack) * determinant(price)) / dot(slack, price);
}

/** How much of a step stays in the cone, from a point inside it. */
export function lengthInCone(point: Float64Array, step: Float64Array): number {
  // The step as seen from a frame in which the point is (1, 0).
  const root = Math.sqrt(determinant(point));
  const along = (point[0] * step[0] - tailDot(point, step)) / root;
  const share = (along + step[0]) / (point[0] + root);
  let squares = 0;
  for (let k = 1; k < point.length; k++) squares += (step[k] - share * point[k]) ** 2;
  return root / Math.max(Math.sqrt(squares) - along, 0);
}

/**
 * Nesterov and Todd's scaling: the symmetric W with W price = slack / W. It multiplies by `size`, and further by
 * `stretch` along the ray (1, direction), and by the inverse of that along (1, -direction).
 */
export class ConeScaling {
  readonly size: number;
  readonly stretch: number;
  /** Its first entry is 0, and the others have a length of 1 unless there is no stretch. */
  readonly direction: Float64Array;

  constructor(
    private readonly slack: Float64Array,
    private readonly price: Float64Array,
  ) {
    const [ofSlack, ofPrice] = [Math.sqrt(determinant(slack)), Math.sqrt(determinant(price))];
    const norm = Math.sqrt(2 + (2 * dot(slack, price)) / (ofSlack * ofPrice));
    const middle = slack.map((own, k) => (k === 0 ? 0 : (own / ofSlack - price[k] / ofPrice) / norm));
    const radius = Math.sqrt(dot(middle, middle));
    this.size = Math.sqrt(ofSlack / ofPrice);
    this.stretch = radius + Math.hypot(1, radius);
    this.direction = middle.map((own) => own / (radius || 1));
  }

  /**
   * The price's step plus the slack's over W^2, if their product is to come to (target, 0). `share` of the product of
   * an earlier step's two parts stands for the second-order term.
   */
  right(target: number, earlier?: readonly [slack: Float64Array, price: Float64Array], share = 1): Float64Array {
    const { slack, price } = this;
    const factor = target / determinant(slack);
    const right = slack.map((own, k) => (k === 0 ? factor : -factor) * own - price[k]);
    if (!earlier) return right;
    const second = coneProduct(this.scaled(earlier[0], -1), this.scaled(earlier[1], 1));
    const correction = this.scaled(quotient(second, this.scaled(price, 1)), -1);
    return right.map((own, k) => own - share * correction[k]);
  }

  /** W^power times a vector. */
  private scaled(vector: Float64Array, power: 1 | -1): Float64Array {
    const [size, stretch] = [this.size ** power, this.stretch ** power];
    const along = dot(this.direction, vector);
    const [outward, inward] = [(stretch * (vector[0] + along)) / 2, (vector[0] - along) / (2 * stretch)];
    return vector.map(
      (own, k) => size * (k === 0 ? outward + inward : own + (outward - inward - along) * this.direction[k]),
    );
  }
}
