// Takes out of an objective what depends on the inputs alone.
import { ATOMS } from '../../model/atoms/index.js';
import type { Agent } from '../../model/model.js';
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
  /** Only its products, and the losses that hold variables, still hold inputs. */
  readonly form: Form;
}

export function separateInputs(whole: Form, { source }: Goal): Separated {
  if (source.place.inputs.length === 0) return { form: whole };
  const form: Form = { ...withoutInputs(whole), pieces: [] };
  const constantLosses: LossPiece[] = [];
  for (const piece of whole.pieces) {
    if (piece.type === 'product' || hasVariables(piece.argument)) form.pieces.push(piece);
    else {
      constantLosses.push(piece);
      form.constant += piece.weight * ATOMS[piece.type].value(piece.argument.constant);
      if (!isFiniteAffine(form)) throw overflow({ source, span: piece.span });
    }
  }

  function liveConstant(change: Float64Array): number {
    const rise = (affine: Affine): number =>
      inputsIn(affine).reduce((sum, [input, factor]) => sum + factor * change[input], 0);
    return constantLosses.reduce((sum, { weight, type, argument }) => {
      const { value } = ATOMS[type];
      return sum + weight * (value(argument.constant + rise(argument)) - value(argument.constant));
    }, rise(whole));
  }
  return { form, liveConstant };
}
