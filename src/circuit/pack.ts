import { isPartKind, type Part, type PartKind } from '../parts/index.js';
import { BULK, capacitor, DECOUPLING, header, resistor, type BomItem } from '../parts/passives.js';
import { NET, TERMINALS } from '../parts/terminals.js';
import type { Board, Element, Port } from './board.js';

export interface Pin {
  readonly number: number;
  readonly net: string;
  /** What the pin is for. On a connector this is the user's own text. */
  readonly label: string;
}

/** One thing to solder. */
export interface Component {
  /** Unique, and unlike `reference` it does not depend on what comes before it. */
  readonly id: string;
  readonly reference: string;
  readonly bomItem: BomItem;
  readonly pins: readonly Pin[];
}

export interface Packing {
  /** One for each of the board's elements, such as R12, or U4B for a unit of a package. */
  readonly designators: readonly string[];
  readonly components: readonly Component[];
}

const KINDS: Record<PartKind, { prefix: string; description: string }> = {
  opamp: { prefix: 'U', description: 'Op-amp' },
  multiplier: { prefix: 'U', description: 'Analog multiplier' },
  diode: { prefix: 'D', description: 'Diode' },
  pair: { prefix: 'Q', description: 'Matched NPN pair' },
  runSwitch: { prefix: 'U', description: 'Analog switch, normally closed' },
  resetSwitch: { prefix: 'U', description: 'Analog switch, normally open' },
  reference: { prefix: 'U', description: 'Voltage reference' },
};

const RAILS = ['positive', 'negative'] as const;
const SIGNALS_PER_HEADER = 19;
/** With nothing plugged into the reset line, the circuit runs. */
const PULL_DOWN_OHMS = 100e3;
const GROUND: Port = { net: NET.ground, label: 'ground' };

/** Puts the elements into packages, and adds what a real board needs around them. */
export function pack(board: Board): Packing {
  const list = new ComponentList();
  const groups = groupIntoPackages(board);
  const designators = new Array<string>(board.elements.length);
  const references = groups.map((members) => {
    const { kind } = board.elements[members[0]];
    if (!isPartKind(kind)) return (designators[members[0]] = list.nextReference(kind === 'resistor' ? 'R' : 'C'));
    const reference = list.nextReference(KINDS[kind].prefix);
    members.forEach((i, unit) => (designators[i] = unitName(reference, board.parts[kind], unit)));
    return reference;
  });

  function fillList(): Component[] {
    const packages: Component[] = [];
    groups.forEach((members, group) => {
      const elements = members.map((i) => board.elements[i]);
      const { id, kind, nodes, value = NaN } = elements[0];
      const reference = references[group];
      const component = isPartKind(kind)
        ? packageOf(reference, board.parts[kind], elements)
        : {
            id: `element ${id}`,
            reference,
            bomItem: (kind === 'resistor' ? resistor : capacitor)(value),
            pins: inOrder(nodes),
          };
      list.components.push(component);
      if (isPartKind(kind)) packages.push(component);
    });
    addSupport(list, packages);
    addHeaders(list, 'inputs', board.inputs);
    addHeaders(list, 'outputs', board.outputs);
    return list.components;
  }
  return {
    designators,
    // A netlist needs only the designators, and a large board has millions of components.
    get components() {
      return list.components.length > 0 ? list.components : fillList();
    },
  };
}

/** How many instances of each `.subckt` the netlist has. */
export function partCounts({ elements, parts }: Board): { part: string; count: number }[] {
  const counts = new Map<string, number>();
  for (const { kind } of elements) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return Object.values(parts)
    .map(({ kind, name }) => ({ part: name, count: counts.get(kind) ?? 0 }))
    .filter(({ count }) => count > 0);
}

class ComponentList {
  readonly components: Component[] = [];
  private readonly counts = new Map<string, number>();

  nextReference(prefix: string): string {
    const count = (this.counts.get(prefix) ?? 0) + 1;
    this.counts.set(prefix, count);
    return `${prefix}${count}`;
  }

  add(prefix: string, id: string, bomItem: BomItem, pins: readonly Pin[]): void {
    this.components.push({ id, reference: this.nextReference(prefix), bomItem, pins });
  }
}

/** The elements' indices, package by package. Each agent fills its own packages, and the leftovers share. */
function groupIntoPackages({ elements, parts }: Board): number[][] {
  const startingAt = new Array<number[] | undefined>(elements.length);
  const fill = (indices: Iterable<number>, keyOf: (element: Element) => string): number[][] => {
    const open = new Map<string, number[]>();
    for (const i of indices) {
      const { kind } = elements[i];
      if (!isPartKind(kind)) {
        startingAt[i] = [i];
        continue;
      }
      const key = keyOf(elements[i]);
      const members = open.get(key) ?? [];
      if (members.push(i) < parts[kind].units.length) {
        open.set(key, members);
      } else {
        open.delete(key);
        startingAt[members[0]] = members;
      }
    }
    return [...open.values()];
  };
  const leftovers = fill(elements.keys(), ({ kind, origin }) => `${kind} ${origin.agent}`);
  for (const members of fill(leftovers.flat(), ({ kind }) => kind)) startingAt[members[0]] = members;
  return startingAt.filter((members) => members !== undefined);
}

function unitName(reference: string, { units }: Part, unit: number): string {
  return units.length > 1 ? reference + String.fromCharCode(65 + unit) : reference;
}

function packageOf(reference: string, part: Part, elements: readonly Element[]): Component {
  const { kind, partNumber, manufacturer, footprint, symbol } = part;
  const { description } = KINDS[kind];
  const bomItem = { value: partNumber, tolerance: '', description, manufacturer, partNumber, footprint, symbol };
  const pins: Pin[] = [];
  part.units.forEach((numbers: Readonly<Record<string, number>>, unit) => {
    // No net of the simulated circuit has a hyphen in its name.
    const spare = `${unitName(reference, part, unit)}-spare`;
    TERMINALS[kind].forEach((label, i) => {
      // A spare unit has its inputs grounded, and a spare op-amp is a follower.
      const tiedOff = label === 'out' || label === 'minus' ? spare : NET.ground;
      pins.push({ number: numbers[label], net: elements[unit]?.nodes[i] ?? tiedOff, label });
    });
  });
  for (const label of [...RAILS, 'ground'] as const) {
    const number = part.supplies[label];
    if (number !== undefined) pins.push({ number, net: NET[label], label });
  }
  pins.sort((a, b) => a.number - b.number);
  return { id: `element ${elements[0].id}`, reference, bomItem, pins };
}

function addSupport(list: ComponentList, packages: readonly Component[]): void {
  for (const { id, pins } of packages) {
    for (const { net, label } of pins.filter((pin) => RAILS.some((rail) => rail === pin.label))) {
      list.add('C', `decoupling ${label} ${id}`, DECOUPLING, inOrder([net, NET.ground]));
    }
  }
  for (const rail of RAILS) list.add('C', `bulk ${rail}`, BULK, inOrder([NET[rail], NET.ground]));
  list.add('R', 'pull-down', resistor(PULL_DOWN_OHMS), inOrder([NET.reset, NET.ground]));
  const [positive, negative] = RAILS.map((rail) => ({ net: NET[rail], label: `${rail} supply` }));
  addHeader(list, 'power', [positive, GROUND, negative]);
  addHeader(list, 'reset', [{ net: NET.reset, label: 'reset' }, GROUND]);
}

function addHeaders(list: ComponentList, job: string, ports: readonly Port[]): void {
  for (let first = 0; first < ports.length; first += SIGNALS_PER_HEADER) {
    addHeader(list, `${job} from ${first}`, [...ports.slice(first, first + SIGNALS_PER_HEADER), GROUND]);
  }
}

function addHeader(list: ComponentList, job: string, ports: readonly Port[]): void {
  const pins = ports.map(({ net, label }, i) => ({ number: i + 1, net, label }));
  list.add('J', `header ${job}`, header(pins.length), pins);
}

function inOrder(nets: readonly string[]): Pin[] {
  return nets.map((net, i) => ({ number: i + 1, net, label: '' }));
}
