// What the readers have to say about a file that they can read.
import type { Reading } from '../base/reading.js';
import type { Warning } from '../base/warning.js';
import type { Model } from '../model/model.js';

export interface ReadModel extends Model {
  readonly warnings: readonly Warning[];
}

/** A reading at an offset into a file's text. */
export interface Remark {
  readonly offset: number;
  readonly reading: Reading;
}

/** A generated file may have one habit on every line. */
export const MOST_OF_A_KIND = 5;

/** Keeps the first few remarks of each kind, and counts the rest. */
export class Remarks<Entry extends { readonly reading: Reading } = Remark> {
  readonly kept: Entry[] = [];
  private readonly counts = new Map<Reading['code'], number>();

  add(entry: Entry): void {
    const count = this.count(entry.reading.code) + 1;
    this.counts.set(entry.reading.code, count);
    if (count <= MOST_OF_A_KIND) this.kept.push(entry);
  }

  count(code: Reading['code']): number {
    return this.counts.get(code) ?? 0;
  }

  /** The kept remarks with their places. The last of a kind says how many more there were. */
  warnings(placeOf: (entry: Entry) => string): Warning[] {
    return this.kept.map((entry) => {
      const { reading } = entry;
      const isLast = entry === this.kept.findLast((other) => other.reading.code === reading.code);
      const more = isLast ? Math.max(0, this.count(reading.code) - MOST_OF_A_KIND) : 0;
      return { code: 'reading', place: placeOf(entry), reading, more };
    });
  }
}
