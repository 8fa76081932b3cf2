import { largest } from '../base/linalg/vector.js';
import type { StandardForm } from '../reduce/standard-form.js';
import type { ScaledCells } from './voltage-scales.js';

/** An excess this many times its variable makes 0.1% resistors cost it about 0.6%. */
const MOST_EXCESS = 2;
/** A variable that barely leaves 0 is measured against this share of its unit. */
const LEAST_SIZE = 0.1;

/**
 * The mirrors whose u goes far past a bound. Read as u less its excess, w would be the small difference of two large
 * signals, and the tolerances of both would be magnified in it.
 */
export function mirrorsWithLargeWindup(standard: StandardForm, { cells, outputs, range }: ScaledCells): Set<string> {
  const excess = new Map<string, number>();
  cells.forEach(({ name, kind }, index) => {
    const [, mirror] = (kind === 'rectifier' && /^(.*)__(over|under)$/.exec(name)) || [];
    if (mirror) excess.set(mirror, Math.max(excess.get(mirror) ?? 0, range[index][1]));
  });
  const largeWindup = new Set<string>();
  outputs.slice(0, standard.variables.length).forEach((x, j) => {
    const mirror = cells[x].name.replace('x_', 'w_');
    const size = Math.max(largest(range[x]), LEAST_SIZE * standard.units.variable[j]);
    if ((excess.get(mirror) ?? 0) > MOST_EXCESS * size) largeWindup.add(mirror);
  });
  return largeWindup;
}
