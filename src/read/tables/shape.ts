import { counted } from '../../base/text.js';
import type { Wanted } from '../matrix-file.js';

/** What is wrong with a file of this shape, if anything. */
export function shapeFault(rows: number, columns: number, wanted: Wanted): string | undefined {
  const found = `the file has ${counted(rows, 'row')} of ${counted(columns, 'number')}`;
  if (wanted.kind !== 'matrix') {
    const fits = Math.min(rows, columns) === 1 && rows * columns === (wanted.columns ?? rows * columns);
    return fits ? undefined : `${found} but needs one row or one column of ${wanted.columns}`;
  }
  if (columns === (wanted.columns ?? columns) && rows === (wanted.rows ?? rows)) return undefined;
  return `${found} but needs ${wanted.rows === undefined ? 'rows' : counted(wanted.rows, 'row')} of ${wanted.columns}`;
}
