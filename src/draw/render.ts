import { typeset } from './formula.js';
import {
  textAt,
  type Item,
  type NetLabel,
  type PlacedSymbol,
  type Point,
  type Sheet,
  type Text,
  type Wire,
} from './geometry.js';
import { COLOUR, FLAG, flagWidth, FONT } from './style.js';
import { element, svgDocument, toHundredths, type Attributes, type Content } from './svg.js';

interface Theme {
  readonly font: string;
  /** For all text but formulas, if it differs. */
  readonly plainFont?: string;
  readonly wire: Attributes;
  readonly junction: Attributes;
  readonly symbolStroke: number;
  readonly symbolFill?: string;
  readonly guides?: Attributes;
  readonly mark?: Attributes;
}

const THEMES: Record<Sheet['style'], Theme> = {
  diagram: {
    font: FONT.serif,
    plainFont: FONT.sans,
    wire: { stroke: COLOUR.line, 'stroke-width': 1.3 },
    junction: { r: 3.2 },
    symbolStroke: 1.5,
    symbolFill: '#fff',
    guides: { 'stroke-width': 1, 'stroke-linejoin': 'miter' },
    mark: { 'stroke-linecap': 'round' },
  },
  schematic: {
    font: FONT.mono,
    wire: { stroke: COLOUR.wire, 'stroke-linecap': 'square' },
    junction: { r: 2.6, fill: COLOUR.wire },
    symbolStroke: 1.2,
  },
};

const TEXT_STYLES: Partial<Record<Text['role'], Attributes>> = {
  designator: { 'font-weight': 'bold' },
  heading: { 'font-weight': 'bold' },
  badge: { 'font-weight': 'bold', fill: '#fff' },
  net: { fill: COLOUR.net },
  remark: { fill: COLOUR.remark },
  number: { fill: COLOUR.remark },
};

const ARROW = { length: 8, halfWidth: 3.2 };
const SOLID = { fill: COLOUR.line, stroke: 'none' };

const coordinates = ([x, y]: Point): string => `${toHundredths(x)},${toHundredths(y)}`;
const polyline = (points: readonly Point[]): string => `M${points.map(coordinates).join('L')}`;

function renderText({ text, at: [x, y], anchor, role, size }: Text, theme: Theme): Content {
  const place = { class: role, x, y, 'font-size': size, 'text-anchor': anchor === 'start' ? undefined : anchor };
  if (role === 'formula') return element('text', { ...place, 'xml:space': 'preserve' }, typeset(text, size));
  return element('text', { ...place, 'font-family': theme.plainFont, ...TEXT_STYLES[role] }, text);
}

function renderSymbol({ glyph, centre, isMirrored, pins, texts }: PlacedSymbol, theme: Theme): Content {
  const transform = `translate(${coordinates(centre)})${isMirrored ? ' scale(-1,1)' : ''}`;
  const stroke = { stroke: COLOUR.line, 'stroke-width': theme.symbolStroke, 'stroke-linejoin': 'round' };
  return element(
    'g',
    { class: `symbol ${glyph.kind}` },
    element(
      'g',
      { transform, fill: 'none', ...stroke },
      element('path', { class: 'body', d: glyph.outline, fill: glyph.shaded ? COLOUR.shade : theme.symbolFill }),
      glyph.guides && element('path', { d: glyph.guides, stroke: COLOUR.faint, ...theme.guides }),
      glyph.mark && element('path', { d: glyph.mark, ...theme.mark }),
      glyph.solid && element('path', { d: glyph.solid, ...SOLID }),
    ),
    pins.map(({ terminal, lead, number }) => [
      element('path', { class: `pin ${terminal}`, d: polyline(lead), stroke: COLOUR.line }),
      number && renderText(number, theme),
    ]),
    texts.map((text) => renderText(text, theme)),
  );
}

/** Arrowheads are plain paths: markers need ids, which clash when a page holds several drawings. */
function renderWire({ points, net, hasArrow }: Wire, theme: Theme): Content {
  const shaft = (corners: readonly Point[]): Content =>
    element('path', { class: 'wire', 'data-net': net, d: polyline(corners), fill: 'none', ...theme.wire });
  if (!hasArrow) return shaft(points);
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  const [dx, dy] = [Math.sign(x - fromX), Math.sign(y - fromY)];
  const base: Point = [x - ARROW.length * dx, y - ARROW.length * dy];
  const barb = (side: number): Point => [base[0] + side * ARROW.halfWidth * dy, base[1] + side * ARROW.halfWidth * dx];
  return [
    shaft([...points.slice(0, -1), base]),
    element('path', { d: `${polyline([[x, y], barb(1), barb(-1)])}Z`, ...SOLID }),
  ];
}

function renderNetLabel({ net, at: [x, y], side, fromSheet }: NetLabel, theme: Theme): Content {
  const label = (...content: Content[]): Content => element('g', { class: 'label', 'data-net': net }, content);
  if (!side) return label(renderText(textAt(net, [x + 2, y - 4], 'net'), theme));
  const [width, { halfHeight, tip }] = [flagWidth(net), FLAG];
  const left = side === 'in' ? x - width : x;
  // Both kinds point the way that the signal flows.
  const d =
    side === 'in'
      ? `M${x},${y}l${-tip},${-halfHeight}h${tip - width}v${2 * halfHeight}h${width - tip}Z`
      : `M${x},${y}v${-halfHeight}h${width - tip}l${tip},${halfHeight}l${-tip},${halfHeight}h${tip - width}Z`;
  return label(
    element('path', { class: 'flag', d, fill: '#fff', stroke: COLOUR.net, 'stroke-width': 0.7 }),
    renderText(textAt(net, [left + 4, y + 3], 'net'), theme),
    fromSheet !== undefined && renderText(textAt(`${fromSheet}`, [left - 3, y + 3], 'remark', 'end'), theme),
  );
}

function renderItem(item: Item, theme: Theme): Content {
  switch (item.type) {
    case 'text':
      return renderText(item, theme);
    case 'symbol':
      return renderSymbol(item, theme);
    case 'wire':
      return renderWire(item, theme);
    case 'junction':
      return element('circle', { class: 'junction', cx: item.at[0], cy: item.at[1], ...theme.junction });
    case 'netLabel':
      return renderNetLabel(item, theme);
    case 'graphic':
      return element(item.shape, item.attributes);
    case 'group': {
      const transform = item.origin && `translate(${coordinates(item.origin)})`;
      const inner = item.items.map((one) => renderItem(one, theme));
      return element('g', { class: item.name, transform }, inner);
    }
  }
}

export function renderSvg(sheet: Sheet): string {
  const theme = THEMES[sheet.style];
  const content = sheet.items.map((item) => renderItem(item, theme));
  return svgDocument(sheet, { 'font-family': theme.font, fill: COLOUR.line }, content);
}
