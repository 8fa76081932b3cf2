import type { Component, Pin } from '../../../circuit/pack.js';
import { NET } from '../../../parts/terminals.js';
import { SUPPLY_PINS, SYMBOLS } from '../../symbols/parts.js';
import { listBox } from '../../symbols/shapes.js';
import { shortName } from '../../text.js';
import { Tile, type Device, type Section } from '../tile.js';
import { branchWidth, drawBranch } from './branches.js';
import { SPARE, type Unit } from './units.js';

function deviceOf({ reference, bomItem }: Component, pins: readonly Pin[], names: readonly string[]): Device {
  return {
    designator: reference,
    values: [bomItem.value],
    nets: Object.fromEntries(pins.map(({ net }, k) => [names[k], net])),
    numbers: Object.fromEntries(pins.map(({ number }, k) => [names[k], number])),
  };
}

function passiveOf(component: Component): Unit {
  const kind = component.kind === 'capacitor' ? 'capacitor' : 'resistor';
  return { ...deviceOf(component, component.pins, ['a', 'b']), numbers: undefined, kind, cell: SPARE };
}

/** A package's supply pins, each with its own capacitor. */
function supplyTile(component: Component, capacitors: ReadonlyMap<Pin | undefined, Component>): Tile[] {
  const pins = component.pins.filter(({ label }) => label in SUPPLY_PINS.leads);
  if (pins.length === 0) return [];
  const tile = new Tile();
  const labels = pins.map(({ label }) => label);
  const legends = SUPPLY_PINS.legends?.filter((_, k) => labels.includes(['positive', 'negative'][k]));
  const ends = tile.place({ ...SUPPLY_PINS, legends }, deviceOf(component, pins, labels), 0, 0);
  tile.stub('ground');
  for (const pin of pins.filter(({ label }) => label !== 'ground')) {
    const { label, net } = pin;
    const y = 54 * Math.sign(ends[label][1]);
    tile.wire(net, ends[label], [0, y], [-16, y]);
    tile.end(net, [-16, y], 'in');
    const capacitor = capacitors.get(pin);
    if (!capacitor) continue;
    const branch = { units: [passiveOf(capacitor)], far: capacitor.pins[1].net };
    const x = branchWidth(branch) + 8;
    drawBranch(tile, branch, net, [0, y], x);
    tile.end(branch.far, [x, y], 'out', false);
  }
  return [tile];
}

function entryTile(component: Component): Tile {
  const { kind, pins } = component;
  if (kind !== 'connector') {
    const unit = passiveOf(component);
    return Tile.loose(SYMBOLS[unit.kind], unit);
  }
  const rows = pins.map(({ number, label, net }): [string, string] => [
    `p${number}`,
    shortName(label || (net === NET.ground ? 'ground' : net), 32),
  ]);
  const names = rows.map(([name]) => name);
  return Tile.loose(listBox('connector', rows, 24, 10), deviceOf(component, pins, names));
}

/** What a board needs around the simulated circuit. */
export function supportSections(components: readonly Component[], spares: Tile[]): Section[] {
  const capacitors = new Map(components.map((component) => [component.decouples, component]));
  const supplies = components.flatMap((part) => (part.units.length > 0 ? supplyTile(part, capacitors) : []));
  const rest = components.filter(({ units, decouples }) => units.length === 0 && !decouples);
  return [
    { title: 'Supplies and decoupling', tiles: supplies },
    { title: 'Spare units', tiles: spares },
    { title: 'Connectors', tiles: rest.map(entryTile) },
  ].filter(({ tiles }) => tiles.length > 0);
}
