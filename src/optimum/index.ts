// What the exact optima say about a problem, before any circuit is made for it.
import type { RunControl } from '../../sim/control.js';
import { rowDot } from '../base/linalg/sparse.js';
import type { Warning } from '../base/warning.js';
import type { Model } from '../model/model.js';
import { conditioned, type Conditioned } from '../reduce/conditioning/index.js';
import { withFloors, type ResidualSpan } from '../reduce/floors.js';
import { atInputs } from '../reduce/input-schedule.js';
import { allLosses, type LossGroup, type StandardForm } from '../reduce/standard-form.js';
import { standardise } from '../reduce/standardise.js';
import { chooseOffsets } from './offsets.js';
import { isSolved } from './samples.js';
import { surveyOf, type Survey } from './survey.js';

export interface SurveyedProblem extends Survey {
  /** With each variable measured from its offset, and each domain given its floor. The solver's has no floors. */
  readonly standard: StandardForm;
  /** The span over which each shifted variable matters. */
  readonly width: Float64Array;
  readonly warnings: readonly Warning[];
}

/** What a survey needs to know of the run. */
export interface Surveying {
  /** With stated dynamics the run begins where it would without offsets, so that its path is the same. */
  readonly isStated: boolean;
  readonly tolerance: number;
  readonly control?: RunControl;
}

function residualSpans(standard: StandardForm, { samples }: Survey): ResidualSpan {
  let points: { groups: LossGroup[]; x: Float64Array }[] | undefined;
  return (group, row) => {
    points ??= samples
      .filter(isSolved)
      .map(({ values, optimum: { x } }) => ({ groups: allLosses(atInputs(standard, values)), x }));
    const residuals = points.map(({ groups, x }) => rowDot(groups[group].A, row, x) - groups[group].b[row]);
    return residuals.length > 0 ? [Math.min(...residuals), Math.max(...residuals)] : undefined;
  };
}

export async function surveyProblem(
  model: Model,
  { isStated, tolerance, control }: Surveying,
): Promise<SurveyedProblem> {
  const floored = ({ standard, warnings }: Conditioned, survey: Survey, width: Float64Array): SurveyedProblem => ({
    ...survey,
    standard: withFloors(standard, residualSpans(standard, survey), tolerance),
    width,
    warnings,
  });
  const prepared = async (standard: StandardForm): Promise<Conditioned> =>
    isStated ? { standard, warnings: [] } : conditioned(standard);
  const plain = standardise(model);
  const first = await prepared(plain);
  const survey = await surveyOf(first.standard, control);
  // Offsets belong to the user's variables, and so follow from the sums in which the user wrote those.
  const { offset, width } = chooseOffsets(plain, survey, isStated, first.looseness);
  if (offset.every((own) => own === 0)) return floored(first, survey, width);
  const start = isStated ? plain.start.subarray(0, plain.userSize) : undefined;
  const shifted = await prepared(standardise(model, { offset, start }));
  return floored(shifted, await surveyOf(shifted.standard, control), width);
}
