import { SUPPLY_VOLTS } from '../parts/terminals.js';
import { inverts, pruneCells, sourcesOf, type Cells } from './cells.js';
import { perVolt, type ScaledCells } from './voltage-scales.js';

/**
 * Takes out the rectifiers that would stay off even with every source at a rail, such as that of a far bound. They
 * would only add their offsets. `levelled` is `shaped` with more cells at its end. Undefined if there are none.
 */
export function withoutUnreachable(mapped: Cells, scaled: ScaledCells): Cells | undefined {
  const isUnreachable = mapped.cells.map(({ kind, inputs }, index) => {
    if (kind !== 'rectifier') return false;
    return perVolt(scaled, index).reduce((most, [, gain]) => most + gain * SUPPLY_VOLTS, inputs[0].offset) < 0;
  });
  if (!isUnreachable.includes(true)) return undefined;
  const cells = mapped.cells.map((cell) => {
    // A cell that reads a voltage needs one, even if it is always 0.
    if (!inverts(cell) && cell.kind !== 'power') return cell;
    if (!sourcesOf(cell).some((source) => isUnreachable[source])) return cell;
    const [{ terms, offset }] = cell.inputs;
    return { ...cell, inputs: [{ terms: new Map([...terms].filter(([source]) => !isUnreachable[source])), offset }] };
  });
  return pruneCells({ cells, outputs: mapped.outputs });
}
