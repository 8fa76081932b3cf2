// Standalone figures for print: a grid of panels above one legend.
import { line, scaleLog } from 'd3';
import simplify from 'simplify-js';
import { drawGrid, linearAxis, logTicks, type Axis, type PlotArea } from '../../draw/axis.js';
import type { Point } from '../../draw/geometry.js';
import { element, svgDocument, type Attributes, type Content } from '../../draw/svg.js';
import { numberText } from '../../draw/text.js';

export interface AxisRange {
  readonly title: string;
  readonly isLog?: boolean;
  readonly domain: readonly [number, number];
}

export interface Pen {
  readonly colour: string;
  readonly width: number;
  readonly dash?: string;
  /** Draws the points, not a line through them. */
  readonly marker?: 'ring' | 'dot';
}

export interface Curve {
  /** Curves with a label appear in the legend. */
  readonly label?: string;
  readonly pen: Pen;
  readonly points: readonly Point[];
}

export interface Panel {
  readonly title: string;
  readonly across: AxisRange;
  readonly up: AxisRange;
  readonly curves: readonly Curve[];
  /** Lines of text, at the foot of the frame. */
  readonly note?: readonly string[];
}

const CELL = { width: 340, height: 280 };
const FRAME = { left: 62, top: 28, width: 264, height: 204 };
const LEGEND = { width: 200, height: 20, sample: 36 };
const HEADING_HEIGHT = 30;
const LINE_COLOUR = '#1a1a1a';
/** A curve drops the points that move it by less than this many pixels. */
const UNSEEN = 0.25;

function axisOf({ title, isLog, domain: [from, to] }: AxisRange): Axis<Content> {
  if (!isLog) return linearAxis(title, from, to, false);
  const isFine = to / from <= 100;
  const power = (value: number): Content => [
    '10',
    element('tspan', { dy: -5, 'font-size': 9 }, numberText(Math.log10(value))),
  ];
  const ticks = logTicks(from, to, 8, isFine).map((value) => ({
    value,
    text: isFine ? numberText(value) : power(value),
  }));
  return { title, scale: scaleLog([from, to], [0, 1]), ticks };
}

function drawCurve({ colour, width, dash, marker }: Pen, points: readonly Point[]): Content {
  const stroke: Attributes = { stroke: colour, 'stroke-width': width };
  if (!marker) {
    const vertices = points.map(([x, y]) => ({ x, y }));
    const kept = simplify(vertices, UNSEEN, true).map(({ x, y }): Point => [x, y]);
    return element('path', { d: line<Point>().digits(1)(kept) ?? '', ...stroke, 'stroke-dasharray': dash });
  }
  const distinct = new Map(points.map((point) => [point.map((value) => value.toFixed(1)).join(), point]));
  const circles = [...distinct.values()].map(([cx, cy]) =>
    element('circle', { cx, cy, r: marker === 'ring' ? 3.4 : 1.7 }),
  );
  return element('g', marker === 'ring' ? stroke : { fill: colour }, circles);
}

function drawPanel({ title, across, up, curves, note = [] }: Panel): Content {
  const { width, height } = FRAME;
  const [x, y] = [axisOf(across), axisOf(up)];
  const area: PlotArea = {
    x: (share) => width * share,
    y: (share) => height * share,
    gap: 5,
    gridLine: { stroke: '#e4e4e4' },
  };
  // An error of exactly 0 has no place on a log axis, so it goes below the frame.
  const place = ([a, b]: Point): Point => [
    width * x.scale(a),
    height * (1 - y.scale(up.isLog ? Math.max(b, up.domain[0] / 10) : b)),
  ];
  const paths = curves.map(({ pen, points }) =>
    drawCurve(pen, points.filter(([, b]) => Number.isFinite(b)).map(place)),
  );
  return [
    drawGrid(x, y, area),
    // A nested picture clips what is in it.
    element('svg', { width, height, fill: 'none', 'stroke-linejoin': 'round' }, paths),
    element('rect', { width, height, fill: 'none', stroke: LINE_COLOUR, 'stroke-width': 0.8 }),
    note.map((text, k) => element('text', { x: 8, y: height - 14 * (note.length - k) + 5, 'font-size': 11 }, text)),
    element('text', { y: -9, 'font-weight': 'bold' }, title),
    element('text', { x: width / 2, y: height + 36, 'text-anchor': 'middle' }, across.title),
    element('text', { transform: `translate(-44 ${height / 2}) rotate(-90)`, 'text-anchor': 'middle' }, up.title),
  ];
}

function drawKey(label: string, pen: Pen): Content {
  const points = (pen.marker ? [LEGEND.sample / 2] : [0, LEGEND.sample]).map((x): Point => [x, 0]);
  return [
    element('g', { fill: 'none' }, drawCurve(pen, points)),
    element('text', { x: LEGEND.sample + 6, y: 4 }, label),
  ];
}

export function drawFigure(heading: string, panels: readonly Panel[], columns = panels.length): string {
  const at = (x: number, y: number, content: Content): Content =>
    element('g', { transform: `translate(${x} ${y})` }, content);
  // The last panel tends to hold the most curves, so it sets the legend's order.
  const curves = [...panels].reverse().flatMap((panel) => panel.curves);
  const keys = [...new Map(curves.flatMap(({ label, pen }) => (label ? [[label, pen] as const] : [])))];
  const width = columns * CELL.width;
  const legendTop = HEADING_HEIGHT + Math.ceil(panels.length / columns) * CELL.height + 12;
  const perRow = Math.floor((width - FRAME.left) / LEGEND.width);
  const height = legendTop + Math.ceil(keys.length / perRow) * LEGEND.height;
  const font = { 'font-family': "Helvetica, Arial, 'Liberation Sans', sans-serif", 'font-size': 12, fill: LINE_COLOUR };
  return svgDocument(
    { title: heading, width, height },
    font,
    element('text', { x: FRAME.left, y: 22, 'font-size': 15, 'font-weight': 'bold' }, heading),
    panels.map((panel, k) =>
      at(
        FRAME.left + (k % columns) * CELL.width,
        HEADING_HEIGHT + FRAME.top + Math.floor(k / columns) * CELL.height,
        drawPanel({ ...panel, title: `(${String.fromCharCode(97 + k)}) ${panel.title}` }),
      ),
    ),
    keys.map(([label, pen], k) =>
      at(
        FRAME.left + (k % perRow) * LEGEND.width,
        legendTop + Math.floor(k / perRow) * LEGEND.height,
        drawKey(label, pen),
      ),
    ),
  );
}
