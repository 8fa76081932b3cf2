// A matrix or vector that a problem gives as the name of a file. Reading the file is left to src/io.
import { InputError } from '../base/errors.js';
import type { Sparse } from '../base/linalg/sparse.js';
import { DataError, type Path } from './location.js';

/** What the problem needs from a file. It settles which cells are headings and what a comma means. */
export interface Wanted {
  /** A vector comes back as one row. Only bounds may be infinite. */
  readonly kind: 'matrix' | 'vector' | 'bounds';
  readonly columns: number;
  readonly rows?: number;
  /** The variables' names, where the problem lists them. */
  readonly names?: readonly string[];
}

export interface MatrixFile {
  /** At least the matrix's rows and columns: a table's headings may be counted too. */
  readonly shape: readonly [number, number];
  read(wanted: Wanted): Sparse;
}

export type OpenMatrixFile = (name: string) => Promise<MatrixFile>;

/** What the schemas make of a file's name. `openFiles` readies it. */
export class FileReference implements MatrixFile {
  private opened?: { file: MatrixFile; path: Path; names: Wanted['names'] };

  constructor(private readonly name: string) {}

  get shape(): MatrixFile['shape'] {
    return this.ready().file.shape;
  }

  async open(open: OpenMatrixFile, path: Path, names: Wanted['names']): Promise<void> {
    this.opened = { file: await open(this.name).catch((error: unknown) => blame(path, error)), path, names };
  }

  read(wanted: Wanted): Sparse {
    const { file, path, names } = this.ready();
    try {
      return file.read({ ...wanted, names });
    } catch (error) {
      return blame(path, error);
    }
  }

  private ready(): NonNullable<FileReference['opened']> {
    if (!this.opened) throw new Error('A matrix file was used before it was opened.');
    return this.opened;
  }
}

function blame(path: Path, error: unknown): never {
  throw error instanceof InputError ? new DataError(path, error.message) : error;
}

/** Opens every file that validated data names, so that the readers need not wait for them. */
export async function openFiles(spec: unknown, open: OpenMatrixFile, path: Path = [], names?: string[]): Promise<void> {
  if (spec instanceof FileReference) return spec.open(open, path, names);
  if (typeof spec !== 'object' || spec === null) return;
  // A list of numbers or of rows may be long, and names no file.
  if (Array.isArray(spec) && (typeof spec[0] !== 'object' || spec[0] === null || Array.isArray(spec[0]))) return;
  const listed = 'variables' in spec && Array.isArray(spec.variables) ? spec.variables : names;
  for (const [key, value] of Array.isArray(spec) ? spec.entries() : Object.entries(spec)) {
    if (typeof value === 'object') await openFiles(value, open, [...path, key], listed);
  }
}
