// What the exact optima say about a problem, before any circuit is made for it.
import type { RunControl } from '../../sim/control.js';
import type { Model } from '../model/model.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { standardise } from '../reduce/standardise.js';
import { chooseOffsets } from './offsets.js';
import { surveyOf, type Survey } from './survey.js';

export interface SurveyedProblem extends Survey {
  /** With each variable measured from its offset. */
  readonly standard: StandardForm;
  /** The span over which each shifted variable matters. */
  readonly width: Float64Array;
}

/** With stated dynamics the run begins where it would without offsets, so that its path is the same. */
export async function surveyProblem(model: Model, isStated: boolean, control?: RunControl): Promise<SurveyedProblem> {
  const plain = standardise(model);
  const survey = await surveyOf(plain, control);
  const { offset, width } = chooseOffsets(plain, survey, isStated);
  if (offset.every((own) => own === 0)) return { ...survey, standard: plain, width };
  const standard = standardise(model, {
    offset,
    start: isStated ? plain.start.subarray(0, plain.userSize) : undefined,
  });
  return { ...(await surveyOf(standard, control)), standard, width };
}
