import { quoted } from '../../base/text.js';
import type { DataError, SourceLocation } from '../location.js';

/** A stretch of a formula's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Sums and products are flat lists, so that a tree is only as deep as its brackets. */
export type Node = Span &
  (
    | { readonly kind: 'number'; readonly value: number }
    | { readonly kind: 'name'; readonly name: string }
    | { readonly kind: 'negative'; readonly operand: Node }
    | { readonly kind: 'sum'; readonly operands: readonly Node[] }
    /** `operators[i]` stands between operands i and i + 1. */
    | { readonly kind: 'product' | 'comparison'; readonly operands: readonly Node[]; readonly operators: string[] }
    | { readonly kind: 'power'; readonly base: Node; readonly exponent: Node }
    | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Node[] }
  );

/** A formula as the user wrote it, and where. */
export class Source {
  constructor(
    readonly text: string,
    readonly place: SourceLocation,
  ) {}

  /** An error that opens by quoting a part of the formula. */
  error({ start, end }: Span, fault: string, fix: string): DataError {
    const part = this.text.slice(start, end);
    const where = part.trim() === this.text.trim() ? '' : ` at character ${start + 1}`;
    return this.place.error(`${quoted(part.replace(/\s+/g, ' '))}${where} ${fault}`, fix);
  }
}
