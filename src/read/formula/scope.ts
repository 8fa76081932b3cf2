import { nearest, quoted, someOf } from '../../base/text.js';
import { inputKey, type Form } from './form.js';
import type { Source, Span } from './syntax.js';

/** Taking one of these for a new variable would silently change the problem. */
const LOOKS_LIKE_A_NUMBER = /^(?:pi|π|[iI]nf|INF|[iI]nfinity|nan|NaN)$/;

/** What the names in a formula stand for. Without declared variables, each new name becomes the next variable. */
export class Scope {
  readonly names: string[];
  private readonly indices: Map<string, number>;

  constructor(private readonly declared: readonly string[] | undefined) {
    this.names = declared?.slice() ?? [];
    this.indices = new Map(this.names.map((name, j) => [name, j]));
  }

  has(name: string): boolean {
    return this.indices.has(name);
  }

  lookUp(name: string, span: Span, source: Source): Form {
    const { inputs } = source.place;
    const input = inputs.findIndex((declared) => declared.name === name);
    if (input >= 0) return { constant: inputs[input].value, linear: new Map([[inputKey(input), 1]]), pieces: [] };
    const index = this.indices.get(name) ?? this.introduce(name, span, source);
    return { constant: 0, linear: new Map([[index, 1]]), pieces: [] };
  }

  private introduce(name: string, span: Span, source: Source): number {
    if (LOOKS_LIKE_A_NUMBER.test(name)) {
      const fix = 'Write the number in digits, leave out an infinite bound, or list this name under "variables".';
      throw source.error(span, 'is not a known number', fix);
    }
    if (this.declared) {
      const inputs = source.place.inputs.map((input) => input.name);
      const near = nearest(name, [...this.names, ...inputs]);
      const fix = near ? `Did you mean ${quoted(near)}?` : `Use one of ${someOf(this.names.map(quoted))}, or add it.`;
      throw source.error(span, `is not among the variables${inputs.length > 0 ? ' or inputs' : ''}`, fix);
    }
    this.indices.set(name, this.names.length);
    return this.names.push(name) - 1;
  }
}
