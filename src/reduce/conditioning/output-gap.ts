import { minimisedValue } from '../objective.js';
import type { StandardForm } from '../standard-form.js';

/**
 * What it costs that the user's variables lag behind the mixed coordinates. The squares that pull them along hardly show
 * it: the problem as it was written is far steeper in each of them.
 */
export function outputGap(standard: StandardForm, x: Float64Array): number {
  if (!standard.impliedPoint) return 0;
  return Math.abs(minimisedValue(standard, standard.impliedPoint(x)) - minimisedValue(standard, x));
}
