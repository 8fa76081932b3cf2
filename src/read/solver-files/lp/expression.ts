import type { Draft } from '../draft.js';
import { finite } from '../numbers.js';
import { checkNewName } from './names.js';
import type { Scanner } from './scanner.js';

/** Takes an expression's terms as they are read. */
export interface Terms {
  linear(variable: number, coefficient: number): void;
  /** `coefficient` times two variables, from inside square brackets. */
  product(first: number, second: number, coefficient: number, offset: number): void;
  afterBrackets(): void;
}

const TERM_FIX = 'Write terms such as "2 x", joined by + or -.';
const TIMES = /\*/y;
const TIMES_OR_POWER = /[*^]/y;
const OPEN = /\[/y;

/** Reads a sum, which may be empty, and returns its constant part. */
export function readExpression(scanner: Scanner, draft: Draft, terms: Terms): number {
  let constant = 0;
  for (let first = true; ; first = false) {
    const { at } = scanner;
    const sign = scanner.sign();
    if (sign === undefined && !first && !scanner.takesUnsignedTerm()) return constant;
    if (scanner.take(OPEN)) {
      readBrackets(scanner, draft, terms, sign ?? 1);
      continue;
    }
    const coefficient = scanner.coefficient();
    const value = finite((sign ?? 1) * (coefficient ?? 1), at);
    const multiplied = coefficient !== undefined && scanner.take(TIMES) !== undefined;
    if (coefficient !== undefined && scanner.take(OPEN)) {
      if (!multiplied) draft.warn(at, { code: 'factor-before-bracket', factor: coefficient });
      readBrackets(scanner, draft, terms, value);
      continue;
    }
    const variable = readVariable(scanner, draft);
    if (variable !== undefined) terms.linear(variable, value);
    else if (coefficient !== undefined && !multiplied) constant = finite(constant + value, at);
    else if (sign === undefined && !multiplied) return constant;
    else scanner.expected('a term', TERM_FIX);
    if (scanner.sees(TIMES_OR_POWER))
      scanner.expected('+ or -', 'Put quadratic terms in brackets, [ x^2 + 2 x * y ], and in the objective add / 2.');
  }
}

export function readVariable(scanner: Scanner, draft: Draft): number | undefined {
  const { at } = scanner;
  const name = scanner.name();
  if (name === undefined) return undefined;
  draft.countNonzero(at);
  const index = draft.variable(name, at);
  if (draft.variables[index].mentions++ === 0) checkNewName(name, at);
  return index;
}

function readBrackets(scanner: Scanner, draft: Draft, terms: Terms, factor: number): void {
  const fail = (what: string): never => scanner.expected(what, 'Brackets hold terms such as "2 x^2" and "3 x * y".');
  for (let first = true; !scanner.take(/\]/y); first = false) {
    const { at } = scanner;
    const sign = scanner.sign() ?? (first || scanner.takesUnsignedTerm() ? 1 : fail('+, - or ]'));
    const coefficient = scanner.coefficient();
    if (coefficient !== undefined) scanner.take(TIMES);
    const left = readVariable(scanner, draft) ?? fail('a variable');
    const squared = scanner.take(/\^\s*2(\.0*)?(?![\d.])/y);
    if (!squared && !scanner.take(TIMES)) fail('^2 or *');
    const right = squared ? left : (readVariable(scanner, draft) ?? fail('a variable'));
    terms.product(left, right, finite(factor * sign * (coefficient ?? 1), at), at);
  }
  terms.afterBrackets();
}
