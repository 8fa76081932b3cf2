// The convex functions that one agent's formulas use inside others, and the ranges of expressions that hold them.
import { plus } from '../../../base/linalg/vector.js';
import { coefficientsOf, columnOf, subexpressionKey, subexpressionOf, type Affine } from './affine.js';
import { convexKey, type Convex } from './form.js';
import { atomRange, EVERYWHERE, intervalProduct, type Interval } from './interval.js';
import type { Parameters } from './parameters.js';

export interface Subexpression extends Convex {
  /** 0 if its rows hold no other. */
  readonly depth: number;
  range: Interval;
}

export class SubexpressionTable {
  /** Each uses only earlier ones. */
  readonly all: Subexpression[] = [];
  private readonly indices = new Map<string, number>();

  constructor(private readonly parameters: Parameters) {}

  /** The column of a function. Equal ones share it. */
  columnFor({ of, rows, site, least = -Infinity }: Convex): number {
    const key = convexKey({ of, rows });
    let index = this.indices.get(key);
    if (index === undefined) {
      const depth = this.usedBy(rows).reduce((most, used) => Math.max(most, this.all[used].depth + 1), 0);
      index = this.all.push({ of, rows, site, depth, range: this.valuesOf(of, rows) }) - 1;
      this.indices.set(key, index);
    }
    const own = this.all[index];
    if (least > own.range[0]) own.range = [least, own.range[1]];
    return subexpressionKey(index);
  }

  /** The indices of those that these rows hold themselves. */
  usedBy(rows: readonly Pick<Affine, 'linear'>[]): number[] {
    const used: number[] = [];
    for (const { linear } of rows) {
      for (const key of linear.keys())
        if (subexpressionOf(columnOf(key)) >= 0) used.push(subexpressionOf(columnOf(key)));
    }
    return used;
  }

  /** Over the inputs' ranges. */
  range(affine: Affine, ofVariable: (variable: number) => Interval = () => EVERYWHERE): Interval {
    const { columns, rest } = coefficientsOf(affine);
    let [least, most] = this.parameters.range(rest);
    for (const [column, coefficient] of columns) {
      const values = subexpressionOf(column) < 0 ? ofVariable(column) : this.all[subexpressionOf(column)].range;
      const [low, high] = intervalProduct(this.parameters.range(coefficient), values);
      [least, most] = [plus(least, low), plus(most, high)];
    }
    return [least, most];
  }

  private valuesOf(of: Convex['of'], rows: readonly Affine[]): Interval {
    const ranges = rows.map((row) => this.range(row));
    if (typeof of !== 'string') return atomRange(of, ranges[0]);
    if (of === 'norm')
      return [ranges.reduce((sum, [least, most]) => Math.hypot(sum, Math.max(0, least, -most)), 0), Infinity];
    const [least, most] = [0, 1].map((side) => ranges.reduce((top, range) => Math.max(top, range[side]), -Infinity));
    return [least, of === 'max' ? most : most + Math.log(rows.length)];
  }
}
