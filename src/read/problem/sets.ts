// The sets that a problem file gives under "set".
import * as v from 'valibot';
import { multiplyTransposed, toRows, zeros } from '../../base/linalg/sparse.js';
import { dot, filled, largest, length } from '../../base/linalg/vector.js';
import { affineSet, leastSquaresSet, type AffineSet } from '../../model/sets/affine.js';
import { ballSet } from '../../model/sets/ball.js';
import { boxSet } from '../../model/sets/box.js';
import { halfspaceSet, type Halfspace } from '../../model/sets/halfspace.js';
import type { ConvexSet } from '../../model/sets/index.js';
import { burgSet, entropySet, orthant } from '../../model/sets/nonnegative.js';
import { simplexSet } from '../../model/sets/simplex.js';
import { bounds, byType, finite, keyed, matrix, oneOf, positive, vector, whole } from '../fields.js';
import { LIMITS } from '../limits.js';
import { SourceLocation } from '../location.js';
import { readBounds, readMatrix, readVector, scaled } from './arrays.js';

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

export async function readSet(spec: SetSpec, size: number, place: SourceLocation): Promise<ConvexSet> {
  switch (spec.type) {
    case 'free':
      return boxSet(filled(size, -Infinity), filled(size, Infinity));
    case 'nonnegative':
      return { projection: orthant, entropy: entropySet, burg: burgSet }[spec.mirror ?? 'projection'](size);
    case 'simplex':
      return simplexSet(size);
    case 'box': {
      const { lower, upper } = readBounds(spec, size, 'variable', place);
      return boxSet(lower, upper);
    }
    case 'ball':
      return ballSet(readVector(spec.center ?? 0, size, 'variable', place.at('center')), spec.radius);
    case 'halfspace':
      return readHalfspace(spec, size, place);
    case 'affine':
      return readAffine(spec, size, place);
  }
}

function readHalfspace(spec: SpecOf<'halfspace'>, size: number, place: SourceLocation): Halfspace {
  const a = readVector(spec.a, size, 'variable', place.at('a'));
  if (Number.isFinite(spec.b / length(a))) return halfspaceSet(a, spec.b);
  throw place.at('a').error("is zero, so a'x <= b does not depend on x", 'Give it a nonzero entry, or remove the set.');
}

async function readAffine(spec: SpecOf<'affine'>, size: number, place: SourceLocation): Promise<AffineSet> {
  const A = readMatrix(spec.A, size, place.at('A'));
  const b = readVector(spec.b, A.rows, 'row of A', place.at('b'));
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
  const fault = `no x satisfies A x = b, because row ${misses.indexOf(worst) + 1} cannot hold along with the rest`;
  throw place.at('b').error(fault, 'Correct b, or remove that row.');
}
