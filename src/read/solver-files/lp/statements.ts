import { TextError } from '../../document.js';
import { checkBounds, checkLimit, type Bounded, type Draft, type Product, type Row } from '../draft.js';
import { readExpression, readVariable, type Terms } from './expression.js';
import type { Relation, Scanner } from './scanner.js';

interface Side {
  readonly relation: Relation;
  readonly limit: number;
}

const FLIPPED = { '<=': '>=', '>=': '<=', '=': '=' } as const;
const RELATION_ON_LINE = /[^\n<>=≤≥]*[<>=≤≥]/y;
const NEXT_BOUND = /[-+]?[ \t]*[^\s<>=≤≥]+\s*(?:[<>=≤≥]|free\b)/iy;
const HALF = /\/\s*2(\.0*)?(?![\w.])/y;

export function readObjective(scanner: Scanner, draft: Draft): void {
  if (!scanner.atSectionEnd) scanner.label();
  draft.constant += readExpression(scanner, draft, {
    linear: (variable, coefficient) => (draft.variables[variable].cost += coefficient),
    product(first, second, coefficient, offset) {
      draft.quadraticOffset ??= offset;
      draft.addSymmetric(first, second, first === second ? coefficient : coefficient / 2);
    },
    afterBrackets() {
      if (!scanner.take(HALF)) scanner.expected('"/ 2"', 'Double the terms in the brackets and write [ ... ] / 2.');
    },
  });
  scanner.endStatement();
  if (scanner.atSectionEnd || scanner.atSense) return;
  const isConstraint = scanner.atLabel || scanner.sees(RELATION_ON_LINE);
  scanner.expected(
    '+, - or a section',
    isConstraint ? 'Put "Subject To" before the constraints.' : 'Join the terms by + or -.',
  );
}

/** An unnamed constraint gets the name ''. */
export function readConstraint(scanner: Scanner, draft: Draft): void {
  const offset = scanner.at;
  const row: Row = { name: scanner.label() ?? '', offset, lower: -Infinity, upper: Infinity };
  const index = draft.rows.push(row) - 1;
  checkLimit('constraints', draft.rows.length, offset);
  const name = row.name || `c${index + 1}`;
  const inBrackets: Product[] = [];
  const terms: Terms = {
    linear: (variable, coefficient) => draft.A.add(index, variable, coefficient),
    product: (first, second, value, at) => inBrackets.push({ first, second, value, offset: at }),
    afterBrackets() {
      const factor = scanner.take(HALF) ? 0.5 : 1;
      for (const own of inBrackets.splice(0)) (row.products ??= []).push({ ...own, value: factor * own.value });
    },
  };

  const before = leadingSide(scanner);
  // Writers state a row with no terms as "0 >= -1".
  const lone = before && scanner.attempt(() => lineEndingLimit(scanner));
  const constant = lone ?? readExpression(scanner, draft, terms);
  const after = lone === undefined ? trailingSide(scanner, before) : undefined;
  for (const side of [before, after]) if (side) apply(row, side.relation, side.limit - constant);
  checkBounds(row.name ? row : { ...row, name }, offset);

  scanner.endStatement();
  if (scanner.take(/<?->/y)) {
    draft.refuse('indicator', name, offset);
    scanner.take(/.*/y);
  } else if (!scanner.atLineStart && !scanner.atLabel && !scanner.atSectionEnd) {
    if (!scanner.sees(RELATION_ON_LINE) || scanner.sees(/[<>=≤≥]/y)) {
      scanner.expected('the end of the line', 'Put the variables on the left and one number on the right.');
    }
    draft.warn(scanner.at, { code: 'rows-share-line' });
  }
}

export function readBound(scanner: Scanner, draft: Draft): void {
  const { at } = scanner;
  const before = leadingSide(scanner);
  const index = readVariable(scanner, draft) ?? scanner.expected('a variable', 'Write bounds such as 0 <= x <= 4.');
  const variable = draft.variables[index];
  if (!before && scanner.take(/free(?!\S)/iy)) Object.assign(variable, { lower: -Infinity, upper: Infinity });
  else for (const side of [before, trailingSide(scanner, before)]) if (side) apply(variable, side.relation, side.limit);
  variable.boundOffset = at;
  checkBounds(variable, at);
  scanner.endStatement();
  if (scanner.atLineStart || scanner.atSectionEnd || scanner.sees(NEXT_BOUND)) return;
  scanner.expected(
    'the end of the bound',
    'A bound has one variable and numbers. Put anything else under "Subject To".',
  );
}

/** The "2 <=" of "2 <= x", turned round. */
function leadingSide(scanner: Scanner): Side | undefined {
  return scanner.attempt(() => {
    const limit = scanner.limit();
    if (limit === undefined) return undefined;
    const relation = scanner.relation();
    return relation && { relation: FLIPPED[relation], limit };
  });
}

function trailingSide(scanner: Scanner, before: Side | undefined): Side | undefined {
  const { at } = scanner;
  const relation = scanner.relation();
  if (!relation) return before ? undefined : scanner.expected('<=, >= or =', 'Check for a missing sign or relation.');
  if (before && (relation === '=' || relation !== FLIPPED[before.relation])) {
    throw new TextError(at, 'the two relations must point the same way. Write them as in 1 <= x + y <= 4.');
  }
  return { relation, limit: scanner.limit() ?? scanner.expected('a number', 'Put the variables on the left.') };
}

function lineEndingLimit(scanner: Scanner): number | undefined {
  const limit = scanner.limit();
  return scanner.atLineStart && Number.isFinite(limit) ? limit : undefined;
}

function apply(bounded: Bounded, relation: Relation, limit: number): void {
  if (relation !== '<=') bounded.lower = limit;
  if (relation !== '>=') bounded.upper = limit;
}
