import { range } from 'd3';
import { flattened, graphic, groupOf, textAt, type Items, type Sheet } from '../geometry.js';
import { COLOUR, textWidth } from '../style.js';
import { shortName } from '../text.js';

/** A3 at four units to the millimetre. */
const PAPER = { width: 1680, height: 1188 };
const BORDER = { outer: 12, inner: 28 };
const TITLE_HEIGHT = 44;
/** What a drawing may fill. */
export const AREA = { x: 44, y: 40, width: 1590, height: 1066 };

export function heading(title: string, y: number, left = AREA.x): Items {
  const d = `M${left + textWidth(title, 'heading') + 10},${y + 9}H${AREA.x + AREA.width}`;
  return [textAt(title, [left, y + 14], 'heading'), graphic('path', { d, stroke: COLOUR.faint })];
}

export interface TitleBlock {
  /** The user's own text. */
  readonly model: string;
  readonly title: string;
  readonly notes: readonly string[];
  readonly sheet: string;
}

/** The border, with zones to point at. */
function border(): Items {
  const { outer, inner } = BORDER;
  const { width, height } = PAPER;
  const outline = (inset: number): string => `M${inset},${inset}H${width - inset}V${height - inset}H${inset}Z`;
  const along = (length: number, zones: number, k: number): number =>
    Math.round(inner + ((length - 2 * inner) * k) / zones);
  const band = inner - outer;
  const ticks = [
    ...range(1, 8).flatMap((k) => [outer, height - inner].map((y) => `M${along(width, 8, k)},${y}v${band}`)),
    ...range(1, 6).flatMap((k) => [outer, width - inner].map((x) => `M${x},${along(height, 6, k)}h${band}`)),
  ];
  return [
    graphic('path', { d: outline(outer) + ticks.join(''), fill: 'none', stroke: COLOUR.line, 'stroke-width': 0.7 }),
    graphic('path', { d: outline(inner), fill: 'none', stroke: COLOUR.line, 'stroke-width': 1.6 }),
    [outer, height - inner].map((y) =>
      range(8).map((k) => textAt(`${k + 1}`, [along(width, 8, k + 0.5), y + 11], 'remark', 'middle')),
    ),
    [outer, width - inner].map((x) =>
      [...'ABCDEF'].map((zone, k) => textAt(zone, [x + band / 2, along(height, 6, k + 0.5)], 'remark', 'middle')),
    ),
  ];
}

function fitted(text: string, width: number): string {
  let longest = 60;
  while (textWidth(shortName(text, longest), 'heading') > width) longest--;
  return shortName(text, longest);
}

function titleBlock({ model, title, notes, sheet }: TitleBlock): Items {
  const top = PAPER.height - BORDER.inner - TITLE_HEIGHT;
  const fields = [
    { name: 'Problem', text: fitted(model, 300), x: 660 },
    { name: 'Title', text: fitted(title, 450), x: 980 },
    { name: 'Sheet', text: sheet, x: 1450 },
  ];
  const rules = fields.map(({ x }) => `M${x},${top}v${TITLE_HEIGHT}`).join('');
  return [
    graphic('path', { d: `M${BORDER.inner},${top}H${PAPER.width - BORDER.inner}${rules}`, stroke: COLOUR.line }),
    notes.map((note, k) => textAt(note, [BORDER.inner + 8, top + 13 + 12 * k], 'remark')),
    fields.map(({ name, text, x }) => [
      textAt(name, [x + 8, top + 13], 'remark'),
      textAt(text, [x + 8, top + 33], 'heading'),
    ]),
  ];
}

/** A schematic sheet: the drawing, within a border and over a title block. */
export function framedSheet(block: TitleBlock, drawing: Items): Sheet {
  const items = flattened([groupOf('frame', [border(), titleBlock(block)]), drawing]);
  return { ...PAPER, title: `${shortName(block.model, 60)}: ${block.title}`, style: 'schematic', items };
}
