// Numbers the subexpressions and derived parameters that the model needs, and leaves out the rest.
import type { Derived, ParameterSum } from '../../model/model.js';
import { parameterOf, subexpressionOf, type Affine } from './scalars/affine.js';
import type { Parameters } from './scalars/parameters.js';
import type { Subexpression, SubexpressionTable } from './scalars/subexpressions.js';

type Keyed = Pick<Affine, 'linear'>;

export class ColumnNumbers {
  /** In the order of their columns. The members of one batch are one atom, and none of them uses another. */
  readonly batches: Subexpression[][];
  private readonly numbers = new Map<Subexpression, number>();

  constructor(
    private readonly table: SubexpressionTable,
    roots: readonly Keyed[],
  ) {
    const used = new Set(table.all.length > 0 ? table.usedBy(roots) : []);
    for (const index of used) for (const inner of table.usedBy(table.all[index].rows)) used.add(inner);
    const levels: Map<unknown, Subexpression[]>[] = [];
    for (const own of table.all.filter((_, index) => used.has(index))) {
      const level = (levels[own.depth] ??= new Map());
      const batch = typeof own.of === 'string' ? own : own.of;
      if (!level.get(batch)?.push(own)) level.set(batch, [own]);
    }
    this.batches = levels.flatMap((level) => [...level.values()]);
    for (const own of this.batches.flat()) this.numbers.set(own, this.numbers.size);
  }

  get count(): number {
    return this.numbers.size;
  }

  /** The model's number for the column of a key. */
  numberOf(column: number, variableCount: number): number {
    const index = subexpressionOf(column);
    return index < 0 ? column : variableCount + this.numbers.get(this.table.all[index])!;
  }
}

export class ParameterNumbers {
  readonly derived: Derived[] = [];
  private readonly numbers = new Map<number, number>();

  constructor(
    private readonly parameters: Parameters,
    roots: () => Iterable<Keyed>,
  ) {
    const { inputs, derived } = parameters;
    const used = new Set<number>();
    const use = (parameter: number): unknown => parameter >= inputs.length && used.add(parameter);
    for (const { linear } of derived.length > 0 ? roots() : []) for (const key of linear.keys()) use(parameterOf(key));
    for (const parameter of used) {
      const own = derived[parameter - inputs.length];
      for (const { terms } of own.kind === 'atom' ? [own.argument] : [own.left, own.right])
        terms.forEach(([inner]) => use(inner));
    }
    const renumbered = ({ value, terms }: ParameterSum): ParameterSum => ({
      value,
      terms: terms.map(([parameter, factor]) => [this.numberOf(parameter), factor]),
    });
    for (const parameter of [...used].sort((a, b) => a - b)) {
      const own = derived[parameter - inputs.length];
      this.numbers.set(parameter, this.count);
      if (own.kind === 'atom') this.derived.push({ ...own, argument: renumbered(own.argument) });
      else this.derived.push({ ...own, left: renumbered(own.left), right: renumbered(own.right) });
    }
  }

  get count(): number {
    return this.parameters.inputs.length + this.derived.length;
  }

  numberOf(parameter: number): number {
    return this.numbers.get(parameter) ?? parameter;
  }
}
