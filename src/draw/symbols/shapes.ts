import { TEXT_SIZE, textAt, type Glyph, type Lead, type Point, type Text } from '../geometry.js';
import { textWidth } from '../style.js';

/** A glyph with its leads by terminal. */
export interface Shape extends Glyph {
  readonly leads: Readonly<Record<string, Lead>>;
  /** Where the designator starts, with the value under it. If absent, they share a line above the symbol. */
  readonly caption?: Point;
}

const LEAD = 16;
export const leftLead = (x: number, y = 0): Lead => [
  [x - LEAD, y],
  [x, y],
];
export const rightLead = (x: number, y = 0): Lead => [
  [x + LEAD, y],
  [x, y],
];
export const upLead = (y: number, x = 0): Lead => [
  [x, y - LEAD],
  [x, y],
];
export const downLead = (y: number, x = 0): Lead => [
  [x, y + LEAD],
  [x, y],
];

export function box(kind: string, width: number, height: number): Glyph {
  return { kind, width, height, outline: `M${-width / 2},${-height / 2}h${width}v${height}h${-width}Z` };
}

/** A box with a column of inputs on its left, each with a legend beside it. */
export function listBox(
  kind: string,
  rows: readonly [terminal: string, legend: string][],
  pitch: number,
  spare = 0,
): Shape {
  const half = Math.ceil((Math.max(...rows.map(([, legend]) => textWidth(legend, 'legend'))) + spare) / 2) + 5;
  const height = Math.max(pitch * rows.length + 4, 32);
  const y = (row: number): number => pitch * (row - (rows.length - 1) / 2);
  return {
    ...box(kind, 2 * half, height),
    leads: Object.fromEntries(rows.map(([terminal], row) => [terminal, leftLead(-half, y(row))])),
    legends: rows.map(([, text], row) => textAt(text, [4 - half, y(row) + 3], 'legend')),
    caption: [-half, height / 2 + 12],
  };
}

/** Adds an output, and the sign of what the box does beside it. */
export function withOutput(shape: Shape, sign: string, role: Text['role'] = 'sign'): Shape {
  const half = shape.width / 2;
  const legend = textAt(sign, [half - 6, Math.floor(TEXT_SIZE[role] / 3)], role, 'end');
  return { ...shape, leads: { ...shape.leads, out: rightLead(half) }, legends: [...(shape.legends ?? []), legend] };
}

export const GROUND: Shape = {
  kind: 'ground',
  width: 14,
  height: 6,
  outline: 'M-7,-3h14M-4.5,0h9M-2,3h4',
  leads: {
    ground: [
      [0, -9],
      [0, -3],
    ],
  },
};
