// Changes coordinates where scaling single variables and rows leaves a problem badly conditioned.
import type { Warning } from '../../base/warning.js';
import { displayName, type Label, type StandardForm } from '../standard-form.js';
import { variableVectors } from './metric.js';
import { mixingOf, type Mixing } from './mixing.js';
import { rowVectors, withMixedRows } from './rows.js';
import { withMixedVariables } from './variables.js';

export interface Conditioned {
  /** With the same optima, and the user's variables and multipliers where they were. */
  readonly standard: StandardForm;
  /** For each variable, the mixing's `looseness`. Absent if no variables are mixed. */
  readonly looseness?: Float64Array;
  readonly warnings: readonly Warning[];
}

function namesIn(standard: StandardForm, labels: readonly Label[], { added }: Mixing): string[] {
  const bases = new Set(added.column);
  return labels
    .filter((_, j) => bases.has(j) || added.rowStart[j + 1] > added.rowStart[j])
    .map((label) => displayName(standard, label));
}

/** Rows come first: mixing them adds no integrator, and may leave the variables with nothing to mend. */
export async function conditioned(stated: StandardForm): Promise<Conditioned> {
  const warnings: Warning[] = [];
  function note(subject: 'rows' | 'variables', mixing: Mixing): void {
    const { before, after } = mixing;
    warnings.push({ code: 'mixed', subject, names: namesIn(stated, stated[subject], mixing), before, after });
  }
  let standard = stated;
  const ofRows = await mixingOf(rowVectors(standard));
  if (ofRows) {
    note('rows', ofRows);
    standard = withMixedRows(standard, ofRows);
  }
  const vectors = variableVectors(standard);
  const ofVariables = vectors && (await mixingOf(vectors));
  if (ofVariables) {
    note('variables', ofVariables);
    standard = withMixedVariables(standard, ofVariables);
  }
  return { standard, looseness: ofVariables?.looseness, warnings };
}
