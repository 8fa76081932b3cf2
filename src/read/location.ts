import { InputError } from '../base/errors.js';
import type { Reading } from '../base/reading.js';
import { counted, quoted } from '../base/text.js';
import type { Warning } from '../base/warning.js';
import type { Input, NamedArray } from '../model/model.js';
import { LIMITS } from './limits.js';
import { Remarks } from './remarks.js';

/** The keys and list indices that lead to a value. */
export type Path = readonly (string | number)[];

/** One character of a value that is text. */
export interface Within {
  readonly text: string;
  readonly index: number;
}

/** A fault in a problem's data. Whoever holds the text can turn the path into a line and column. */
export class DataError extends InputError {
  constructor(
    readonly path: Path,
    message: string,
    readonly within?: Within,
  ) {
    super(path.length > 0 ? `${pathText(path)}: ${message}` : message);
  }
}

export function pathText(path: Path): string {
  const steps = path.map((key) => {
    if (typeof key === 'number') return `[${key}]`;
    return /^[A-Za-z_$][\w$]{0,59}$/.test(key) ? `.${key}` : `[${quoted(key)}]`;
  });
  return steps.join('').replace(/^\./, '');
}

/** Whether two keys or keywords differ at most in case and stray spaces. */
export function sameWord(one: string | number, other: string | number | undefined): boolean {
  if (typeof one !== 'string' || typeof other !== 'string') return one === other;
  return one.trim().toLowerCase() === other.trim().toLowerCase();
}

/** The "file:line:column" of a key, or of one character of its text. */
export type PlaceOf = (path: Path, within?: Within) => string;

type Resource = 'variables' | 'constraints' | 'nonzeros';

/** Where a reader is in the data. All places in one problem share its inputs, a tally of its size, and its warnings. */
export class SourceLocation {
  constructor(
    readonly inputs: readonly Input[] = [],
    /** Absent if the data came from no file. */
    readonly placeOf?: PlaceOf,
    readonly inputArrays: readonly NamedArray[] = [],
    readonly path: Path = [],
    private readonly tally: Record<Resource, number> = { variables: 0, constraints: 0, nonzeros: 0 },
    readonly remarks = new Remarks<{ path: Path; reading: Reading }>(),
    /** From the files that the problem names, and so with their places already. */
    readonly fileWarnings = new Set<Warning>(),
    /** For a list of names, what the first table to match none of them has in their place. */
    readonly aliases = new Map<readonly string[], () => readonly (readonly string[])[] | undefined>(),
  ) {}

  at(...keys: Path): SourceLocation {
    return this.changed(this.inputs, this.inputArrays, [...this.path, ...keys]);
  }

  withInputs(inputs: readonly Input[], arrays: readonly NamedArray[]): SourceLocation {
    return this.changed(inputs, arrays, this.path);
  }

  private changed(inputs: readonly Input[], arrays: readonly NamedArray[], path: Path): SourceLocation {
    const { placeOf, tally, remarks, fileWarnings, aliases } = this;
    return new SourceLocation(inputs, placeOf, arrays, path, tally, remarks, fileWarnings, aliases);
  }

  /** The place of one entry of a vector, for which a single number may stand. */
  entry(vector: unknown, index: number): SourceLocation {
    return Array.isArray(vector) ? this.at(index) : this;
  }

  error(fault: string, fix: string, within?: Within): DataError {
    return new DataError(this.path, `${fault}. ${fix}`, within);
  }

  warn(reading: Reading): void {
    this.remarks.add({ path: this.path, reading });
  }

  /** Call this before allocating. */
  reserve(resource: Resource, count: number): void {
    this.tally[resource] += count;
    if (this.tally[resource] <= LIMITS[resource]) return;
    const fault = `this takes the problem over the limit of ${counted(LIMITS[resource], resource, resource)}`;
    throw this.error(fault, 'Make the problem smaller.');
  }
}
