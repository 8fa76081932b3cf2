import { range } from 'd3';
import { element, type Attributes, type Content, type Markup } from '../svg.js';
import { shortName } from '../text.js';
import { TEXT_SIZE, textWidth, type Text } from './shapes.js';

/** A3 at four units to the millimetre. */
const PAPER = { width: 1680, height: 1188 };
const BORDER = { outer: 12, inner: 28 };
const TITLE_HEIGHT = 44;
/** What a drawing may fill. */
export const AREA = { x: 44, y: 40, width: 1590, height: 1066 };

export const COLOUR = { ink: '#111', wire: '#14532d', net: '#1e3a8a', remark: '#4d555e', faint: '#9aa1a9' };
const MONO = "'Liberation Mono', 'DejaVu Sans Mono', 'Courier New', monospace";
const LOOK: Partial<Record<Text['role'], Attributes>> = {
  designator: { 'font-weight': 'bold' },
  heading: { 'font-weight': 'bold' },
  net: { fill: COLOUR.net },
  remark: { fill: COLOUR.remark },
  number: { fill: COLOUR.remark },
};

export function inkText({ text, at: [x, y], anchor, role }: Text, more: Attributes = {}): Markup {
  const look = { 'font-size': TEXT_SIZE[role], 'text-anchor': anchor === 'start' ? undefined : anchor, ...LOOK[role] };
  return element('text', { class: role, x, y, ...look, ...more }, text);
}

export function write(
  text: string,
  x: number,
  y: number,
  role: Text['role'],
  anchor: Text['anchor'] = 'start',
): Markup {
  return inkText({ text, at: [x, y], anchor, role });
}

export function inkHeading(title: string, y: number, left = AREA.x): Markup[] {
  const d = `M${left + textWidth(title, 'heading') + 10},${y + 9}H${AREA.x + AREA.width}`;
  return [write(title, left, y + 14, 'heading'), element('path', { d, stroke: COLOUR.faint })];
}

export interface TitleBlock {
  /** The user's own text. */
  readonly model: string;
  readonly title: string;
  readonly notes: readonly string[];
  readonly sheet: string;
}

/** The border, with zones to point at. */
function inkBorder(): Content {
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
    element('path', { d: outline(outer) + ticks.join(''), fill: 'none', stroke: COLOUR.ink, 'stroke-width': 0.7 }),
    element('path', { d: outline(inner), fill: 'none', stroke: COLOUR.ink, 'stroke-width': 1.6 }),
    [outer, height - inner].map((y) =>
      range(8).map((k) => write(`${k + 1}`, along(width, 8, k + 0.5), y + 11, 'remark', 'middle')),
    ),
    [outer, width - inner].map((x) =>
      [...'ABCDEF'].map((zone, k) => write(zone, x + band / 2, along(height, 6, k + 0.5), 'remark', 'middle')),
    ),
  ];
}

function fitted(text: string, width: number): string {
  let longest = 60;
  while (textWidth(shortName(text, longest), 'heading') > width) longest--;
  return shortName(text, longest);
}

function inkTitleBlock({ model, title, notes, sheet }: TitleBlock): Content {
  const top = PAPER.height - BORDER.inner - TITLE_HEIGHT;
  const fields = [
    { name: 'Problem', text: fitted(model, 300), x: 660 },
    { name: 'Title', text: fitted(title, 450), x: 980 },
    { name: 'Sheet', text: sheet, x: 1450 },
  ];
  const rules = fields.map(({ x }) => `M${x},${top}v${TITLE_HEIGHT}`).join('');
  return [
    element('path', { d: `M${BORDER.inner},${top}H${PAPER.width - BORDER.inner}${rules}`, stroke: COLOUR.ink }),
    notes.map((note, k) => write(note, BORDER.inner + 8, top + 13 + 12 * k, 'remark')),
    fields.map(({ name, text, x }) => [
      write(name, x + 8, top + 13, 'remark'),
      write(text, x + 8, top + 33, 'heading'),
    ]),
  ];
}

/** A whole sheet, which can also stand inside an HTML page. */
export function inkFramed(block: TitleBlock, drawing: Content): string {
  const size = { ...PAPER, viewBox: `0 0 ${PAPER.width} ${PAPER.height}` };
  return element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', ...size, role: 'img', 'font-family': MONO, fill: COLOUR.ink },
    element('title', {}, `${shortName(block.model, 60)}: ${block.title}`),
    element('rect', { ...PAPER, fill: '#fff' }),
    element('g', { class: 'frame' }, inkBorder(), inkTitleBlock(block)),
    drawing,
  ).xml;
}
