import { SimulatorError } from '../errors.js';

const DATA_MARKER = /\nBinary:\r?\n/;

/** What a run produced, before anyone has judged whether it is complete. */
export interface RawSamples {
  /** One row for each requested time that the run reached, with one entry for each requested node. */
  readonly rows: Float64Array[];
  /** The last time point and its voltages; absent if there were no points. */
  readonly last?: { readonly time: number; readonly row: Float64Array };
}

/**
 * Reads a binary raw file as it is being written, and keeps only the requested nodes at the requested times,
 * so that memory does not grow with ngspice's steps.
 */
export class RawSampler {
  /** The latest time point read. */
  time = -Infinity;

  private pending = new Uint8Array(0);
  private columns?: number[];
  private pointBytes = 0;
  private readonly rows: Float64Array[] = [];
  private current: Float64Array;
  private previous: Float64Array;

  constructor(
    private readonly nodes: readonly string[],
    private readonly times: readonly number[],
  ) {
    this.current = new Float64Array(nodes.length);
    this.previous = new Float64Array(nodes.length);
  }

  push(chunk: Uint8Array): void {
    const earlier = this.pending;
    this.pending = new Uint8Array(earlier.length + chunk.length);
    this.pending.set(earlier);
    this.pending.set(chunk, earlier.length);
    const columns = (this.columns ??= this.readHeader());
    if (!columns) return;
    const view = new DataView(this.pending.buffer, this.pending.byteOffset);
    let at = 0;
    for (; at + this.pointBytes <= this.pending.length; at += this.pointBytes) this.readPoint(view, at, columns);
    this.pending = this.pending.subarray(at);
  }

  finish(): RawSamples {
    return { rows: this.rows, last: this.time > -Infinity ? { time: this.time, row: this.current } : undefined };
  }

  private readHeader(): number[] | undefined {
    const text = new TextDecoder('latin1').decode(this.pending);
    const marker = DATA_MARKER.exec(text);
    if (!marker) return undefined;
    const listing = text.slice(text.lastIndexOf('\nVariables:', marker.index), marker.index);
    const names = [...listing.matchAll(/^\s+\d+\s+(\S+)/gm)].map((match) => match[1].toLowerCase());
    if (names[0] !== 'time') throw new SimulatorError('ngspice ran an analysis that is not a transient');
    const columnOf = new Map(names.map((name, column) => [name, column]));
    this.pointBytes = 8 * names.length;
    this.pending = this.pending.subarray(marker.index + marker[0].length);
    return this.nodes.map((node) => {
      const column = columnOf.get(`v(${node.toLowerCase()})`);
      if (column === undefined) throw new SimulatorError(`ngspice saved no voltage for node ${node}`);
      return column;
    });
  }

  private readPoint(view: DataView, at: number, columns: readonly number[]): void {
    const before = this.time;
    const [previous, current] = [this.current, this.previous];
    this.previous = previous;
    this.current = current;
    this.time = view.getFloat64(at, true);
    for (let i = 0; i < columns.length; i++) current[i] = view.getFloat64(at + 8 * columns[i], true);
    while (this.rows.length < this.times.length && this.times[this.rows.length] <= this.time) {
      // With `uic` the first point comes just after time 0, and stands for the times before it.
      const back = before === -Infinity ? 0 : (this.time - this.times[this.rows.length]) / (this.time - before);
      this.rows.push(current.map((value, i) => value + back * (previous[i] - value)));
    }
  }
}
