import { greatest, group, least, line, range, scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3';
import { element, rounded, type Markup } from '../draw/svg.js';
import { numberText } from '../draw/text.js';

export interface Axis {
  readonly title: string;
  /** Onto 0 to 1. */
  readonly scale: ScaleContinuousNumeric<number, number>;
  readonly ticks: readonly { readonly value: number; readonly text: string }[];
}

export interface Trace {
  /** The page's style sheet colours it. */
  readonly className: string;
  readonly times: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** Every point is a corner, and NaN parts one shape from the next. */
  readonly isOutline?: boolean;
}

const GRID = 1000;
/** A trace keeps two points in each of this many strips of the plot. */
export const STRIPS = 250;

export function linearAxis(title: string, from: number, to: number, widen = true): Axis {
  const margin = to - from > 1e-9 * Math.abs(to) ? 0 : Math.abs(to) / 10 || 1;
  const scale = scaleLinear([from - margin, to + margin], [0, 1]);
  if (widen) scale.nice(5);
  const values = scale.ticks(5);
  const digits = range(3, 16).find((count) => values.every((value) => Number(value.toPrecision(count)) === value));
  return { title, scale, ticks: values.map((value) => ({ value, text: numberText(value, digits ?? 16) })) };
}

/** For a positive range of at least a decade. Values below it lie on its edge. */
export function logAxis(title: string, from: number, to: number): Axis {
  const exponents = range(Math.floor(Math.log10(from)), Math.log10(to) + 1e-9);
  const stride = Math.ceil(exponents.length / 7);
  const digits = exponents.length <= 2 ? [1, 2, 5] : [1];
  const values = exponents
    .filter((exponent) => exponent % stride === 0)
    .flatMap((exponent) => digits.map((digit) => Number(`${digit}e${exponent}`)))
    .filter((value) => value >= from && value <= to);
  const text = (value: number): string =>
    to < 1 || from < 1e-3 ? value.toExponential().replace('-', '−').replace('+', '') : numberText(value);
  return {
    title,
    scale: scaleLog([from, to], [0, 1]).clamp(true),
    ticks: values.map((value) => ({ value, text: text(value) })),
  };
}

/** The ends, and the lowest and highest point of each strip, so that thinning hides no peak. */
function thinned({ times, values }: Trace, across: Axis): number[] {
  const finite = range(times.length).filter((k) => Number.isFinite(values[k]));
  const strips = group(finite, (k) => Math.min(STRIPS - 1, Math.floor(STRIPS * across.scale(times[k]))));
  const extremes = [...strips.values()].flatMap((strip) =>
    [least, greatest].map((pick) => pick(strip, (k) => values[k]) ?? strip[0]),
  );
  return [...new Set([...finite.slice(0, 1), ...extremes, ...finite.slice(-1)])].sort((a, b) => a - b);
}

function inkTrace(trace: Trace, across: Axis, up: Axis): Markup {
  const path = line<number>(
    (k) => GRID * across.scale(trace.times[k]),
    (k) => GRID * (1 - up.scale(trace.values[k])),
  )
    .defined((k) => !Number.isNaN(trace.values[k]))
    .digits(1);
  const points = trace.isOutline ? range(trace.times.length) : thinned(trace, across);
  return element('path', { class: trace.className, d: path(points) ?? '' });
}

/** A plot that stretches to its container while its text keeps its size. The labels lie outside its box. */
export function drawPlot(across: Axis, up: Axis, traces: readonly Trace[]): string {
  const percent = (share: number): string => `${rounded(100 * share)}%`;
  return element(
    'svg',
    { class: 'plot', role: 'img', 'aria-label': `${up.title} against ${across.title}` },
    across.ticks.map(({ value, text }) => {
      const x = percent(across.scale(value));
      return [
        element('line', { x1: x, x2: x, y2: '100%' }),
        element('text', { x, y: '100%', dy: 17, 'text-anchor': 'middle' }, text),
      ];
    }),
    up.ticks.map(({ value, text }) => {
      const y = percent(1 - up.scale(value));
      return [
        element('line', { y1: y, y2: y, x2: '100%' }),
        element('text', { x: -7, y, dy: 4, 'text-anchor': 'end' }, text),
      ];
    }),
    element('rect', { width: '100%', height: '100%' }),
    element('text', { x: '50%', y: '100%', dy: 36, 'text-anchor': 'middle' }, across.title),
    element('text', { y: -10 }, up.title),
    element(
      'svg',
      { viewBox: `0 0 ${GRID} ${GRID}`, preserveAspectRatio: 'none', overflow: 'visible' },
      traces.map((trace) => inkTrace(trace, across, up)),
    ),
  ).xml;
}
