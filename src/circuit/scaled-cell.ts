import type { RangeProof } from '../ranges/proof.js';
import { onlyTerm } from './affine.js';
import type { Wired } from './cell-graph.js';
import type { SignedCells } from './invert.js';

/** Where each signal's peak is put. The rest of the swing is headroom for tolerances and overshoot. */
export const PEAK_VOLTS = 8;

export type Range = readonly [low: number, high: number];

/** Cells with their voltages decided: a cell's value is `scale * polarity` times its volts. */
export interface ScaledCells extends SignedCells {
  readonly scale: readonly number[];
  readonly proof: RangeProof;
  /** The least and the greatest value of each cell, and of its first input. */
  readonly range: readonly Range[];
  readonly inputRange: readonly Range[];
}

/** One of those cells, with all that is decided about it. */
export class ScaledCell<Settings = object> {
  readonly cell: Settings & Wired;
  readonly net: string;
  readonly scale: number;
  readonly polarity: number;
  readonly range: Range;
  readonly inputRange: Range;

  constructor(
    private readonly all: ScaledCells,
    readonly index: number,
  ) {
    this.cell = all.cells[index] as Wired as Settings & Wired;
    this.net = this.cell.name;
    this.scale = all.scale[index];
    this.polarity = all.polarity[index];
    this.range = all.range[index];
    this.inputRange = all.inputRange[index];
  }

  /** The most volts that its output reaches. */
  get peak(): number {
    return Math.max(-this.range[0], this.range[1]) / this.scale;
  }

  /** The cell whose voltage an input reads. */
  source(port: number): ScaledCell {
    return new ScaledCell(this.all, onlyTerm(this.cell.inputs[port])[0]);
  }

  /** For each source of the first input: by how much one of its volts changes that input, in the problem's units. */
  perVolt(): [source: ScaledCell, gain: number][] {
    return [...this.cell.inputs[0].terms].map(([index, weight]) => {
      const source = new ScaledCell(this.all, index);
      return [source, Math.abs(weight) * source.scale];
    });
  }
}
