import { plus } from '../../base/linalg/vector.js';
import { ATOMS, type ListedType } from '../../model/atoms/index.js';
import type { Agent } from '../../model/model.js';
import type { AffineRows, LossTerm, Term } from '../../model/term.js';
import { formulaRows } from '../row-names.js';
import { keyOf, liveSides, stackedRows, times, type Affine, type Form, type LossPiece } from './form.js';
import { overflow } from './functions.js';
import { separateInputs } from './inputs.js';
import { convexQuadratic, type Goal } from './quadratic.js';

export interface Objective extends Pick<Agent, 'liveConstant'> {
  readonly terms: Term[];
  readonly constant: number;
}

/** The terms to minimise: those of the formula, or of its negative if it has to be concave. */
export async function objectiveOf(written: Form, goal: Goal): Promise<Objective> {
  const { source, names, shape } = goal;
  const { form, liveConstant } = separateInputs(times(written, shape === 'convex' ? 1 : -1), goal);
  const losses = merged(form.pieces.filter((piece) => piece.type !== 'product'));
  const bent = losses.find(({ weight }) => weight < 0);
  if (bent) {
    const [found, verb] = shape === 'convex' ? ['concave', 'minimised'] : ['convex', 'maximised'];
    const fault = `is ${found} as it enters the formula, which must be ${shape} to be ${verb}`;
    throw source.error(bent.span, fault, 'Check its sign, or remove it.');
  }

  const { products, P, squares } = await convexQuadratic(
    form.pieces.filter((piece) => piece.type === 'product'),
    goal,
  );
  const terms: Term[] = [];
  if (products.length > 0) {
    const [left, right] = [products.map(({ left }) => left), products.map(({ right }) => right)].map((rows) =>
      affineRows(rows, goal),
    );
    terms.push({ kind: 'products', left, right, weight: Float64Array.from(products, ({ weight }) => weight), P });
  }
  if (form.linear.size > 0) {
    source.place.reserve('nonzeros', names.length);
    terms.push({ kind: 'linear', c: Float64Array.from(names, (_, j) => form.linear.get(j) ?? 0) });
  }
  const curved = squares.concat(losses);
  for (const type of new Set(curved.map((piece) => piece.type))) terms.push(lossTerm(type, curved, goal));
  return { terms, constant: form.constant, liveConstant };
}

/** Repeats of one piece become one, so that 2*abs(x) - abs(x) is seen to be convex. */
function merged(pieces: readonly LossPiece[]): LossPiece[] {
  const distinct = new Map<string, LossPiece>();
  for (const piece of pieces) {
    const key = `${piece.type} ${keyOf(piece.argument)}`;
    const earlier = distinct.get(key) ?? { ...piece, weight: 0 };
    const { span } = piece.weight < 0 ? piece : earlier;
    distinct.set(key, { ...piece, weight: plus(earlier.weight, piece.weight), span });
  }
  return [...distinct.values()].filter(({ weight }) => weight !== 0);
}

function affineRows(rows: readonly Affine[], { source, names }: Goal): AffineRows {
  for (const { linear } of rows) source.place.reserve('nonzeros', linear.size);
  return {
    A: stackedRows(rows, names.length),
    b: Float64Array.from(rows, ({ constant }) => 0 - constant),
    live: liveSides(rows, source.place.inputs.length),
  };
}

function lossTerm(type: ListedType, all: readonly LossPiece[], goal: Goal): LossTerm {
  const pieces = all.filter((piece) => piece.type === type);
  for (const { weight, span } of pieces) if (!Number.isFinite(weight)) throw overflow({ source: goal.source, span });
  const [starts, ends] = (['start', 'end'] as const).map((side) => Int32Array.from(pieces, ({ span }) => span[side]));
  return {
    kind: 'loss',
    loss: ATOMS[type],
    describeRow: formulaRows(goal.source.text, starts, ends, goal.source.place),
    ...affineRows(
      pieces.map(({ argument }) => argument),
      goal,
    ),
    weight: Float64Array.from(pieces, ({ weight }) => weight),
  };
}
