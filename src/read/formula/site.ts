// The part of a formula that is being evaluated, and the errors that any part can give.
import { counted } from '../../base/text.js';
import { LIMITS } from '../limits.js';
import type { DataError } from '../location.js';
import type { Scope } from './scope.js';
import type { Source, Span } from './syntax.js';

/** A loop's variable in one pass, and those of the loops around it. */
export interface Pass {
  readonly name: string;
  readonly value: number;
  readonly outer?: Pass;
}

/** Counted from 0, row by row. A vector counts as one column. */
export interface EntryOfArray {
  readonly index: number;
  readonly columns: number;
}

export interface Site {
  readonly scope: Scope;
  readonly source: Source;
  readonly span: Span;
  readonly pass?: Pass;
  readonly entry?: EntryOfArray;
}

export function siteAt({ scope, source, pass }: Site, span: Span, entry?: EntryOfArray): Site {
  return { scope, source, span, pass, entry };
}

/** Such as "k = 3, entry [1,2]". It is empty for a scalar outside all loops. */
export function instanceText({ pass, entry }: Pick<Site, 'pass' | 'entry'>): string {
  const parts: string[] = [];
  for (let own = pass; own; own = own.outer) parts.unshift(`${own.name} = ${own.value}`);
  if (entry) {
    const { index, columns } = entry;
    parts.push(`entry ${columns > 1 ? `[${Math.floor(index / columns) + 1},${(index % columns) + 1}]` : index + 1}`);
  }
  return parts.join(', ');
}

export function refusal(site: Site, fault: string, fix: string): DataError {
  return site.source.error(site.span, fault, fix, instanceText(site));
}

export function unprovable(site: Site, reason: string, fix: string): DataError {
  return refusal(site, `is not provably convex or concave: ${reason}`, fix);
}

export function overflow(site: Site): DataError {
  const fix = 'Use units that bring the numbers nearer to 1.';
  return refusal(site, 'overflows', site.scope.hasInfiniteData ? `${fix} Use infinite data only as bounds.` : fix);
}

/** Counts the terms that multiplying out handles. Call it before the work, where that is known. */
export function spend(site: Site, terms: number): void {
  if ((site.scope.work.terms += terms) <= LIMITS.formulaTerms) return;
  const fault = `takes the formulas over the limit of ${counted(LIMITS.formulaTerms, 'term')} when multiplied out`;
  throw refusal(site, fault, 'Make the problem smaller, or give a long sum that is used often a variable of its own.');
}
