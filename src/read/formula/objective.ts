// Sorts an objective into the model's kinds of term, and proves that it is convex.
import { isScalar, shapeText, type Value } from './arrays/value.js';
import { convexQuadratic, type Bend, type Quadratic } from './quadratic.js';
import { addAffine, isFiniteAffine, parameterOf, type Affine } from './scalars/affine.js';
import { merged, partsOf, signText, squareCall, weightRange, withColumns, type ConvexTerm } from './scalars/flatten.js';
import { holdsVariables, isCurved, times, type Piece, type Product } from './scalars/form.js';
import { isLiveProduct, splitsOf, type Split } from './scalars/live-products.js';
import { overflow, refusal, type Site } from './site.js';

/** What is minimised: the formula, or its negative if that has to be concave. */
export interface Objective extends Pick<Quadratic, 'products' | 'P'> {
  /** With a column for each function of several rows. */
  readonly affine: Affine;
  /** Each is an atom. */
  readonly losses: readonly ConvexTerm[];
}

export function checkScalar(value: Value, site: Site): void {
  if (!isScalar(value)) throw refusal(site, `is ${shapeText(value)}, but must be a scalar`, 'Add it up with sum(...).');
}

export async function objectiveOf(written: Value, bend: Bend, site: Site): Promise<Objective> {
  const form = times(written.entry(0), bend === 'convex' ? 1 : -1);
  const { affine, products, calls } = partsOf({ ...form, pieces: form.pieces.filter((piece) => !staysProduct(piece)) });
  const terms = merged(calls);
  const bent = terms.find((term) => weightRange(term)[0] < 0);
  if (bent) {
    const [found, verb] = bend === 'convex' ? ['concave', 'minimised'] : ['convex', 'maximised'];
    const isMixed = weightRange(bent)[1] > 0;
    const fault = `is ${found} ${isMixed ? 'for some inputs' : 'as it enters the formula'}, which must be ${bend} to be ${verb}`;
    const fix = isMixed ? 'Narrow the ranges of the inputs until it keeps its sign.' : 'Check its sign, or remove it.';
    throw refusal(bent.site, fault + signText(bent), fix);
  }

  const { split, quadratic } = await convexSplit(form.pieces.filter(staysProduct), products, bend);
  const squares = quadratic.squares.map((square) => merged([squareCall(square)])[0]);
  const isAtom = ({ of }: ConvexTerm): boolean => typeof of !== 'string';
  const objective = {
    products: quadratic.products,
    P: quadratic.P,
    affine: withColumns({ affine: addAffine(affine, split.affine), terms: terms.filter((term) => !isAtom(term)) }),
    losses: [...squares, ...merged(split.squares.map(squareCall)), ...terms.filter(isAtom)],
  };
  if (!isFiniteAffine(objective.affine)) throw overflow(site);
  for (const loss of objective.losses)
    if (![loss.weight, ...loss.rows].every(isFiniteAffine)) throw overflow(loss.site);
  return objective;
}

/** The model multiplies these out itself. One that needs a derived number only for the objective's constant is left out. */
function staysProduct(piece: Piece): piece is Product {
  if (piece.type !== 'product' || isLiveProduct(piece)) return false;
  const { inputs } = piece.site.scope.parameters;
  const isDerived = ({ linear }: Affine): boolean =>
    [...linear.keys()].some((key) => parameterOf(key) >= inputs.length);
  return holdsVariables(piece) || !(isDerived(piece.left) || isDerived(piece.right));
}

async function convexSplit(
  fixed: readonly Product[],
  live: readonly Product[],
  bend: Bend,
): Promise<{ split: Split; quadratic: Quadratic }> {
  const [curved, straight] =
    live.length > 0 ? [fixed.filter(isCurved), fixed.filter((own) => !isCurved(own))] : [fixed, []];
  let fault: Error | undefined;
  for (const split of splitsOf([...curved, ...live])) {
    const quadratic = await convexQuadratic([...split.fixed, ...straight], bend);
    if (!(quadratic instanceof Error)) return { split, quadratic };
    fault = quadratic;
  }
  throw fault;
}
