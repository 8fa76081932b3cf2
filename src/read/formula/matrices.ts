// Writes one agent's formulas as the model's matrices.
import { SparseBuilder } from '../../base/linalg/sparse.js';
import type { Atom } from '../../model/atoms/atom.js';
import type { AtomType } from '../../model/atoms/index.js';
import { builtLive, changeAt } from '../../model/live.js';
import type { Agent, Constraints, Live, LiveEntry } from '../../model/model.js';
import type { AffineRows, LossTerm, Subexpressions, Term } from '../../model/term.js';
import type { SourceLocation } from '../location.js';
import { widenedSquare } from '../problem/widen.js';
import { formulaRows } from '../row-names.js';
import type { ColumnNumbers, ParameterNumbers } from './numbering.js';
import type { Objective } from './objective.js';
import type { Row } from './row.js';
import { coefficientsOf, columnOf, hasColumns, parameterKey, parameterOf, type Affine } from './scalars/affine.js';
import type { ConvexTerm } from './scalars/flatten.js';
import type { Parameters } from './scalars/parameters.js';
import { instanceText, type Site } from './site.js';

export class MatrixWriter {
  readonly width: number;

  constructor(
    private readonly variableCount: number,
    private readonly columns: ColumnNumbers,
    private readonly parameters: ParameterNumbers,
    private readonly place: SourceLocation,
  ) {
    this.width = variableCount + columns.count;
  }

  subexpressions(): Subexpressions[] {
    this.place.reserve('variables', this.columns.count);
    return this.columns.batches.map((batch) => {
      const { of } = batch[0];
      const rows = this.affineRows(batch.flatMap((own) => own.rows));
      const describe = describeRows(batch);
      if (typeof of === 'string') return { kind: of, ...rows, describeRow: () => describe(0) };
      return { kind: 'atom', atom: of, ...rows, describeRow: describe };
    });
  }

  terms({ products, P, affine, losses }: Objective): Term[] {
    const terms: Term[] = [];
    if (products.length > 0) {
      const [left, right] = (['left', 'right'] as const).map((side) =>
        this.affineRows(products.map((own) => own[side])),
      );
      const weight = Float64Array.from(products, (own) => own.weight);
      terms.push({ kind: 'products', left, right, weight, P: widenedSquare(P, this.width) });
    }
    if (hasColumns(affine)) terms.push(this.linear(affine));
    for (const atom of new Set(losses.map(({ of }) => of)))
      terms.push(this.loss(losses.filter(({ of }) => of === atom)));
    return terms;
  }

  constraints(rows: readonly Row[], names: readonly string[]): Constraints {
    const [lower, upper] = (['lower', 'upper'] as const).map((side) => Float64Array.from(rows, (row) => row[side]));
    return { ...this.matrix(rows), lower, upper, names };
  }

  private linear(affine: Affine): Term {
    this.place.reserve('nonzeros', this.width);
    const [c, live] = [new Float64Array(this.width), new SparseBuilder()];
    affine.linear.forEach((value, key) => {
      if (key < 0) return;
      const column = this.columns.numberOf(columnOf(key), this.variableCount);
      if (parameterOf(key) < 0) c[column] = value;
      else live.add(column, this.parameters.numberOf(parameterOf(key)), value);
    });
    const built = this.built(live, this.width);
    return { kind: 'linear', c, ...(built && { live: built }) };
  }

  private loss(terms: readonly ConvexTerm[]): LossTerm {
    const live = new SparseBuilder();
    terms.forEach(({ weight }, i) =>
      weight.linear.forEach((value, key) => live.add(i, this.parameters.numberOf(parameterKey(key)), value)),
    );
    const liveWeight = this.built(live, terms.length);
    return {
      kind: 'loss',
      loss: terms[0].of as Atom<AtomType>,
      describeRow: describeRows(terms),
      ...this.affineRows(terms.map(({ rows }) => rows[0])),
      // A live weight that is 0 at the declared inputs may have been rounded to just below.
      weight: Float64Array.from(terms, ({ weight }) => Math.max(weight.constant, 0)),
      ...(liveWeight && { liveWeight }),
    };
  }

  private affineRows(rows: readonly Affine[]): AffineRows {
    for (const { linear } of rows) this.place.reserve('nonzeros', linear.size);
    return { ...this.matrix(rows), b: Float64Array.from(rows, ({ constant }) => 0 - constant) };
  }

  /** `live` is how the right-hand sides follow the parameters, once those are moved over from the left. */
  private matrix(rows: readonly Pick<Affine, 'linear'>[]): Omit<AffineRows, 'b'> {
    const [A, live] = [new SparseBuilder(), new SparseBuilder()];
    const liveA: LiveEntry[] = [];
    rows.forEach(({ linear }, row) =>
      linear.forEach((factor, key) => {
        const parameter = this.parameters.numberOf(parameterOf(key));
        if (key < 0) return live.add(row, parameter, -factor);
        const column = this.columns.numberOf(columnOf(key), this.variableCount);
        if (parameter < 0) A.add(row, column, factor);
        else liveA.push({ row, column, parameter, factor });
      }),
    );
    return {
      A: A.build(rows.length, this.width),
      live: this.built(live, rows.length),
      ...(liveA.length > 0 && { liveA }),
    };
  }

  private built(live: SparseBuilder, size: number): Live {
    return builtLive(live, size, this.parameters.count);
  }
}

function describeRows(owners: readonly { site: Site }[]): LossTerm['describeRow'] {
  return formulaRows(
    owners.map(({ site }) => {
      const { source, span } = site;
      return { source, start: span.start, end: span.end, instance: instanceText(site) };
    }),
  );
}

/** It works out the derived numbers for itself, since the model lists only those that the circuit needs. */
export function liveConstantOf(affine: Affine, { inputs, derived }: Parameters): Agent['liveConstant'] {
  if (inputs.length === 0) return undefined;
  const terms = Array.from(coefficientsOf(affine).rest.linear, ([key, factor]) => [parameterKey(key), factor]);
  const needsDerived = terms.some(([parameter]) => parameter >= inputs.length);
  return (change) => {
    const all = needsDerived
      ? changeAt(
          { inputs, derived },
          inputs.map(({ value }, i) => value + change[i]),
        )
      : change;
    return terms.reduce((sum, [parameter, factor]) => sum + factor * all[parameter], 0);
  };
}
