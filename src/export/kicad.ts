import { v5 as uuidOf } from 'uuid';
import type { Bundled } from '../base/host.js';
import { templateFolder } from '../base/templates.js';
import { printable } from '../base/text.js';
import type { Board } from '../circuit/board.js';
import type { Component, Packing } from '../circuit/pack.js';
import { NET } from '../parts/terminals.js';

/** Changing this would make KiCad lose the layout of every board that is imported again. */
const UUID_NAMESPACE = '6f1d0c52-a7b9-4e3c-8d25-b0e4917ac368';

/** The board as a netlist for KiCad's PCB editor. */
export async function kicadNetlist(board: Board, { components }: Packing, bundled: Bundled): Promise<string> {
  const nets = new Map<string, object[]>();
  for (const { reference, pins } of components) {
    for (const { number, net, label } of pins) {
      const node = { reference, number, label: label && literal(label) };
      if (!nets.get(net)?.push(node)) nets.set(net, [node]);
    }
  }
  const template = await templateFolder(bundled, 'kicad');
  return template('netlist')({
    source: literal(board.name),
    components: components.map(componentData),
    nets: [...nets].map(([net, nodes], i) => ({ code: i + 1, name: literal(net === NET.ground ? 'GND' : net), nodes })),
  });
}

function componentData({ id, reference, bomItem }: Component): object {
  const { value, footprint, symbol, description, manufacturer, partNumber, tolerance } = bomItem;
  const [library, name] = symbol?.split(':') ?? [];
  const properties = Object.entries({ Manufacturer: manufacturer, MPN: partNumber, Tolerance: tolerance });
  return {
    reference,
    value: literal(value),
    footprint: literal(footprint),
    symbol: symbol ? { library: literal(library), name: literal(name), description: literal(description) } : false,
    properties: properties.filter(([, text]) => text).map(([key, text]) => ({ key, text: literal(text) })),
    uuid: uuidOf(id, UUID_NAMESPACE),
  };
}

/** A quoted string on one line. KiCad would expand `${...}` as a variable. */
function literal(text: string): string {
  return `"${printable(text).replace(/["\\]/g, '\\$&').replaceAll('${', '$ {')}"`;
}
