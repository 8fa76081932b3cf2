import { NET } from '../../parts/terminals.js';
import {
  movedText,
  rightAngled,
  textAt,
  type Lead,
  type Pin,
  type PlacedSymbol,
  type Point,
  type Text,
  type Wire,
} from '../geometry.js';
import { FLAG, flagWidth, textWidth } from '../style.js';
import { GROUND, type Shape } from '../symbols/shapes.js';

/** What one symbol stands for. Only the terminals that have a net get a lead. */
export interface Device {
  readonly nets: Readonly<Record<string, string>>;
  readonly numbers?: Readonly<Record<string, number>>;
  readonly designator?: string;
  readonly values?: readonly string[];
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

function captionOf({ caption, height }: Shape, { designator, values = [] }: Device): Text[] {
  const lines = values.map((text) => ({ text, role: 'value' as Text['role'] }));
  if (designator) lines.unshift({ text: designator, role: 'designator' });
  let x = -textWidth(lines.map(({ text }) => text).join(' '), 'value') / 2;
  return lines.map((line, k) => {
    const at: Point = caption ? [caption[0], caption[1] + 11 * k] : [x, -height / 2 - 4];
    x += textWidth(`${line.text} `, 'value');
    return textAt(line.text, at, line.role);
  });
}

/** Over a level lead, unless the caption is there, and beside an upright one. */
function pinNumber(number: number, [end, root]: Lead, isUnder: boolean): Text {
  const [x, y] = [(end[0] + root[0]) / 2, (end[1] + root[1]) / 2];
  if (end[0] === root[0]) return textAt(`${number}`, [x + 3, y + 3], 'number');
  return textAt(`${number}`, [x, y + (isUnder ? 9 : -3)], 'number', 'middle');
}

/** A few symbols with their wires, in coordinates of their own. */
export class Tile {
  readonly symbols: (PlacedSymbol & { readonly glyph: Shape })[] = [];
  readonly wires: Wire[] = [];
  readonly ports: Port[] = [];
  readonly texts: Text[] = [];
  readonly bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  /** An integrator's tile is where a loop is cut, to be drawn from left to right. */
  holdsState = false;
  /** The rest of a wide sum, which is to stand near it. */
  continuations: readonly Tile[] = [];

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
      this.covered(movedText(text, [x, y])),
    );
    this.cover(x - shape.width / 2, y - shape.height / 2, shape.width, shape.height);
    this.symbols.push({ type: 'symbol', glyph: shape, centre: [x, y], isMirrored, pins, texts });
    return Object.fromEntries(pins.map(({ terminal, lead }) => [terminal, lead[0]]));
  }

  wire(net: string, ...stops: Point[]): void {
    for (const [x, y] of stops) this.cover(x, y, 0, 0);
    const points = rightAngled(stops);
    if (points.length > 1) this.wires.push({ type: 'wire', net, points });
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
      const overhang = symbol.glyph.caption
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
    this.texts.push(this.covered(textAt(text, [port.at[0] + 2, port.at[1] + 18], 'remark')));
  }

  private covered(text: Text): Text {
    const [width, size] = [textWidth(text.text, text.role), text.size];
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
