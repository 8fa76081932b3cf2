import { forEachInRow, SparseBuilder } from '../base/linalg/sparse.js';
import { builtLive, liveEntriesOfRow } from '../model/live.js';
import type { LiveEntry } from '../model/model.js';
import type { AffineRows } from '../model/term.js';

/** Collects rows from other matrices, with all of theirs that follows the inputs. */
export class RowBuilder {
  readonly A = new SparseBuilder();
  private readonly b: number[] = [];
  private readonly live = new SparseBuilder();
  private readonly liveA: LiveEntry[] = [];
  private parameterCount = 0;

  get count(): number {
    return this.b.length;
  }

  /** Adds a row with no entries, and returns its index. */
  empty(level: number): number {
    return this.b.push(level) - 1;
  }

  /** Adds row i with this level, and returns its index. `places` holds the new index of each column. */
  copy({ A, liveA, live }: Omit<AffineRows, 'b'>, i: number, level: number, places?: Int32Array): number {
    const row = this.empty(level);
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) {
      this.A.add(row, places ? places[A.column[at]] : A.column[at], A.value[at]);
    }
    for (const entry of liveEntriesOfRow(liveA, i)) {
      this.liveA.push({ ...entry, row, column: places ? places[entry.column] : entry.column });
    }
    if (!live) return row;
    this.parameterCount = Math.max(this.parameterCount, live.columns);
    forEachInRow(live, i, (parameter, factor) => this.live.add(row, parameter, factor));
    return row;
  }

  build(columns: number): AffineRows {
    return {
      A: this.A.build(this.count, columns),
      liveA: this.liveA.length > 0 ? this.liveA : undefined,
      b: Float64Array.from(this.b),
      live: builtLive(this.live, this.count, this.parameterCount),
    };
  }
}
