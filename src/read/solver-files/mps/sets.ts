import type { Draft } from '../draft.js';
import type { Line } from './line.js';

interface LaterSet {
  readonly offset: number;
  readonly slots: number[];
  readonly uses: (() => void)[];
}

/**
 * The named sets of an RHS, RANGES or BOUNDS section. The format means later sets as alternatives, but some writers
 * name every line differently. So a later set is used if it restates nothing.
 */
export class Sets {
  private first = '';
  private current = '';
  private readonly filled = new Set<number>();
  private readonly later = new Map<string, LaterSet>();

  constructor(
    private readonly section: string,
    private readonly draft: Draft,
  ) {}

  /** `slots` number the values that `use` sets. A line with no set name continues the set before it. */
  add(line: Line, set: string, slots: readonly number[], use: () => void): void {
    this.first ||= set;
    this.current = set || this.current;
    if (this.current === this.first) {
      for (const slot of slots) this.filled.add(slot);
      return use();
    }
    const entry = this.later.get(this.current) ?? { offset: line.offsetOf(set), slots: [], uses: [] };
    this.later.set(this.current, entry);
    entry.slots.push(...slots);
    entry.uses.push(use);
  }

  finish(): void {
    const { section, first, filled } = this;
    for (const [set, { offset, slots, uses }] of this.later) {
      const isUsed = !slots.some((slot) => filled.has(slot));
      this.draft.warn(offset, { code: 'later-set', section, set, first, isUsed });
      if (!isUsed) continue;
      for (const slot of slots) filled.add(slot);
      for (const use of uses) use();
    }
  }
}
