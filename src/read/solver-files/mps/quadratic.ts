import { forEachEntry, SparseBuilder } from '../../../base/linalg/sparse.js';
import { quoted } from '../../../base/text.js';
import { TextError } from '../../document.js';
import type { Draft, Product } from '../draft.js';
import { findRepeat, keyOf, type Entry } from './entries.js';

/** Relative: what is left when the two triangles were computed separately. */
const SYMMETRY_TOLERANCE = 1e-9;

export interface QuadraticSection {
  readonly section: string;
  readonly entries: Entry[];
}

export function addToObjective(draft: Draft, quadratic: QuadraticSection): void {
  for (const { row, column, value } of symmetricEntries(draft, quadratic)) draft.addSymmetric(row, column, value);
}

/** A row gains x'Qx from QCMATRIX, and x'Qx / 2 from QSECTION. */
export function productsOf(draft: Draft, quadratic: QuadraticSection): Product[] {
  const factor = quadratic.section === 'QCMATRIX' ? 1 : 0.5;
  return symmetricEntries(draft, quadratic).map(({ row: first, column: second, value, offset }) => {
    return { first, second, value: (first === second ? 1 : 2) * factor * value, offset };
  });
}

/**
 * What each entry adds to Q, in its place and in the mirrored one. QUADOBJ holds one triangle of Q, and QMATRIX and
 * QCMATRIX both. Solvers differ on QSECTION, so its entries decide.
 */
function symmetricEntries(draft: Draft, { section, entries }: QuadraticSection): Entry[] {
  const fault = ({ row, column, offset }: Entry, message: string): TextError => {
    const [first, second] = [row, column].map((j) => quoted(draft.variables[j].name));
    return new TextError(offset, `the entry for ${first} and ${second} ${message}`);
  };
  const repeat = findRepeat(entries);
  if (repeat) throw fault(repeat, 'appears twice. Keep one of them.');

  const mirrored = findRepeat(entries, (i, j) => keyOf(Math.min(i, j), Math.max(i, j)));
  const isFull = section.endsWith('MATRIX') || (mirrored !== undefined && section !== 'QUADOBJ');
  const lopsided = isFull || mirrored ? findUnmatched(entries, draft.variables.length) : undefined;
  if (isFull && lopsided) {
    const fix = section === 'QCMATRIX' ? "each with half of the product's coefficient" : 'or just one under QUADOBJ';
    throw fault(lopsided, `has no equal in the other triangle. Write both triangles, ${fix}.`);
  }
  if (mirrored && !isFull) {
    // Equal triangles are plainly the whole of Q, which adding them would double off its diagonal.
    if (!lopsided) {
      throw fault(mirrored, 'is in both triangles, but QUADOBJ holds one. Remove it, or name the section QMATRIX.');
    }
    const names = [mirrored.row, mirrored.column].map((j) => draft.variables[j].name);
    draft.warn(mirrored.offset, { code: 'triangles-added', names });
  }
  return entries.map((entry) => (isFull && entry.row !== entry.column ? { ...entry, value: entry.value / 2 } : entry));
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
