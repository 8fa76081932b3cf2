// The sets that a problem file gives under "set".
import * as v from 'valibot';
import { multiplyTransposed, toRows, zeros } from '../../base/linalg/sparse.js';
import { dot, filled, largest, length } from '../../base/linalg/vector.js';
import { quoted } from '../../base/text.js';
import { affineSet, leastSquaresSet, type AffineSet } from '../../model/sets/affine.js';
import { ballSet } from '../../model/sets/ball.js';
import { boxSet } from '../../model/sets/box.js';
import { halfspaceSet, type Halfspace } from '../../model/sets/halfspace.js';
import type { ConvexSet } from '../../model/sets/index.js';
import { burgSet, entropySet, orthant } from '../../model/sets/nonnegative.js';
import { simplexSet } from '../../model/sets/simplex.js';
import { crossedIn, withoutCrossed, type UpperBound } from '../crossed-bounds.js';
import { bounds, byType, finite, keyed, matrix, oneOf, positive, vector, whole } from '../fields.js';
import { LIMITS } from '../limits.js';
import { SourceLocation } from '../location.js';
import { perVariable, readBounds, readMatrix, readVector, scaled } from './arrays.js';

const SIZE = { size: v.optional(whole(1)) };

export const setSchema = byType([
  keyed({ type: v.literal('free'), ...SIZE }),
  keyed({ type: v.literal('nonnegative'), mirror: v.optional(oneOf(['projection', 'entropy', 'burg'])), ...SIZE }),
  keyed({ type: v.literal('simplex'), ...SIZE }),
  keyed({ type: v.literal('box'), lower: bounds, upper: bounds, ...SIZE }),
  keyed({ type: v.literal('ball'), center: v.optional(vector), radius: positive, ...SIZE }),
  keyed({ type: v.literal('halfspace'), a: vector, b: finite, ...SIZE }),
  keyed({ type: v.literal('affine'), A: matrix, b: vector, ...SIZE }),
]);

type SetSpec = v.InferOutput<typeof setSchema>;
type SpecOf<Type> = Extract<SetSpec, { type: Type }>;

const CONSISTENCY_TOLERANCE = 1e-9;

/** A set over these variables, and the upper bounds that a box cannot hold because they cross. */
export async function readSet(
  spec: SetSpec,
  names: readonly string[],
  place: SourceLocation,
): Promise<{ set: ConvexSet; crossed: UpperBound[] }> {
  if (spec.type !== 'box') return { set: await readOtherSet(spec, names, place), crossed: [] };
  const sides = readBounds(spec, perVariable(names), (i) => names[i], place);
  const crossed = crossedIn(sides).map((variable) => ({
    variable,
    name: names[variable],
    upper: sides.upper[variable],
  }));
  return { set: boxSet(sides.lower, withoutCrossed(sides)), crossed };
}

async function readOtherSet(
  spec: Exclude<SetSpec, { type: 'box' }>,
  names: readonly string[],
  place: SourceLocation,
): Promise<ConvexSet> {
  const size = names.length;
  switch (spec.type) {
    case 'free':
      return boxSet(filled(size, -Infinity), filled(size, Infinity));
    case 'nonnegative':
      return { projection: orthant, entropy: entropySet, burg: burgSet }[spec.mirror ?? 'projection'](size);
    case 'simplex':
      return simplexSet(size);
    case 'ball':
      return ballSet(readVector(spec.center ?? 0, perVariable(names), place.at('center')), spec.radius);
    case 'halfspace':
      return readHalfspace(spec, names, place);
    case 'affine':
      return readAffine(spec, names, place);
  }
}

function readHalfspace(spec: SpecOf<'halfspace'>, names: readonly string[], place: SourceLocation): Halfspace {
  const a = readVector(spec.a, perVariable(names), place.at('a'));
  if (Number.isFinite(spec.b / length(a))) return halfspaceSet(a, spec.b);
  throw place.at('a').error("is zero, so a'x <= b does not depend on x", 'Give it a nonzero entry, or remove the set.');
}

async function readAffine(spec: SpecOf<'affine'>, names: readonly string[], place: SourceLocation): Promise<AffineSet> {
  const size = names.length;
  const { matrix: A, rows: perRow } = readMatrix(spec.A, names, place.at('A'), { sides: [spec.b] });
  const b = readVector(spec.b, perRow, place.at('b'));
  if (A.rows * size > LIMITS.affineEntries || A.rows * size * Math.min(A.rows, size) > LIMITS.affineWork) {
    const fault = `a ${A.rows} by ${size} matrix is too large for an affine set, whose projection is dense`;
    throw place.at('A').error(fault, 'State these rows under "equalities" instead.');
  }
  place.at('A').reserve('nonzeros', Math.min(A.rows, size) * size);

  const rows = toRows(A).map((row) => Float64Array.from(row));
  const lengths = rows.map((row) => length(row) || 1);
  const normals = rows.map((row, i) => row.map((entry) => entry / lengths[i]));
  const levels = scaled(
    b.map((entry, i) => entry / lengths[i]),
    1,
    place,
  );
  const set =
    A.value.length > 0 ? await leastSquaresSet(normals, levels) : affineSet(zeros(0, size), new Float64Array());

  const point = multiplyTransposed(set.basis, set.offset);
  const misses = normals.map((normal, i) => Math.abs(dot(normal, point) - levels[i]));
  const worst = largest(misses);
  if (worst <= CONSISTENCY_TOLERANCE * length(point)) return set;
  const row = misses.indexOf(worst);
  const name = perRow.names.length > 0 ? quoted(perRow.names[0][row]) : row + 1;
  const fault = `no x satisfies A x = b, because row ${name} cannot hold along with the rest`;
  throw place.at('b').error(fault, 'Correct b, or remove that row.');
}
