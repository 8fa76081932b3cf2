// Takes the inputs out of an objective, so that what is left is the objective at their declared values.
import { SparseBuilder } from '../../base/linalg/sparse.js';
import { ATOMS } from '../../model/atoms/index.js';
import { builtLive } from '../../model/live.js';
import type { Agent, Live } from '../../model/model.js';
import {
  hasVariables,
  inputsIn,
  isFiniteAffine,
  withoutInputs,
  type Affine,
  type Form,
  type LossPiece,
} from './form.js';
import { overflow } from './functions.js';
import type { Goal } from './quadratic.js';

export interface Separated extends Pick<Agent, 'liveConstant'> {
  /** Only the arguments of its losses still hold inputs. */
  readonly form: Form;
  /** Of the linear term. */
  readonly live?: Live;
}

export function separateInputs(whole: Form, { source, names }: Goal): Separated {
  const inputCount = source.place.inputs.length;
  if (inputCount === 0) return { form: whole };
  const form: Form = { ...withoutInputs(whole), pieces: [] };
  const live = new SparseBuilder();
  const products = whole.pieces.filter((piece) => piece.type === 'product');
  const constantLosses: LossPiece[] = [];

  for (const piece of whole.pieces) {
    if (piece.type === 'product') {
      const { left, right, weight, span } = piece;
      form.pieces.push({ ...piece, left: withoutInputs(left), right: withoutInputs(right) });
      for (const [one, other] of [
        [left, right],
        [right, left],
      ]) {
        for (const [input, factor] of inputsIn(one)) {
          source.place.reserve('nonzeros', other.linear.size);
          for (const [j, value] of withoutInputs(other).linear) {
            if (!Number.isFinite(weight * factor * value)) throw overflow({ source, span });
            live.add(j, input, weight * factor * value);
          }
        }
      }
    } else if (hasVariables(piece.argument)) form.pieces.push(piece);
    else {
      constantLosses.push(piece);
      form.constant += piece.weight * ATOMS[piece.type].value(piece.argument.constant);
      if (!isFiniteAffine(form)) throw overflow({ source, span: piece.span });
    }
  }

  /** The objective at x = 0, less the losses that hold variables. */
  function constantAt(change?: Float64Array): number {
    const at = (affine: Affine): number =>
      inputsIn(affine).reduce((sum, [input, factor]) => sum + factor * (change?.[input] ?? 0), affine.constant);
    let sum = at(whole);
    for (const { weight, left, right } of products) sum += weight * at(left) * at(right);
    for (const { weight, type, argument } of constantLosses) sum += weight * ATOMS[type].value(at(argument));
    return sum;
  }
  return {
    form,
    live: builtLive(live, names.length, inputCount),
    liveConstant: (change) => constantAt(change) - constantAt(),
  };
}
