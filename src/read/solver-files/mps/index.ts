import { TextError } from '../../document.js';
import type { Draft } from '../draft.js';
import { FixedLayout, FreeLayout, type Layout } from './layout.js';
import { readSections } from './sections.js';

/** Nothing in a file says whether it is fixed or free MPS, so both readings are tried and must not disagree. */
export function readMps(text: string): Draft {
  const columns = new FixedLayout();
  const fixed = attempt(text, columns);
  const { firstRelied } = columns;
  if (!(fixed instanceof TextError) && firstRelied === undefined) return fixed;

  const free = attempt(text, new FreeLayout());
  if (fixed instanceof TextError) {
    if (!(free instanceof TextError)) return free;
    // The reading that got further is the one that the author meant.
    throw firstRelied !== undefined && lineStart(text, fixed) > lineStart(text, free) ? fixed : free;
  }
  if (free instanceof TextError || isSame({ ...fixed, remarks: 0 }, { ...free, remarks: 0 })) return fixed;
  if (slipsIn(fixed) !== slipsIn(free)) return slipsIn(fixed) < slipsIn(free) ? fixed : free;
  throw new TextError(
    firstRelied ?? 0,
    'this file is one problem as fixed MPS and another as free MPS. ' +
      'Give every line all its names, with no spaces in them, and separate the fields by single spaces.',
  );
}

function attempt(text: string, layout: Layout): Draft | TextError {
  try {
    return readSections(text, layout);
  } catch (error) {
    if (error instanceof TextError) return error;
    throw error;
  }
}

/** A file read in the wrong layout may still pass, but only with names that it never declared or values that clash. */
function slipsIn({ remarks }: Draft): number {
  const codes = ['row-undeclared', 'column-undeclared', 'value-repeated', 'long-line', 'words-after-bound'] as const;
  return codes.reduce((sum, code) => sum + remarks.count(code), 0);
}

function lineStart(text: string, { offset }: TextError): number {
  return Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1));
}

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, i) => isSame(item, b[i]));
  return isSame(Object.values(a), Object.values(b));
}
