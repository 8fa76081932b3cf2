// Standalone figures for print: a grid of panels above one legend.
import { line, range, scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3';
import { element, type Attributes, type Content } from '../../draw/svg.js';
import { numberText } from '../../draw/text.js';
import { simplified, type Point } from './simplify.js';

export interface Axis {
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
  readonly across: Axis;
  readonly up: Axis;
  readonly curves: readonly Curve[];
  /** Lines of text, at the foot of the frame. */
  readonly note?: readonly string[];
}

const CELL = { width: 340, height: 280 };
const FRAME = { left: 62, top: 28, width: 264, height: 204 };
const LEGEND = { width: 200, height: 20, sample: 36 };
const HEADING_HEIGHT = 30;
const INK = '#1a1a1a';

type Scale = ScaleContinuousNumeric<number, number>;

function scaleOf({ isLog, domain }: Axis, pixels: [number, number]): Scale {
  return isLog ? scaleLog(domain, pixels) : scaleLinear(domain, pixels);
}

function ticksOf({ isLog, domain: [from, to] }: Axis, scale: Scale): [number, Content][] {
  if (!isLog) return scale.ticks(5).map((value) => [value, numberText(value)]);
  const exponents = range(Math.ceil(Math.log10(from) - 1e-9), Math.log10(to) + 1e-9);
  if (to / from <= 100) {
    const values = exponents.flatMap((exponent) => [1, 2, 5].map((digit) => digit * 10 ** exponent));
    return values.filter((value) => value <= to).map((value) => [value, numberText(value)]);
  }
  const stride = Math.ceil(exponents.length / 8);
  return exponents
    .filter((exponent) => exponent % stride === 0)
    .map((exponent) => [10 ** exponent, ['10', element('tspan', { dy: -5, 'font-size': 9 }, numberText(exponent))]]);
}

function inkCurve({ colour, width, dash, marker }: Pen, points: readonly Point[]): Content {
  const stroke: Attributes = { stroke: colour, 'stroke-width': width };
  if (!marker) {
    return element('path', { d: line().digits(1)(simplified(points)) ?? '', ...stroke, 'stroke-dasharray': dash });
  }
  const distinct = new Map(points.map((point) => [point.map((value) => value.toFixed(1)).join(), point]));
  const circles = [...distinct.values()].map(([cx, cy]) =>
    element('circle', { cx, cy, r: marker === 'ring' ? 3.4 : 1.7 }),
  );
  return element('g', marker === 'ring' ? stroke : { fill: colour }, circles);
}

function inkPanel({ title, across, up, curves, note = [] }: Panel): Content {
  const { width, height } = FRAME;
  const [x, y] = [scaleOf(across, [0, width]), scaleOf(up, [height, 0])];
  const rule = (ends: Attributes): Content => element('line', { ...ends, stroke: '#e4e4e4' });
  // An error of exactly 0 has no place on a log axis, so it goes below the frame.
  const place = ([a, b]: Point): Point => [x(a), up.isLog ? y(Math.max(b, up.domain[0] / 10)) : y(b)];
  const inked = curves.map(({ pen, points }) => inkCurve(pen, points.filter(([, b]) => Number.isFinite(b)).map(place)));
  return [
    ticksOf(across, x).map(([value, text]) => [
      rule({ x1: x(value), x2: x(value), y2: height }),
      element('text', { x: x(value), y: height + 17, 'text-anchor': 'middle' }, text),
    ]),
    ticksOf(up, y).map(([value, text]) => [
      rule({ y1: y(value), y2: y(value), x2: width }),
      element('text', { x: -5, y: y(value) + 4, 'text-anchor': 'end' }, text),
    ]),
    // A nested picture clips what is in it.
    element('svg', { width, height, fill: 'none', 'stroke-linejoin': 'round' }, inked),
    element('rect', { width, height, fill: 'none', stroke: INK, 'stroke-width': 0.8 }),
    note.map((text, k) => element('text', { x: 8, y: height - 14 * (note.length - k) + 5, 'font-size': 11 }, text)),
    element('text', { y: -9, 'font-weight': 'bold' }, title),
    element('text', { x: width / 2, y: height + 36, 'text-anchor': 'middle' }, across.title),
    element('text', { transform: `translate(-44 ${height / 2}) rotate(-90)`, 'text-anchor': 'middle' }, up.title),
  ];
}

function inkKey(label: string, pen: Pen): Content {
  const points = (pen.marker ? [LEGEND.sample / 2] : [0, LEGEND.sample]).map((x): Point => [x, 0]);
  return [
    element('g', { fill: 'none' }, inkCurve(pen, points)),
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
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const font = { 'font-family': "Helvetica, Arial, 'Liberation Sans', sans-serif", 'font-size': 12, fill: INK };
  return element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', ...size, role: 'img', ...font },
    element('title', {}, heading),
    element('rect', { width, height, fill: '#fff' }),
    element('text', { x: FRAME.left, y: 22, 'font-size': 15, 'font-weight': 'bold' }, heading),
    panels.map((panel, k) =>
      at(
        FRAME.left + (k % columns) * CELL.width,
        HEADING_HEIGHT + FRAME.top + Math.floor(k / columns) * CELL.height,
        inkPanel({ ...panel, title: `(${String.fromCharCode(97 + k)}) ${panel.title}` }),
      ),
    ),
    keys.map(([label, pen], k) =>
      at(
        FRAME.left + (k % perRow) * LEGEND.width,
        legendTop + Math.floor(k / perRow) * LEGEND.height,
        inkKey(label, pen),
      ),
    ),
  ).xml;
}
