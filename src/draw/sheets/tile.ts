import { NET } from '../../parts/terminals.js';
import type { Point } from '../symbols.js';
import { GROUND, TEXT_SIZE, textWidth, type Lead, type Shape, type Text } from './shapes.js';

/** What one symbol stands for. Only the terminals that have a net get a lead. */
export interface Device {
  readonly nets: Readonly<Record<string, string>>;
  readonly numbers?: Readonly<Record<string, number>>;
  readonly designator?: string;
  readonly values?: readonly string[];
}

export interface Pin {
  readonly terminal: string;
  readonly net: string;
  readonly lead: Lead;
  readonly number?: Text;
}

export interface Placed {
  readonly shape: Shape;
  readonly centre: Point;
  readonly isMirrored: boolean;
  readonly pins: readonly Pin[];
  readonly texts: readonly Text[];
}

export interface Wire {
  readonly net: string;
  readonly points: readonly Point[];
}

/** Where a net enters a tile from the left, or leaves it to the right. */
export interface Port {
  readonly net: string;
  readonly at: Point;
  readonly side: 'in' | 'out';
  /** Whether nothing lies between it and the tile's edge, so that a wire can take its label's place. */
  readonly isClear: boolean;
}

/** The tiles under one heading. */
export interface Section {
  readonly title: string;
  readonly tiles: readonly Tile[];
}

export const FLAG = { halfHeight: 7, tip: 7, padding: 6, sheetNumber: 30 };

export function flagWidth(net: string): number {
  return FLAG.tip + FLAG.padding + textWidth(net, 'net');
}

function captionOf({ caption, height }: Shape, { designator, values = [] }: Device): Text[] {
  const lines = values.map((text) => ({ text, role: 'value' as Text['role'] }));
  if (designator) lines.unshift({ text: designator, role: 'designator' });
  let x = -textWidth(lines.map(({ text }) => text).join(' '), 'value') / 2;
  return lines.map((line, k) => {
    const at: Point = caption ? [caption[0], caption[1] + 11 * k] : [x, -height / 2 - 4];
    x += textWidth(`${line.text} `, 'value');
    return { ...line, at, anchor: 'start' };
  });
}

/** Over a level lead, unless the caption is there, and beside an upright one. */
function pinNumber(number: number, [end, root]: Lead, isUnder: boolean): Text {
  const [x, y] = [(end[0] + root[0]) / 2, (end[1] + root[1]) / 2];
  const look = { text: String(number), role: 'number' } as const;
  if (end[0] === root[0]) return { ...look, at: [x + 3, y + 3], anchor: 'start' };
  return { ...look, at: [x, y + (isUnder ? 9 : -3)], anchor: 'middle' };
}

/** A few symbols with their wires, in coordinates of their own. */
export class Tile {
  readonly symbols: Placed[] = [];
  readonly wires: Wire[] = [];
  readonly ports: Port[] = [];
  readonly texts: Text[] = [];
  readonly bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  /** An integrator's tile is where a loop is cut, to be drawn from left to right. */
  holdsState = false;
  /** The rest of a wide sum, which is to stand near it. */
  sequels: readonly Tile[] = [];

  /** Returns the ends of the leads. */
  place(shape: Shape, device: Device, x: number, y: number, isMirrored = false): Record<string, Point> {
    const moved = ([dx, dy]: Point): Point => [x + (isMirrored ? -dx : dx), y + dy];
    const pins = Object.entries(device.nets).map(([terminal, net]): Pin => {
      const lead: Lead = [moved(shape.leads[terminal][0]), moved(shape.leads[terminal][1])];
      const number = device.numbers?.[terminal];
      this.cover(...lead[0], 0, 0);
      return { terminal, net, lead, number: number === undefined ? number : pinNumber(number, lead, !shape.caption) };
    });
    const texts = [...captionOf(shape, device), ...(shape.legends ?? [])].map((text): Text =>
      this.covered({ ...text, at: [x + text.at[0], y + text.at[1]] }),
    );
    this.cover(x - shape.width / 2, y - shape.height / 2, shape.width, shape.height);
    this.symbols.push({ shape, centre: [x, y], isMirrored, pins, texts });
    return Object.fromEntries(pins.map(({ terminal, lead }) => [terminal, lead[0]]));
  }

  /** Between points that are not in line, a wire runs across and then up or down. */
  wire(net: string, ...stops: Point[]): void {
    const points = [stops[0]];
    for (const [x, y] of stops) {
      const [lastX, lastY] = points[points.length - 1];
      if (x !== lastX) points.push([x, lastY]);
      if (y !== lastY) points.push([x, y]);
      this.cover(x, y, 0, 0);
    }
    if (points.length > 1) this.wires.push({ net, points });
  }

  /** Ends a wire in a ground symbol, or in its net's label. */
  end(net: string, [x, y]: Point, side: Port['side'], isClear = true): void {
    if (net === NET.ground) return void this.place(GROUND, { nets: { ground: net } }, x, y + 9);
    const width = flagWidth(net) + (side === 'in' && net !== NET.reset ? FLAG.sheetNumber : 0);
    this.cover(side === 'in' ? x - width : x, y - 13, width, 13 + FLAG.halfHeight);
    this.ports.push({ net, at: [x, y], side, isClear });
  }

  /** Ends one of the last symbol's leads, whichever way it points. */
  stub(terminal: string, symbol = this.symbols[this.symbols.length - 1]): void {
    for (const { net, lead } of symbol.pins.filter((pin) => pin.terminal === terminal)) {
      const [[x, y], root] = lead;
      const isGround = net === NET.ground;
      const side = x > root[0] ? 'out' : 'in';
      // A caption over the symbol may be wider than its leads.
      const overhang = symbol.shape.caption
        ? 0
        : symbol.centre[0] - symbol.texts[0].at[0] - Math.abs(x - symbol.centre[0]);
      const level = isGround ? 4 : Math.max(16, Math.ceil(overhang) + 4);
      const upright = isGround ? (y > root[1] ? 0 : 22) : 8;
      const reach = x === root[0] ? upright : level;
      const at: Point = [side === 'in' ? x - reach : x + reach, y + 4 * Math.sign(y - root[1])];
      this.wire(net, [x, y], [x, at[1]], at);
      this.end(net, at, side, y === root[1]);
    }
  }

  /** A symbol on its own, with a label on every pin. */
  static loose(shape: Shape, device: Device): Tile {
    const tile = new Tile();
    tile.place(shape, device, 0, 0);
    for (const terminal of Object.keys(device.nets)) tile.stub(terminal, tile.symbols[0]);
    return tile;
  }

  /** Writes under the label of a net that leaves the tile. */
  remark(net: string, text: string): void {
    const port = this.ports.find((port) => port.side === 'out' && port.net === net);
    if (!port) return;
    this.texts.push(this.covered({ text, at: [port.at[0] + 2, port.at[1] + 18], anchor: 'start', role: 'remark' }));
  }

  private covered(text: Text): Text {
    const [width, size] = [textWidth(text.text, text.role), TEXT_SIZE[text.role]];
    this.cover(text.at[0] - { start: 0, middle: 0.5, end: 1 }[text.anchor] * width, text.at[1] - size, width, size + 3);
    return text;
  }

  private cover(x: number, y: number, width: number, height: number): void {
    const { bounds } = this;
    bounds.left = Math.min(bounds.left, Math.floor(x));
    bounds.top = Math.min(bounds.top, Math.floor(y));
    bounds.right = Math.max(bounds.right, Math.ceil(x + width));
    bounds.bottom = Math.max(bounds.bottom, Math.ceil(y + height));
  }
}
