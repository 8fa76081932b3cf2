import { largest } from '../base/linalg/vector.js';
import type { StandardForm } from '../reduce/standard-form.js';
import type { ScaledCells } from './scaled-cell.js';

/** An excess this many times its variable makes 0.1% resistors cost it about 0.6%. */
const MOST_EXCESS = 2;
/** A variable that barely leaves 0 is measured against this share of its unit. */
const LEAST_SIZE = 0.1;

/**
 * The variables whose u goes far past a bound. Read as u less its excess, w would be the small difference of two large
 * signals, and the tolerances of both would be magnified in it.
 */
export function variablesWithLargeWindup({ units }: StandardForm, { cells, outputs, range }: ScaledCells): Set<number> {
  const largeWindup = new Set<number>();
  cells.forEach(({ purpose, origin: { link } }, index) => {
    if (!link || (purpose !== 'over' && purpose !== 'under')) return;
    const size = Math.max(largest(range[outputs[link.index]]), LEAST_SIZE * units.variable[link.index]);
    if (range[index][1] > MOST_EXCESS * size) largeWindup.add(link.index);
  });
  return largeWindup;
}
