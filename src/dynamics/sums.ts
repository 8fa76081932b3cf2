import { identity, type Sparse } from '../base/linalg/sparse.js';
import { filled } from '../base/linalg/vector.js';

/** Where a vector starts among all those of the equations. */
export type Position = number;

/** Entry i gains gain[i] times entry i of: the matrix or its transpose, times the vector at `of`. */
export interface Product {
  readonly matrix: Sparse;
  readonly isTransposed: boolean;
  readonly of: Position;
  readonly gain: Float64Array;
  /** Multiplies the matrix's rows. */
  readonly rowWeight?: Float64Array;
}

/** A vector that is a constant plus matrices times other vectors, stated from left to right. */
export class Sum {
  readonly constant: Float64Array;
  readonly products: Product[] = [];

  constructor(readonly size: number) {
    this.constant = new Float64Array(size);
  }

  plusConstant(values: Float64Array, factor = 1): this {
    for (let i = 0; i < this.size; i++) this.constant[i] += factor * values[i];
    return this;
  }

  plusVector(of: Position, factor = 1): this {
    return factor === 0 ? this : this.plus(identity(this.size), of, factor);
  }

  /** A matrix with fewer rows than the sum adds to its first entries. */
  plus(matrix: Sparse, of: Position, factor = 1, rowWeight?: Float64Array): this {
    this.products.push({ matrix, isTransposed: false, of, gain: filled(this.size, factor), rowWeight });
    return this;
  }

  plusTransposed(matrix: Sparse, of: Position, rowWeight?: Float64Array): this {
    this.products.push({ matrix, isTransposed: true, of, gain: filled(this.size, 1), rowWeight });
    return this;
  }

  /** Multiplies all that has been added so far, entry by entry. */
  times(gains: Float64Array, factor = 1): this {
    for (const values of [this.constant, ...this.products.map(({ gain }) => gain)]) {
      for (let i = 0; i < this.size; i++) values[i] *= factor * gains[i];
    }
    return this;
  }
}

/** Some of a matrix's rows, without copying them. Only `rowStart` tells which entries are theirs. */
export function rowRange(matrix: Sparse, from: number, to: number): Sparse {
  return { ...matrix, rows: to - from, rowStart: matrix.rowStart.subarray(from, to + 1) };
}
