// Subtracts equalities from the rows that are nearly parallel to them. The feasible points stay the same.
import {
  forEachEntry,
  forEachInRow,
  identity,
  SparseBuilder,
  transpose,
  type Sparse,
} from '../../base/linalg/sparse.js';
import { atFullSize } from '../full-size.js';
import type { MultiplierSource, StandardForm } from '../standard-form.js';
import { naturalUnits } from '../units.js';
import { product, timesVector } from './combine.js';
import type { Mixing, Vectors } from './mixing.js';

/** Rows that agree to five digits may be one row, written twice with rounded data. Their difference is no constraint. */
const LEAST_REMAINDER = 1e-10;
/** Higher than for the variables, since which of those rest on bounds is not known. */
const LEAST_CONDITION = 1000;

/** The agents' own linear rows with fixed coefficients, without their slacks, and with each variable in its unit. */
export function rowVectors(standard: StandardForm): Vectors {
  const { A, liveA = [], rowLosses, cones, units, firstSlack, couplingRows, equalityRows } = standard;
  const isLeftOut = new Uint8Array(A.rows).fill(1, 0, couplingRows);
  for (const { row } of liveA) isLeftOut[row] = 1;
  for (const group of rowLosses) for (const row of group.row) isLeftOut[row] = 1;
  for (const { at, size } of cones) isLeftOut.fill(1, at, at + size);
  const [rows, hasSlack] = [new SparseBuilder(), new Uint8Array(A.rows)];
  forEachEntry(A, (i, j, value) => {
    if (j >= firstSlack) hasSlack[i] = 1;
    else rows.add(i, j, value * units.variable[j]);
  });
  return {
    rows: rows.build(A.rows, firstSlack),
    roleOf: (i) => (isLeftOut[i] ? undefined : i < equalityRows && !hasSlack[i] ? 'base' : 'other'),
    // A short row adds the fewest entries to others.
    rankOf: (i) => A.rowStart[i + 1] - A.rowStart[i],
    agentOf: (i) => standard.rows[i].agent,
    leastRemainder: LEAST_REMAINDER,
    leastCondition: LEAST_CONDITION,
  };
}

/** An equality's multiplier is its own row's, plus its share in each row that it was added to. */
function unmixed(source: MultiplierSource, shares: Sparse): MultiplierSource {
  if (source.kind === 'sum')
    return { kind: 'sum', parts: source.parts.map(([part, factor]) => [unmixed(part, shares), factor]) };
  if (source.kind !== 'row') return source;
  const parts: [MultiplierSource, number][] = [[source, 1]];
  forEachInRow(shares, source.row, (row, factor) => parts.push([{ kind: 'row', row }, factor]));
  return parts.length > 1 ? { kind: 'sum', parts } : source;
}

export function withMixedRows(standard: StandardForm, { added }: Mixing): StandardForm {
  const sum = new SparseBuilder();
  sum.addBlock(0, 0, identity(added.rows));
  sum.addBlock(0, 0, added);
  const [mixer, shares] = [sum.build(added.rows, added.rows), transpose(added)];
  const mixed: StandardForm = {
    ...standard,
    A: product(mixer, standard.A),
    b: timesVector(mixer, standard.b),
    liveB: standard.liveB && product(mixer, standard.liveB),
    rows: standard.rows.map((label, i) =>
      added.rowStart[i + 1] > added.rowStart[i] ? { ...label, name: `${label.name} (mixed)` } : label,
    ),
    multipliers: standard.multipliers.map((own) => ({ ...own, source: unmixed(own.source, shares) })),
  };
  return { ...mixed, units: naturalUnits(atFullSize(mixed)) };
}
