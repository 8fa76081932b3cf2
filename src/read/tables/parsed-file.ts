import type { Contents, MatrixFile, Wanted } from '../matrix-file.js';
import type { Remarks } from '../remarks.js';

export interface ParsedContents extends Omit<Contents, 'warnings'> {
  readonly remarks: Remarks;
}

/** A matrix file whose faults and remarks are still offsets into its text. */
export interface ParsedFile extends Pick<MatrixFile, 'shape'> {
  read(wanted: Wanted): ParsedContents;
}
