import { allLosses, type StandardForm } from '../reduce/standard-form.js';

/** The inputs that enter only levels and linear costs: no matrix, no weight and no derived number. */
export function levelInputs(standard: StandardForm): number[] {
  const { inputs = [], derived = [] } = standard.model;
  const groups = allLosses(standard);
  const others = new Set([
    ...[standard, ...groups].flatMap(({ liveA = [] }) => liveA.map(({ parameter }) => parameter)),
    ...groups.flatMap(({ liveWeight }) => [...(liveWeight?.column ?? [])]),
    ...derived
      .flatMap((own) => (own.kind === 'product' ? [own.left, own.right] : [own.argument]))
      .flatMap(({ terms }) => terms.map(([parameter]) => parameter)),
  ]);
  return [...inputs.keys()].filter((input) => !others.has(input));
}

/** Whether some input is not among those. The optimum then bends everywhere, and is not unique where a matrix is singular. */
export function hasLiveCoefficients(standard: StandardForm): boolean {
  return levelInputs(standard).length < (standard.model.inputs ?? []).length;
}
