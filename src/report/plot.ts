import { greatest, group, least, line, range } from 'd3';
import { drawGrid, type Axis } from '../draw/axis.js';
import { element, toHundredths, type Markup } from '../draw/svg.js';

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

/** The ends, and the lowest and highest point of each strip, so that thinning hides no peak. */
function thinned({ times, values }: Trace, across: Axis): number[] {
  const finite = range(times.length).filter((k) => Number.isFinite(values[k]));
  const strips = group(finite, (k) => Math.min(STRIPS - 1, Math.floor(STRIPS * across.scale(times[k]))));
  const extremes = [...strips.values()].flatMap((strip) =>
    [least, greatest].map((pick) => pick(strip, (k) => values[k]) ?? strip[0]),
  );
  return [...new Set([...finite.slice(0, 1), ...extremes, ...finite.slice(-1)])].sort((a, b) => a - b);
}

function drawTrace(trace: Trace, across: Axis, up: Axis): Markup {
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
  const percent = (share: number): string => `${toHundredths(100 * share)}%`;
  return element(
    'svg',
    { class: 'plot', role: 'img', 'aria-label': `${up.title} against ${across.title}` },
    drawGrid(across, up, { x: percent, y: percent, gap: 7 }),
    element('rect', { width: '100%', height: '100%' }),
    element('text', { x: '50%', y: '100%', dy: 36, 'text-anchor': 'middle' }, across.title),
    element('text', { y: -10 }, up.title),
    element(
      'svg',
      { viewBox: `0 0 ${GRID} ${GRID}`, preserveAspectRatio: 'none', overflow: 'visible' },
      traces.map((trace) => drawTrace(trace, across, up)),
    ),
  ).xml;
}
