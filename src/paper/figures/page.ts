import type { Bundled } from '../../base/host.js';
import { pageTemplate } from '../../base/templates.js';
import { OPTIMUM_TOLERANCE } from '../../certify/splitting.js';
import { errorText, numberText } from '../../draw/text.js';
import { minimisedValue } from '../../reduce/objective.js';
import { commonTime, errorAt, type Reproduction } from '../reproduce.js';
import { headingOf, LEAST_ERROR } from './panels.js';

function resolvedText(error: number): string {
  return error < LEAST_ERROR ? `below ${numberText(LEAST_ERROR)}` : errorText(error);
}

/** A page that shows the figures and links the data, which lie beside it. */
export async function drawIndex(results: readonly Reproduction[], bundled: Bundled): Promise<string> {
  const experiments = results.map((result) => {
    const s = commonTime(result);
    return {
      name: result.name,
      heading: headingOf(result),
      description: result.standard.model.description,
      least: numberText(minimisedValue(result.standard, result.optimum), 9),
      s: numberText(s),
      rows: result.runs.map((run) => ({
        label: run.label,
        objective: resolvedText(errorAt(run, 'objective', s)),
        violation: resolvedText(errorAt(run, 'violation', s)),
      })),
    };
  });
  return (await pageTemplate(bundled, 'paper', 'index'))({
    experiments,
    tolerance: numberText(OPTIMUM_TOLERANCE),
  });
}
