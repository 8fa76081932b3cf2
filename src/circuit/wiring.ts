import type { Origin } from '../../sim/blocks/graph.js';
import type { PartSet } from '../parts/index.js';
import { NET, type ElementKind } from '../parts/terminals.js';
import { OHMS, resistorsFor } from '../parts/values.js';
import type { Element } from './board.js';

/** A net with the most volts that it reaches. */
export interface Source {
  readonly net: string;
  readonly peak: number;
}

/** What an op-amp's own feedback and reset networks may take of its current. */
const OWN_AMPS = 2.5e-3;
/** Half the widest step of the E96 series. Anything worse means a value outside the series' range. */
const WORST_MISS = 0.015;
/** The shunt of a T network goes no lower than `OHMS.least`, so this is the most that one can stand for. */
export const MOST_FEED_OHMS = OHMS.most ** 2 / OHMS.least;

/** A weight this small is what rounding left of terms that cancel. */
const ROUNDING_OHMS = 1e15;

/** The elements of a board, and the loads on its nets. */
export class Wiring {
  readonly elements: Element[] = [];
  /** The cells with a weight that was too small to build. */
  readonly dropped = new Set<string>();
  /** The current that all signals deliver when each is at its peak. */
  peakAmps = 0;
  private readonly drivers = new Map<string, { builder: CellBuilder; net: string; spare: number; buffers: number }>();

  constructor(readonly parts: PartSet) {}

  /** Says who drives a net, and how much current it has for others. */
  declare(builder: CellBuilder, net: string, spare = this.parts.opamp.figures.ratedLoad - OWN_AMPS): void {
    this.drivers.set(net, { builder, net, spare, buffers: 0 });
  }

  /** The net from which to draw `amps` of a signal: its own, or a follower's once that is fully loaded. */
  tap(net: string, amps: number): string {
    const driver = this.drivers.get(net);
    if (!driver) throw new RangeError(`nothing drives the net ${net}`);
    if (amps > driver.spare) {
      const part = `buffer${++driver.buffers}`;
      driver.net = `${net}__${part}`;
      driver.spare = this.parts.opamp.figures.ratedLoad;
      new CellBuilder(this, net, driver.builder.origin, driver.builder.name).add('opamp', part, [
        net,
        driver.net,
        driver.net,
      ]);
    }
    driver.spare -= amps;
    this.peakAmps += amps;
    return driver.net;
  }
}

/** Where one cell's elements go. Their ids and inner nets are named after it. */
export class CellBuilder {
  constructor(
    readonly wiring: Wiring,
    readonly name: string,
    readonly origin: Origin,
    private readonly cell = name,
  ) {}

  net(part: string): string {
    return `${this.name}__${part}`;
  }

  add(kind: ElementKind, part: string, nodes: readonly string[], value?: number): void {
    this.wiring.elements.push({ id: `${this.name}/${part}`, kind, nodes, value, cell: this.cell, origin: this.origin });
  }

  resistor(part: string, from: string, to: string, ohms: number): void {
    const [first, second] = resistorsFor(ohms);
    if (!(Math.abs(first + (second ?? 0) - ohms) <= WORST_MISS * ohms)) {
      throw new RangeError(`${this.name} needs ${ohms} ohms, which no two standard resistors make`);
    }
    this.series(part, from, to, first, second);
  }

  series(part: string, from: string, to: string, first: number, second?: number): void {
    const middle = second ? this.net(`${part}_m`) : to;
    this.add('resistor', part, [from, middle], first);
    if (second) this.add('resistor', `${part}/trim`, [middle, to], second);
  }

  /** A conductance from a signal to a net that stays near 0 V. A large resistance is built as a T network. */
  feed(part: string, { net, peak }: Source, to: string, ohms: number): void {
    if (ohms > ROUNDING_OHMS) return;
    if (ohms > MOST_FEED_OHMS) return void this.wiring.dropped.add(this.cell);
    if (ohms <= 1.5 * OHMS.most) return this.resistor(part, this.wiring.tap(net, peak / ohms), to, ohms);
    // The arms are as large as leaves the shunt at a few times the least value, where pairs come close to anything.
    const arm = [1e5, 3.01e5].find((size) => size ** 2 / ohms >= 4 * OHMS.least) ?? OHMS.most;
    const centre = this.net(`${part}_t`);
    this.add('resistor', part, [this.wiring.tap(net, peak / arm), centre], arm);
    this.add('resistor', `${part}/arm`, [centre, to], arm);
    this.resistor(`${part}_shunt`, centre, NET.ground, arm ** 2 / (ohms - 2 * arm));
  }
}
