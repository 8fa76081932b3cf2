import { group } from 'd3';
import type { Board } from '../../../circuit/board.js';
import type { Packing, Pin } from '../../../circuit/pack.js';
import { isPartKind } from '../../../parts/index.js';
import { NET, terminalsOf, type ElementKind } from '../../../parts/terminals.js';
import type { SYMBOLS } from '../../symbols/parts.js';
import type { Device } from '../tile.js';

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

/** In the order of the elements, with a package's spare units after its first. */
export function unitsOf({ elements }: Board, { components }: Packing): Unit[] {
  const byElement = elements.map((): Unit[] => []);
  for (const { kind, bomItem, units } of components) {
    if (kind === 'connector') continue;
    for (const { designator, element, pins } of units) {
      const byTerminal = <Value>(valueOf: (pin: Pin) => Value): Record<string, Value> =>
        Object.fromEntries(terminalsOf(kind).map((terminal, k) => [terminal, valueOf(pins[k])]));
      const device = {
        designator,
        values: [bomItem.value],
        nets: byTerminal(({ net }) => net),
        numbers: isPartKind(kind) ? byTerminal(({ number }) => number) : undefined,
        cell: element === undefined ? SPARE : elements[element].cell,
        element,
      };
      byElement[element ?? units[0].element ?? 0].push(...split(kind, device));
    }
  }
  return byElement.flat();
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
