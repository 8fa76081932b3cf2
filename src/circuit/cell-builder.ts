import type { Origin } from '../../sim/blocks/graph.js';
import { NET, type ElementKind } from '../parts/terminals.js';
import { OHMS, resistorsFor } from '../parts/values.js';
import type { BoardBuilder, Source } from './board-builder.js';
import type { Element } from './board.js';

/** Half the widest step of the E96 series. Anything worse means a value outside the series' range. */
const WORST_MISS = 0.015;
/** The shunt of a T network goes no lower than `OHMS.least`, so this is the most that one can stand for. */
export const MOST_FEED_OHMS = OHMS.most ** 2 / OHMS.least;
/** A weight this small is what rounding left of terms that cancel. */
const ROUNDING_OHMS = 1e15;

/** One cell's elements. Their ids and inner nets are named after it. A `label` tells apart those with the same job. */
export class CellBuilder {
  readonly elements: Element[] = [];

  constructor(
    readonly board: BoardBuilder,
    readonly name: string,
    readonly origin: Origin,
  ) {}

  net(label: string): string {
    return `${this.name}__${label}`;
  }

  add(kind: ElementKind, job: string, nodes: readonly string[], value?: number, label = job): void {
    const { name, origin } = this;
    this.elements.push({ id: `${name}/${label}`, kind, nodes, value, cell: name, job, origin });
  }

  resistor(job: string, from: string, to: string, ohms: number, label = job): void {
    const values = resistorsFor(ohms);
    if (!(Math.abs(values[0] + (values[1] ?? 0) - ohms) <= WORST_MISS * ohms)) {
      throw new RangeError(`${this.name} needs ${ohms} ohms, which no two standard resistors make`);
    }
    this.series(job, from, to, values, label);
  }

  series(job: string, from: string, to: string, [first, second]: readonly number[], label = job): void {
    const middle = second ? this.net(`${label}_m`) : to;
    this.add('resistor', job, [from, middle], first, label);
    if (second) this.add('resistor', job, [middle, to], second, `${label}/trim`);
  }

  /** A conductance from a signal to a net that stays near 0 V. A large resistance is built as a T network. */
  feed(job: string, { net, peak }: Source, to: string, ohms: number, label = job): void {
    if (ohms > ROUNDING_OHMS) return;
    if (ohms > MOST_FEED_OHMS) return void this.board.dropped.add(this.name);
    if (ohms <= 1.5 * OHMS.most) return this.resistor(job, this.board.tap(net, peak / ohms), to, ohms, label);
    // The arms are as large as leaves the shunt at a few times the least value, where pairs come close to anything.
    const arm = [1e5, 3.01e5].find((size) => size ** 2 / ohms >= 4 * OHMS.least) ?? OHMS.most;
    const centre = this.net(`${label}_t`);
    this.add('resistor', job, [this.board.tap(net, peak / arm), centre], arm, label);
    this.add('resistor', job, [centre, to], arm, `${label}/arm`);
    this.resistor(job, centre, NET.ground, arm ** 2 / (ohms - 2 * arm), `${label}_shunt`);
  }

  /** Sends a constant current into a net that stays near 0 V. */
  bias(job: string, to: string, amps: number): void {
    if (amps !== 0) this.feed(job, this.board.reference(amps), to, this.board.referenceVolts / Math.abs(amps));
  }
}
