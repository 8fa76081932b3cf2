import { InputError } from '../base/errors.js';
import { counted, quoted } from '../base/text.js';
import type { Input } from '../model/model.js';
import { LIMITS } from './limits.js';

/** The keys and list indices that lead to a value. */
export type Path = readonly (string | number)[];

/** A fault in a problem's data. Whoever holds the text can turn the path into a line and column. */
export class DataError extends InputError {
  constructor(
    readonly path: Path,
    message: string,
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

type Resource = 'variables' | 'constraints' | 'nonzeros';

/** Where a reader is in the data. All places in one problem share its inputs and a tally of its size. */
export class SourceLocation {
  constructor(
    readonly inputs: readonly Input[] = [],
    private readonly path: Path = [],
    private readonly tally: Record<Resource, number> = { variables: 0, constraints: 0, nonzeros: 0 },
  ) {}

  at(...keys: Path): SourceLocation {
    return new SourceLocation(this.inputs, [...this.path, ...keys], this.tally);
  }

  /** The place of one entry of a vector, for which a single number may stand. */
  entry(vector: unknown, index: number): SourceLocation {
    return Array.isArray(vector) ? this.at(index) : this;
  }

  error(fault: string, fix: string): DataError {
    return new DataError(this.path, `${fault}. ${fix}`);
  }

  /** Call this before allocating. */
  reserve(resource: Resource, count: number): void {
    this.tally[resource] += count;
    if (this.tally[resource] <= LIMITS[resource]) return;
    const fault = `this takes the problem over the limit of ${counted(LIMITS[resource], resource, resource)}`;
    throw this.error(fault, 'Make the problem smaller.');
  }
}
