import { SparseBuilder } from '../../base/linalg/sparse.js';
import { builtLive } from '../../model/live.js';
import type { Constraints, LiveEntry } from '../../model/model.js';
import type { MatrixSpec } from '../fields.js';
import type { SourceLocation } from '../location.js';
import { readBounds, readMatrix, type RowHints } from './arrays.js';
import { atDeclaredValues, inputAt, liveEntries, readLiveVector, spelledOut } from './live.js';
import type { AgentSpec } from './schema.js';
import { widenedLive } from './widen.js';

/** The equalities, then the inequalities, then the rows that formulas gave. */
export function readConstraints(
  { equalities, inequalities }: AgentSpec,
  variables: readonly string[],
  place: SourceLocation,
  parameterCount: number,
  written?: Constraints,
): Constraints {
  const blocks: Constraints[] = [];
  if (equalities) blocks.push(readEqualities(equalities, variables, place.at('equalities')));
  if (inequalities) blocks.push(readInequalities(inequalities, variables, place.at('inequalities')));
  if (written) blocks.push(written);
  if (blocks.length === 1) return { ...blocks[0], live: widenedLive(blocks[0].live, parameterCount) };
  return stacked(blocks, written?.A.columns ?? variables.length, parameterCount);
}

export function readConstraintMatrix(
  spec: MatrixSpec,
  variables: readonly string[],
  place: SourceLocation,
  hints: RowHints,
): ReturnType<typeof readMatrix> {
  place.reserve('constraints', Array.isArray(spec) ? spec.length : spec.shape[0]);
  return readMatrix(spec, variables, place, hints);
}

export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, i) => `${prefix}${i + 1}`);
}

function readEqualities(
  spec: NonNullable<AgentSpec['equalities']>,
  variables: readonly string[],
  place: SourceLocation,
): Constraints {
  const { matrix: A, rows } = readConstraintMatrix(spec.A, variables, place.at('A'), { sides: [spec.b] });
  const { values: b, live } = readLiveVector(spec.b, rows, place.at('b'));
  return { A, lower: b, upper: b.slice(), live, names: numbered('equality ', A.rows) };
}

function readInequalities(
  written: NonNullable<AgentSpec['inequalities']>,
  variables: readonly string[],
  place: SourceLocation,
): Constraints {
  const [b, least, most] = [written.b, written.lower, written.upper].map((side) => spelledOut(side, place));
  const spec = { ...written, b, lower: least, upper: most };
  const twoSided = spec.lower !== undefined || spec.upper !== undefined;
  if (twoSided === (spec.b !== undefined)) {
    const fault = twoSided ? 'cannot stand beside "lower" or "upper"' : 'is missing';
    throw place.at('b').error(fault, 'Give either "b" for A x <= b, or "lower" and "upper" for lower <= A x <= upper.');
  }
  const hints = { sides: [spec.b, spec.lower, spec.upper] };
  const { matrix: A, rows } = readConstraintMatrix(spec.A, variables, place.at('A'), hints);
  const names = numbered('inequality ', A.rows);
  const upperKey = twoSided ? 'upper' : 'b';
  const [lower, upper] = (['lower', upperKey] as const).map((key) => atDeclaredValues(spec[key], place.at(key)));
  const sides = readBounds({ lower, upper }, rows, (i) => rows.names[0]?.[i] ?? names[i], place, upperKey);
  function inputOf(row: number): string | undefined {
    const [below, above] = [inputAt(spec.lower, row), inputAt(spec[upperKey], row)];
    if (below === above || sides.lower[row] === -Infinity || sides.upper[row] === Infinity) return below ?? above;
    const key = below ? 'lower' : upperKey;
    const fault = 'an input cannot move one bound of a row while the other stays';
    throw place.at(key).entry(spec[key], row).error(fault, 'Write the row twice, with null for one bound in each.');
  }
  return { A, ...sides, live: liveEntries(A.rows, inputOf, place), names };
}

function stacked(blocks: readonly Constraints[], size: number, parameterCount: number): Constraints {
  const names = blocks.flatMap((block) => block.names);
  const [lower, upper] = [new Float64Array(names.length), new Float64Array(names.length)];
  const [A, live] = [new SparseBuilder(), new SparseBuilder()];
  const liveA: LiveEntry[] = [];
  let row = 0;
  for (const block of blocks) {
    A.addBlock(row, 0, block.A);
    if (block.live) live.addBlock(row, 0, block.live);
    for (const entry of block.liveA ?? []) liveA.push({ ...entry, row: row + entry.row });
    lower.set(block.lower, row);
    upper.set(block.upper, row);
    row += block.A.rows;
  }
  return {
    A: A.build(row, size),
    lower,
    upper,
    live: builtLive(live, row, parameterCount),
    ...(liveA.length > 0 && { liveA }),
    names,
  };
}
