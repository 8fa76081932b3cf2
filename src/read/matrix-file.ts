// A matrix or vector that a problem gives as the name of a file. Reading the file is left to ./tables.
import { InputError } from '../base/errors.js';
import type { Sparse } from '../base/linalg/sparse.js';
import type { Warning } from '../base/warning.js';
import { DataError, type Path, type SourceLocation } from './location.js';

/** What the rows, columns or entries are called. A table may call each in several ways, such as by code and by name. */
export type Names = readonly (readonly string[])[];

/** What the problem needs from a file. It settles which cells are headings and what a comma means. */
export interface Wanted {
  /** A vector comes back as one row. Only bounds, and a matrix of any shape, may be infinite. */
  readonly kind: 'matrix' | 'vector' | 'bounds';
  /** Undefined for a vector of any length, or a matrix of any shape. */
  readonly columns: number | undefined;
  readonly rows?: number;
  /** What the other side of the equation has. It settles doubts, and a file that differs is still read. */
  readonly likelyRows?: number;
  /** Of a matrix's columns, or a vector's entries. */
  readonly names?: Names;
  /** What an earlier table called them, where that matched none of `names`. */
  readonly aliases?: Names;
  /** Whether the rows stand for what the columns do. */
  readonly isSymmetric?: boolean;
  /** Given only for a vector that goes with the rows of a matrix without labels. */
  readonly variables?: readonly string[];
  /** The problem's key for a vector, which may head one column of several. */
  readonly key?: string;
}

export function isAnyShape({ kind, columns }: Wanted): boolean {
  return kind === 'matrix' && columns === undefined;
}

export function mayBeInfinite(wanted: Wanted): boolean {
  return wanted.kind === 'bounds' || isAnyShape(wanted);
}

export interface Contents {
  readonly matrix: Sparse;
  /** The labels of a matrix's rows or a vector's entries, in the order in which they are returned. */
  readonly labels: Names;
  /** The table's own words for `names`, if it has some and they match nothing. */
  readonly aliases?: () => Names | undefined;
  readonly warnings: readonly Warning[];
}

export interface MatrixFile {
  /** At least the matrix's rows and columns: a table's headings may be counted too. */
  readonly shape: readonly [number, number];
  read(wanted: Wanted): Contents;
}

export type OpenMatrixFile = (name: string) => Promise<MatrixFile>;

/** What the schemas make of a file's name. `openFiles` readies it. */
export class FileReference {
  private opened?: { file: MatrixFile; path: Path };

  constructor(private readonly name: string) {}

  get shape(): MatrixFile['shape'] {
    return this.ready().file.shape;
  }

  async open(open: OpenMatrixFile, path: Path): Promise<void> {
    this.opened = { file: await open(this.name).catch((error: unknown) => blame(path, error)), path };
  }

  read(wanted: Wanted, place: SourceLocation): Contents {
    try {
      const names = wanted.names?.[0];
      const aliases = names && place.aliases.get(names)?.();
      const contents = this.contents({ ...wanted, aliases });
      if (names && contents.aliases && !aliases) place.aliases.set(names, contents.aliases);
      for (const warning of contents.warnings) place.fileWarnings.add(warning);
      return contents;
    } catch (error) {
      return blame(this.ready().path, error);
    }
  }

  /** The file as a vector of any length, if it is one. Its faults are reported when it is read in earnest. */
  preview(): Contents | undefined {
    try {
      return this.contents({ kind: 'bounds', columns: undefined });
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private contents(wanted: Wanted): Contents {
    const { file, path } = this.ready();
    return file.read(wanted.kind === 'matrix' ? wanted : { ...wanted, key: String(path.at(-1)) });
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
export async function openFiles(spec: unknown, open: OpenMatrixFile, path: Path = []): Promise<void> {
  if (spec instanceof FileReference) return spec.open(open, path);
  if (typeof spec !== 'object' || spec === null) return;
  // A list of numbers or of rows may be long, and names no file.
  if (Array.isArray(spec) && (typeof spec[0] !== 'object' || spec[0] === null || Array.isArray(spec[0]))) return;
  for (const [key, value] of Array.isArray(spec) ? spec.entries() : Object.entries(spec)) {
    if (typeof value === 'object') await openFiles(value, open, [...path, key]);
  }
}
