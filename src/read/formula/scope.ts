import { nearest, quoted, someOf } from '../../base/text.js';
import type { Datum, Input, NamedArray } from '../../model/model.js';
import { numberValue, scalar, sparseValue, type Value } from './arrays/value.js';
import { unit, type Affine } from './scalars/affine.js';
import { affineForm, type Form } from './scalars/form.js';
import { Parameters } from './scalars/parameters.js';
import { SubexpressionTable } from './scalars/subexpressions.js';
import { refusal, type Site } from './site.js';

/** Taking one of these for a new variable would silently change the problem. */
const LOOKS_LIKE_A_NUMBER = /^(?:pi|π|[iI]nf|INF|[iI]nfinity|nan|NaN)$/;

/** Flat names, some of which are the entries of arrays. */
export interface Declared {
  readonly names: readonly string[];
  readonly arrays?: readonly NamedArray[];
  /** Whether they were given as a map of shapes, where a scalar may stand for an array of one. */
  readonly areShaped?: boolean;
}

function valuesByName({ names, arrays = [] }: Declared, affineOf: (index: number) => Affine): Map<string, Value> {
  const forms: Form[] = new Array<Form>(names.length);
  const values = new Map<string, Value>();
  const entries = (at: number) => (index: number) => (forms[at + index] ??= affineForm(affineOf(at + index)));
  let next = 0;
  function scalarsUpTo(end: number): void {
    for (; next < end; next++) values.set(names[next], { rows: 1, columns: 1, entry: entries(next) });
  }
  for (const { name, shape, at } of arrays) {
    const [rows, columns = 1] = shape;
    scalarsUpTo(at);
    values.set(name, { rows, columns, entry: entries(at) });
    next += rows * columns;
  }
  scalarsUpTo(names.length);
  return values;
}

/** Without declared variables, each new name becomes the next variable. */
export class Variables {
  readonly names: string[];
  readonly values: Map<string, Value>;

  constructor(readonly declared: Declared | undefined) {
    this.names = declared?.names.slice() ?? [];
    this.values = valuesByName(declared ?? { names: [] }, unit);
  }

  introduce(name: string): Value {
    const value = scalar(affineForm(unit(this.names.push(name) - 1)));
    this.values.set(name, value);
    return value;
  }
}

/** What all the formulas of a problem share. */
export class Surroundings {
  readonly parameters: Parameters;
  readonly inputs: ReadonlyMap<string, Value>;
  readonly inputArrays: ReadonlySet<string>;
  readonly work = { terms: 0, passes: 0 };

  constructor(inputs: readonly Input[], arrays: readonly NamedArray[]) {
    this.parameters = new Parameters(inputs);
    this.inputs = valuesByName({ names: inputs.map(({ name }) => name), arrays }, (i) => this.parameters.input(i));
    this.inputArrays = new Set(arrays.map(({ name }) => name));
  }
}

/** What must never be negative for a formula to be convex. The constraints and sets have to show it. */
export interface Assumption {
  readonly nonnegative: Affine;
  fault(): Error;
}

/** What the names in one agent's formulas stand for. */
export class Scope {
  readonly parameters: Parameters;
  readonly work: Surroundings['work'];
  readonly subexpressions: SubexpressionTable;
  readonly assumptions: Assumption[] = [];
  hasInfiniteData = false;

  /** Without `variables`, formulas hold only numbers and data. */
  constructor(
    private readonly surroundings: Surroundings,
    private readonly data: (name: string) => Datum | undefined,
    private readonly dataNames: () => string[],
    readonly variables?: Variables,
  ) {
    ({ parameters: this.parameters, work: this.work } = surroundings);
    this.subexpressions = new SubexpressionTable(this.parameters);
  }

  has(name: string): boolean {
    return this.isData(name) || this.surroundings.inputs.has(name) || Boolean(this.variables?.values.has(name));
  }

  isData(name: string): boolean {
    return this.data(name) !== undefined;
  }

  lookUp(name: string, site: Site): Value {
    for (let { pass } = site; pass; pass = pass.outer) if (pass.name === name) return numberValue(pass.value);
    return this.declaredAs(name) ?? this.introduce(name, site);
  }

  /** What `name[...]` takes its entries from. Undefined if `whole`, the text with its index, names a scalar. */
  arrayNamed(name: string, whole: string | undefined, site: Site): Value | undefined {
    const { variables, surroundings } = this;
    if (whole && variables?.values.has(whole)) return undefined;
    const isVariable = variables?.declared?.areShaped && variables.values.has(name);
    if (isVariable || this.isData(name) || surroundings.inputArrays.has(name)) return this.declaredAs(name);
    if (whole && variables && !variables.declared?.areShaped) return undefined;
    const near = this.has(name) ? undefined : nearest(name, this.knownNames());
    const fix = `Declare it as in "variables: { ${name}: 3 }", or under "data" or "inputs".`;
    throw refusal(site, 'has an index, but is not a declared array', near ? `Did you mean ${quoted(near)}?` : fix);
  }

  private declaredAs(name: string): Value | undefined {
    const datum = this.data(name);
    if (!datum) return this.surroundings.inputs.get(name) ?? this.variables?.values.get(name);
    const { value, isFinite } = readied(datum);
    this.hasInfiniteData ||= !isFinite;
    return value;
  }

  private knownNames(): string[] {
    return [...(this.variables?.values.keys() ?? []), ...this.surroundings.inputs.keys(), ...this.dataNames()];
  }

  private introduce(name: string, site: Site): Value {
    const { variables, surroundings } = this;
    if (LOOKS_LIKE_A_NUMBER.test(name)) {
      const fix = 'Write the number in digits, leave out an infinite bound, or list this name under "variables".';
      throw refusal(site, 'is not a known number', fix);
    }
    if (variables && !variables.declared) return variables.introduce(name);
    const known = this.knownNames();
    const near = nearest(name, known);
    const others = known.length > 0 ? `Use one of ${someOf(known.map(quoted))}, or add it.` : 'Add it there.';
    const kinds = [
      variables ? 'variables' : 'data that do not depend on this',
      ...(surroundings.inputs.size > 0 ? ['inputs'] : []),
      ...(variables && this.dataNames().length > 0 ? ['data'] : []),
    ];
    throw refusal(site, `is not among the ${kinds.join(' or ')}`, near ? `Did you mean ${quoted(near)}?` : others);
  }
}

const values = new WeakMap<Datum, { value: Value; isFinite: boolean }>();

function readied(datum: Datum): { value: Value; isFinite: boolean } {
  if (!values.has(datum)) {
    const array = sparseValue(datum.numbers);
    const value = datum.shape.length > 0 ? array : scalar(array.entry(0));
    values.set(datum, { value, isFinite: datum.numbers.value.every(Number.isFinite) });
  }
  return values.get(datum)!;
}
