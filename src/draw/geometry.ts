// A sheet as data. Every view is laid out in these terms, and a renderer needs nothing else.
import type { Attributes } from './svg.js';

export type Point = readonly [x: number, y: number];

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** What a text is for, and its usual size. Only a `formula` is read for italics and scripts, so it is never a user's. */
export const TEXT_SIZE = {
  designator: 10,
  value: 10,
  net: 10,
  remark: 9,
  legend: 9,
  number: 8,
  sign: 20,
  heading: 14,
  badge: 14,
  formula: 16,
};

export interface Text {
  readonly type: 'text';
  readonly text: string;
  /** On the baseline. */
  readonly at: Point;
  readonly role: keyof typeof TEXT_SIZE;
  readonly anchor: 'start' | 'middle' | 'end';
  readonly size: number;
}

/** A symbol's artwork about its centre, as path data. */
export interface Glyph {
  /** Names the symbol in the drawing. */
  readonly kind: string;
  readonly width: number;
  readonly height: number;
  readonly outline: string;
  readonly shaded?: boolean;
  /** Strokes within the outline, fainter ones behind them, and filled areas. */
  readonly mark?: string;
  readonly guides?: string;
  readonly solid?: string;
  readonly legends?: readonly Text[];
}

/** A straight lead, from where a wire meets it to the symbol's body. */
export type Lead = readonly [end: Point, root: Point];

export interface Pin {
  readonly terminal: string;
  readonly net: string;
  readonly lead: Lead;
  readonly number?: Text;
}

/** Its pins and texts are in their places too. */
export interface PlacedSymbol {
  readonly type: 'symbol';
  readonly glyph: Glyph;
  readonly centre: Point;
  readonly isMirrored: boolean;
  readonly pins: readonly Pin[];
  readonly texts: readonly Text[];
}

export interface Wire {
  readonly type: 'wire';
  readonly points: readonly Point[];
  /** Absent from a bus, which carries many. */
  readonly net?: string;
  readonly hasArrow?: boolean;
}

export interface Junction {
  readonly type: 'junction';
  readonly at: Point;
}

export interface NetLabel {
  readonly type: 'netLabel';
  readonly net: string;
  readonly at: Point;
  /** Whether the net enters from the left or leaves to the right. If absent, the name stands over a wire. */
  readonly side?: 'in' | 'out';
  /** The number of the sheet on which the net is driven, if that is another. */
  readonly fromSheet?: number;
}

/** A line or an area that carries no signal. */
export interface Graphic {
  readonly type: 'graphic';
  readonly shape: 'path' | 'line' | 'rect' | 'circle';
  readonly attributes: Attributes;
}

export interface Group {
  readonly type: 'group';
  readonly name: string;
  /** Its items' coordinates start here. */
  readonly origin?: Point;
  readonly items: readonly Item[];
}

export type Item = Text | PlacedSymbol | Wire | Junction | NetLabel | Graphic | Group;

export interface Sheet {
  readonly title: string;
  readonly width: number;
  readonly height: number;
  readonly style: 'diagram' | 'schematic';
  /** From back to front. */
  readonly items: readonly Item[];
}

/** Items as they are handy to write: in lists of lists, with gaps. */
export type Items = Item | false | undefined | readonly Items[];

export function flattened(items: Items): Item[] {
  if (!items) return [];
  return 'type' in items ? [items] : items.flatMap(flattened);
}

export function textAt(
  text: string,
  at: Point,
  role: Text['role'],
  anchor: Text['anchor'] = 'start',
  size = TEXT_SIZE[role],
): Text {
  return { type: 'text', text, at, role, anchor, size };
}

export function movedText(text: Text, [dx, dy]: Point): Text {
  return { ...text, at: [text.at[0] + dx, text.at[1] + dy] };
}

export function graphic(shape: Graphic['shape'], attributes: Attributes): Graphic {
  return { type: 'graphic', shape, attributes };
}

export function groupOf(name: string, items: Items, origin?: Point): Group {
  return { type: 'group', name, origin, items: flattened(items) };
}

/** A wire's corners. Between stops that are not in line, it runs across and then up or down. */
export function rightAngled(stops: readonly Point[]): Point[] {
  const points = [stops[0]];
  for (const [x, y] of stops) {
    const [lastX, lastY] = points[points.length - 1];
    if (x !== lastX) points.push([x, lastY]);
    if (y !== lastY) points.push([x, y]);
  }
  return points;
}

/** The nets that wires and labels carry. */
export function netsOf(items: readonly Item[]): string[] {
  return items.flatMap((item) => (item.type === 'group' ? netsOf(item.items) : ('net' in item && item.net) || []));
}
