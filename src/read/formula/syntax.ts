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
    /** A word stands in quotes, as in norm(X, 'fro'). */
    | { readonly kind: 'name' | 'word'; readonly name: string }
    | { readonly kind: 'negative' | 'transpose'; readonly operand: Node }
    | { readonly kind: 'sum'; readonly operands: readonly Node[] }
    /** `operators[i]` stands between operands i and i + 1. */
    | { readonly kind: 'product' | 'comparison'; readonly operands: readonly Node[]; readonly operators: string[] }
    | { readonly kind: 'power'; readonly base: Node; readonly exponent: Node; readonly isEntrywise: boolean }
    | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Node[] }
    /** An index of ":" is undefined. `whole` is present where the text could also be the name of a scalar. */
    | {
        readonly kind: 'index';
        readonly name: string;
        readonly indices: readonly (Node | undefined)[];
        readonly whole?: string;
      }
    | { readonly kind: 'range'; readonly from: Node; readonly to: Node }
    | { readonly kind: 'stack'; readonly rows: readonly (readonly Node[])[] }
    /** `inner` are the loops in the body that stand in no other there. */
    | {
        readonly kind: 'loop';
        readonly body: Node;
        readonly counters: readonly Counter[];
        readonly inner: readonly NodeOf<'loop'>[];
      }
  );

export type NodeOf<Kind extends Node['kind']> = Node & { readonly kind: Kind };

/** The "k in 1..N" of a loop. */
export interface Counter {
  readonly name: string;
  readonly values: Node;
  /** The names that `values` holds. */
  readonly uses: ReadonlySet<string>;
}

/** A formula as the user wrote it, and where. */
export class Source {
  constructor(
    readonly text: string,
    readonly place: SourceLocation,
  ) {}

  /** An error that opens by quoting a part of the formula. `instance` says which pass of a loop or entry is meant. */
  error({ start, end }: Span, fault: string, fix: string, instance = ''): DataError {
    const part = this.text.slice(start, end);
    const isWhole = part.trim() === this.text.trim();
    const where = `${isWhole ? '' : ` at character ${start + 1}`}${instance && ` (${instance})`}`;
    const within = isWhole ? undefined : { text: this.text, index: start };
    return this.place.error(`${quoted(part.replace(/\s+/g, ' '))}${where} ${fault}`, fix, within);
  }
}
