import { group } from 'd3';
import type { Board } from '../../../circuit/board.js';
import type { Component, Packing } from '../../../circuit/pack.js';
import { isPartKind } from '../../../parts/index.js';
import { NET, TERMINALS, type ElementKind } from '../../../parts/terminals.js';
import type { Device } from '../tile.js';
import type { SYMBOLS } from './symbols.js';

/** What one symbol shows: a passive part, one unit of a package, or one transistor of a pair. */
export interface Unit extends Device {
  readonly kind: keyof typeof SYMBOLS;
  readonly cell: string;
  /** Its place among the board's elements; absent if it is spare. */
  readonly element?: number;
}

export const SPARE = '';

function split(kind: ElementKind, device: Device & Pick<Unit, 'cell' | 'element'>): Unit[] {
  if (kind !== 'pair') return [{ ...device, kind }];
  return [1, 2].map((half) => {
    const own = <Value>(all: Readonly<Record<string, Value>> = {}): Record<string, Value> =>
      Object.fromEntries([...'cbe'].map((terminal) => [terminal, all[terminal + half]]));
    const nets = own(device.nets);
    const isSpare = Object.values(nets).every((net) => net === NET.ground);
    return { ...device, kind: 'npn', nets, numbers: own(device.numbers), ...(isSpare && { cell: SPARE }) };
  });
}

/** A designator's package, and the place of its unit there. */
export function parseDesignator(designator: string): [reference: string, unit: number] {
  return /\d$/.test(designator) ? [designator, 0] : [designator.slice(0, -1), designator.slice(-1).charCodeAt(0) - 65];
}

export function unitsOf({ elements, parts }: Board, { designators, components }: Packing): Unit[] {
  const byReference = new Map(components.map((component) => [component.reference, component]));
  const used = new Set(designators);
  return elements.flatMap(({ kind, nodes, cell }, element) => {
    const designator = designators[element];
    const [reference, unit] = parseDesignator(designator);
    const { bomItem, pins } = byReference.get(reference) as Component;
    const all: readonly Readonly<Record<string, number>>[] = isPartKind(kind) ? parts[kind].units : [];
    const netsFrom = (netOf: (terminal: string, k: number) => string): Device['nets'] =>
      Object.fromEntries(TERMINALS[kind].map((terminal, k) => [terminal, netOf(terminal, k)]));
    const values = [bomItem.value];
    const own = split(kind, {
      designator,
      values,
      nets: netsFrom((_, k) => nodes[k]),
      numbers: all[unit],
      cell,
      element,
    });
    if (unit > 0 || all.length < 2) return own;
    const spares = all.flatMap((numbers, k) => {
      const name = reference + String.fromCharCode(65 + k);
      if (used.has(name)) return [];
      const nets = netsFrom((terminal) => pins.find(({ number }) => number === numbers[terminal])?.net ?? NET.ground);
      return split(kind, { designator: name, values, nets, numbers, cell: SPARE });
    });
    return [...own, ...spares];
  });
}

/** The units by net. A layout finds its parts here by how they are connected, and takes each one once. */
export class UnplacedUnits {
  private readonly onNet: Map<string, { unit: Unit }[]>;
  private readonly taken = new Set<Unit>();
  private readonly leaving: ReadonlySet<string>;
  /** How many pins of each net the tile in hand has. */
  private held = new Map<string, number>();

  constructor(units: readonly Unit[], { inputs, outputs }: Board) {
    const pins = units.flatMap((unit) => Object.values(unit.nets).map((net) => ({ net, unit })));
    this.onNet = group(pins, ({ net }) => net);
    this.leaving = new Set([...Object.values(NET), ...[...inputs, ...outputs].map(({ net }) => net)]);
  }

  startTile(): void {
    this.held = new Map();
  }

  has(unit: Unit): boolean {
    return !this.taken.has(unit);
  }

  take(unit: Unit): Unit {
    this.taken.add(unit);
    for (const net of Object.values(unit.nets)) this.held.set(net, (this.held.get(net) ?? 0) + 1);
    return unit;
  }

  /** The units that are still to be drawn. */
  on(net: string): Unit[] {
    if (net === NET.ground) return [];
    return [...new Set(this.onNet.get(net)?.map(({ unit }) => unit))].filter((unit) => this.has(unit));
  }

  pinCount(net: string): number {
    return this.leaving.has(net) ? Infinity : (this.onNet.get(net)?.length ?? 0);
  }

  /** Whether a net goes beyond the tile in hand, and so needs a label. */
  goesOn(net: string): boolean {
    return (this.held.get(net) ?? 0) < this.pinCount(net);
  }
}
