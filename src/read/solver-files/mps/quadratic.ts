import { forEachEntry, SparseBuilder } from '../../../base/linalg/sparse.js';
import { quoted } from '../../../base/text.js';
import { TextError } from '../../document.js';
import type { Draft } from '../draft.js';
import { findRepeat, keyOf, type Entry } from './entries.js';

/** Relative: what is left when the two triangles were computed separately. */
const SYMMETRY_TOLERANCE = 1e-9;

/** QUADOBJ holds one triangle of Q and QMATRIX both. Solvers differ on QSECTION, so its entries decide. */
export function addQuadratic(draft: Draft, section: string, entries: readonly Entry[]): void {
  const fault = ({ row, column, offset }: Entry, message: string): TextError => {
    const [first, second] = [row, column].map((j) => quoted(draft.variables[j].name));
    return new TextError(offset, `the entry for ${first} and ${second} ${message}`);
  };
  const repeat = findRepeat(entries);
  if (repeat) throw fault(repeat, 'appears twice. Keep one of them.');

  const mirrored = findRepeat(entries, (i, j) => keyOf(Math.min(i, j), Math.max(i, j)));
  const isFull = section === 'QMATRIX' || (mirrored !== undefined && section !== 'QUADOBJ');
  const lopsided = isFull || mirrored ? findUnmatched(entries, draft.variables.length) : undefined;
  if (isFull && lopsided) {
    throw fault(lopsided, 'has no equal in the other triangle. Write both triangles, or just one under QUADOBJ.');
  }
  if (mirrored && !isFull) {
    // Equal triangles are plainly the whole of Q, which adding them would double off its diagonal.
    if (!lopsided) {
      throw fault(mirrored, 'is in both triangles, but QUADOBJ holds one. Remove it, or name the section QMATRIX.');
    }
    const names = [mirrored.row, mirrored.column].map((j) => draft.variables[j].name);
    draft.warn(mirrored.offset, { code: 'triangles-added', names });
  }
  for (const { row, column, value } of entries) {
    draft.addSymmetric(row, column, isFull && row !== column ? value / 2 : value);
  }
}

function findUnmatched(entries: readonly Entry[], size: number): Entry | undefined {
  // Each entry is stored with its mirror image's negative, less the tolerance: only an excess stays positive.
  const excess = new SparseBuilder();
  for (const { row, column, value } of entries) {
    const slack = SYMMETRY_TOLERANCE * Math.abs(value);
    excess.add(row, column, value - slack);
    excess.add(column, row, -value - slack);
  }
  let keys: number[] | undefined;
  forEachEntry(excess.build(size, size), (i, j, value) => {
    if (value > 0) keys ??= [keyOf(i, j), keyOf(j, i)];
  });
  return entries.findLast(({ row, column }) => keys?.includes(keyOf(row, column)));
}
