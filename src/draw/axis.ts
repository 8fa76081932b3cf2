// The axes of the report's plots and of the paper's figures.
import { range, scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3';
import { rounded } from '../base/text.js';
import { element, type Attributes, type Content } from './svg.js';
import { exponentText, numberText } from './text.js';

export interface Axis<Label extends Content = string> {
  readonly title: string;
  /** Onto 0 to 1. */
  readonly scale: ScaleContinuousNumeric<number, number>;
  readonly ticks: readonly { readonly value: number; readonly text: Label }[];
}

export function linearAxis(title: string, from: number, to: number, widen = true): Axis {
  const margin = to - from > 1e-9 * Math.abs(to) ? 0 : Math.abs(to) / 10 || 1;
  const scale = scaleLinear([from - margin, to + margin], [0, 1]);
  if (widen) scale.nice(5);
  const values = scale.ticks(5);
  const digits = range(3, 16).find((count) => values.every((value) => rounded(value, count) === value));
  return { title, scale, ticks: values.map((value) => ({ value, text: numberText(value, digits ?? 16) })) };
}

/** An end that was computed as a power of ten may miss it by this share. */
const ROUNDING = 1e-9;

function decades(from: number, to: number): number[] {
  return range(Math.floor(Math.log10(from) + ROUNDING), Math.log10(to) + ROUNDING);
}

/** The powers of ten in a range, thinned to about `most`. If `isFine`, their doubles and halves too. */
export function logTicks(from: number, to: number, most: number, isFine: boolean): number[] {
  const exponents = decades(from, to);
  const stride = Math.ceil(exponents.length / most);
  return exponents
    .filter((exponent) => exponent % stride === 0)
    .flatMap((exponent) => (isFine ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${exponent}`)))
    .filter((value) => value >= from * (1 - ROUNDING) && value <= to * (1 + ROUNDING));
}

/** For a positive range of at least a decade. Values below it lie on its edge. */
export function logAxis(title: string, from: number, to: number): Axis {
  const isFine = decades(from, to).length <= 2;
  const text = (value: number): string => (to < 1 || from < 1e-3 ? exponentText(value) : numberText(value));
  return {
    title,
    scale: scaleLog([from, to], [0, 1]).clamp(true),
    ticks: logTicks(from, to, 7, isFine).map((value) => ({ value, text: text(value) })),
  };
}

export interface PlotArea {
  /** The coordinate that lies this share of the way from its left edge, and from its top. */
  x(share: number): number | string;
  y(share: number): number | string;
  /** Between the left edge and the labels there. */
  readonly gap: number;
  readonly gridLine?: Attributes;
}

/** A line and a label for each tick. The labels lie outside the area. */
export function drawGrid(across: Axis<Content>, up: Axis<Content>, area: PlotArea): Content {
  const [right, bottom] = [area.x(1), area.y(1)];
  return [
    across.ticks.map(({ value, text }) => {
      const x = area.x(across.scale(value));
      return [
        element('line', { x1: x, x2: x, y2: bottom, ...area.gridLine }),
        element('text', { x, y: bottom, dy: 17, 'text-anchor': 'middle' }, text),
      ];
    }),
    up.ticks.map(({ value, text }) => {
      const y = area.y(1 - up.scale(value));
      return [
        element('line', { y1: y, y2: y, x2: right, ...area.gridLine }),
        element('text', { x: -area.gap, y, dy: 4, 'text-anchor': 'end' }, text),
      ];
    }),
  ];
}
