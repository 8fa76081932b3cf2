// The terms that a problem file lists under "objective".
import * as v from 'valibot';
import { identity } from '../../base/linalg/sparse.js';
import { filled } from '../../base/linalg/vector.js';
import { ATOMS } from '../../model/atoms/index.js';
import type { LossTerm, Term } from '../../model/term.js';
import { byType, finite, keyed, liveVector, matrix, positive, type LiveVectorSpec } from '../fields.js';
import { SourceLocation } from '../location.js';
import { listedRows } from '../row-names.js';
import { perVariable, readMatrix, scaled, scaledMatrix } from './arrays.js';
import { readLiveVector } from './live.js';
import { readQuadratic } from './quadratic.js';

export interface TermContext {
  readonly names: readonly string[];
  /** The term's weight in the sum that is minimised: the negative of the file's when maximising. */
  readonly weight: number;
  readonly place: SourceLocation;
}

const WEIGHT = { weight: v.optional(finite) };
const RESIDUAL = { A: v.optional(matrix), b: v.optional(liveVector), ...WEIGHT };
const THRESHOLD = { delta: v.optional(positive) };

const lossSchemas = Object.values(ATOMS).map(({ type, hasThreshold }) =>
  keyed({ type: v.literal(type), ...((hasThreshold ? THRESHOLD : {}) as typeof THRESHOLD), ...RESIDUAL }),
);

export const termSchema = byType([
  keyed({ type: v.literal('linear'), c: liveVector, ...WEIGHT }),
  keyed({ type: v.literal('quadratic'), P: matrix, ...WEIGHT }),
  ...lossSchemas,
  keyed({ type: v.literal('constant'), value: finite, ...WEIGHT }),
]);

export type TermSpec = v.InferOutput<typeof termSchema>;

/** A term, or the value of a constant. */
export async function readTerm(spec: TermSpec, context: TermContext): Promise<Term | number> {
  switch (spec.type) {
    case 'constant':
      return context.weight * spec.value;
    case 'linear':
      return readLinear(spec.c, context);
    case 'quadratic':
      return readQuadratic(spec, context);
    default:
      return readLoss(spec, context);
  }
}

function readLinear(c: LiveVectorSpec, { names, weight, place }: TermContext): Term {
  place.reserve('nonzeros', names.length);
  const { values, live } = readLiveVector(c, perVariable(names), place.at('c'));
  return { kind: 'linear', c: scaled(values, weight, place), live: live && scaledMatrix(live, weight, place) };
}

function readLoss(spec: v.InferOutput<(typeof lossSchemas)[number]>, { names, weight, place }: TermContext): LossTerm {
  if (weight < 0) {
    const fault = `${spec.type} is convex, so it cannot be maximised with a positive weight`;
    throw place.at('weight').error(fault, 'Give it a negative weight, or minimise.');
  }
  if (!spec.A) place.reserve('nonzeros', names.length);
  const { matrix: A, rows } = spec.A
    ? readMatrix(spec.A, names, place.at('A'), { sides: [spec.b] })
    : { matrix: identity(names.length), rows: perVariable(names) };
  const { values: b, live } = readLiveVector(spec.b ?? 0, rows, place.at('b'));
  const describeRow = listedRows(spec.type, A.rows, spec.A ? undefined : names, place);
  const term: LossTerm = {
    kind: 'loss',
    loss: ATOMS[spec.type],
    describeRow,
    A,
    b,
    live,
    weight: filled(A.rows, weight),
  };
  return spec.delta === undefined ? term : withThreshold(term, spec.delta, place.at('delta'));
}

function withThreshold(term: LossTerm, delta: number, place: SourceLocation): LossTerm {
  return {
    ...term,
    A: scaledMatrix(term.A, 1 / delta, place),
    b: scaled(term.b, 1 / delta, place),
    live: term.live && scaledMatrix(term.live, 1 / delta, place),
    weight: scaled(term.weight, delta ** 2, place),
  };
}
