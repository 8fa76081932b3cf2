import { indefinitePart } from '../../base/linalg/definite.js';
import { repairRounding } from '../../base/linalg/rounded.js';
import { diagonal, forEachEntry, SparseBuilder, transpose, type Sparse } from '../../base/linalg/sparse.js';
import { counted, quoted, someOf } from '../../base/text.js';
import type { Term } from '../../model/term.js';
import type { MatrixSpec } from '../fields.js';
import type { SourceLocation } from '../location.js';
import { readMatrix, scaledMatrix } from './arrays.js';
import type { TermContext } from './terms.js';

/** Relative to the two diagonal entries: what rounding leaves in a product such as A'DA. */
const SYMMETRY_TOLERANCE = 1e-9;

export async function readQuadratic(
  spec: { P: MatrixSpec; weight?: number },
  { names, weight, place }: TermContext,
): Promise<Term> {
  const here = place.at('P');
  const size = names.length;
  const { matrix: written } = readMatrix(spec.P, names, here, { rows: size, isSymmetric: true });
  if (written.rows !== size) {
    throw here.error(`has ${counted(written.rows, 'row')} but needs ${size}`, 'Give it one row for each variable.');
  }
  const symmetric = symmetrised(written, spec.P, names, here);
  const P = scaledMatrix(symmetric, weight, place);
  const rows = await indefinitePart(P);
  if (!rows) return { kind: 'quadratic', P };

  // Only the numbers as written show how they were rounded.
  const repair = await repairRounding(scaledMatrix(symmetric, Math.sign(weight), place));
  if (repair) {
    here.warn({ code: 'rounded-matrix', names: repair.rows.map((row) => names[row]), share: repair.share });
    return { kind: 'quadratic', P: scaledMatrix(repair.P, Math.abs(weight), place) };
  }
  const where = someOf(rows.map((row) => quoted(names[row])));
  const [sign, shape] = [weight > 0 ? 'positive' : 'negative', weight === (spec.weight ?? 1) ? 'convex' : 'concave'];
  throw here.error(
    `is not ${sign} semidefinite in ${where}, so the objective is not ${shape}`,
    'Check the signs; if P is singular and was rounded coarsely, give more digits.',
  );
}

function symmetrised(P: Sparse, spec: MatrixSpec, names: readonly string[], place: SourceLocation): Sparse {
  const mirrored = transpose(P);
  const halfSum = (sign: number): Sparse => {
    const sum = new SparseBuilder();
    sum.addBlock(0, 0, P, 0.5);
    sum.addBlock(0, 0, mirrored, sign / 2);
    return sum.build(P.rows, P.rows);
  };
  const skew = halfSum(-1);
  if (skew.value.length === 0) return P;
  const scale = diagonal(P).map((entry) => Math.sqrt(Math.abs(entry)));
  forEachEntry(skew, (i, j, value) => {
    if (Math.abs(value) <= SYMMETRY_TOLERANCE * scale[i] * scale[j]) return;
    const [one, other] = [quoted(names[i]), quoted(names[j])];
    const fault = `P is not symmetric: row ${one}, column ${other} differs from row ${other}, column ${one}`;
    throw (Array.isArray(spec) ? place.at(i, j) : place).error(fault, 'Write both triangles, with equal entries.');
  });
  return halfSum(1);
}
