import {
  flattened,
  graphic,
  groupOf,
  movedText,
  rightAngled,
  textAt,
  type Box,
  type Glyph,
  type Item,
  type Junction,
  type PlacedSymbol,
  type Point,
  type Text,
  type Wire,
} from '../geometry.js';
import { COLOUR } from '../style.js';
import { countText } from '../text.js';

export type Side = 'left' | 'right' | 'top' | 'bottom';

/** A symbol in its place, with the middle of each side. */
export type Placed = PlacedSymbol & Readonly<Record<Side, Point>>;

/** Where a sign stands from an adder's pin: clear of the arrowhead and of the other pins' signs. */
const SIGN_OFFSET: Record<Side, Point> = { left: [-9, -7], right: [9, -7], top: [11, -3], bottom: [11, 12] };

/** Collects the items of a signal-flow diagram, layer by layer. */
export class Diagram {
  private readonly frames: Item[] = [];
  private readonly wires: Wire[] = [];
  private readonly slashes: Item[] = [];
  private readonly junctions: Junction[] = [];
  private readonly symbols: Placed[] = [];
  private readonly labels: Text[] = [];

  get items(): Item[] {
    return flattened([this.frames, this.wires, this.slashes, this.junctions, this.symbols, this.labels]);
  }

  /** A dashed box, with a stage's number in its corner. */
  frame(box: Box, stage?: number): void {
    const [x, y] = [box.x + 21, box.y + 20];
    const outline = graphic('rect', {
      ...box,
      rx: 6,
      fill: '#f8f9fb',
      stroke: COLOUR.faint,
      'stroke-dasharray': '5 3',
    });
    const badge = stage !== undefined && [
      graphic('circle', { cx: x, cy: y, r: 11, fill: COLOUR.line }),
      textAt(`${stage}`, [x, y + 5], 'badge', 'middle'),
    ];
    this.frames.push(groupOf(badge ? `frame stage-${stage}` : 'frame', [outline, badge]));
  }

  place(glyph: Glyph, x: number, y: number): Placed {
    const [dx, dy] = [glyph.width / 2, glyph.height / 2];
    const placed: Placed = {
      type: 'symbol',
      glyph,
      centre: [x, y],
      isMirrored: false,
      pins: [],
      texts: (glyph.legends ?? []).map((text) => movedText(text, [x, y])),
      left: [x - dx, y],
      right: [x + dx, y],
      top: [x, y - dy],
      bottom: [x, y + dy],
    };
    this.symbols.push(placed);
    return placed;
  }

  /** A wire that ends in an arrowhead. */
  wire(...stops: Point[]): void {
    this.wires.push({ type: 'wire', points: rightAngled(stops), hasArrow: true });
  }

  /** A wire that others continue. */
  trunk(...stops: Point[]): void {
    this.wires.push({ type: 'wire', points: rightAngled(stops) });
  }

  junction(x: number, y: number): Point {
    this.junctions.push({ type: 'junction', at: [x, y] });
    return [x, y];
  }

  /** Marks a horizontal wire as a bus, with its width beside the mark. */
  bus(x: number, y: number, width: number, side: 'top' | 'bottom' = 'bottom'): void {
    const ends = { x1: x - 4, y1: y + 6, x2: x + 4, y2: y - 6 };
    const count = textAt(countText(width), [x, side === 'top' ? y - 10 : y + 19], 'formula', 'middle', 13);
    this.slashes.push(graphic('line', { class: 'bus', ...ends, stroke: COLOUR.line, 'stroke-width': 1.3 }));
    this.labels.push(count);
  }

  label(text: string, at: Point, look: Partial<Pick<Text, 'anchor' | 'size' | 'role'>> = {}): void {
    this.labels.push({ ...textAt(text, at, 'formula', 'middle'), ...look });
  }

  caption({ bottom: [x, y] }: Placed, text: string): void {
    this.label(text, [x, y + 14], { size: 13 });
  }

  /** Signs one of an adder's pins, and returns it. */
  signed(adder: Placed, side: Side, sign: '+' | '−' = '+'): Point {
    const [[x, y], [dx, dy]] = [adder[side], SIGN_OFFSET[side]];
    this.label(sign, [x + dx, y + dy], { size: 15 });
    return adder[side];
  }

  /** Brings a constant, or a signal known by its name, down into a pin. */
  feed(name: string, [x, y]: Point): void {
    this.wire([x, y - 18], [x, y]);
    this.label(name, [x, y - 23]);
  }
}
