import { surveyProblem } from '../../src/optimum/index.js';
import { sensitivityWarnings } from '../../src/optimum/sensitivity.js';
import { loadModel } from '../support/on-node.js';

const TOLERANCE = 0.01;

export const surveyed = async (source) =>
  surveyProblem(await loadModel(source), { isStated: false, tolerance: TOLERANCE });

export async function warningsOf(source) {
  const problem = await surveyed(source);
  return sensitivityWarnings(problem, problem.standard.model.inputs?.map(({ value }) => value) ?? [], TOLERANCE);
}
