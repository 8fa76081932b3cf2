// The waveforms that a click on a wire shows, thinned and quantised to fit in the page.
import { extent, range } from 'd3';
import { rounded } from '../base/text.js';
import type { View } from '../draw/view.js';
import type { ReportData } from './data.js';
import { timeAxis } from './figures.js';
import { netsShown } from './sheets.js';
import { blockSignals, boardSignals, ownerOf, type Signal } from './signals.js';

export interface PackedNet {
  readonly owner: string;
  readonly low: number;
  readonly high: number;
  readonly end: number;
  /** Base64 of each strip's least and greatest value: two bytes each, high byte first, from `low` to `high`. */
  readonly levels: string;
}

export interface NetData {
  readonly axis: { readonly title: string; readonly ticks: readonly (readonly [position: number, text: string])[] };
  /** Runs of consecutive samples: where on the axis each lies, and its first and last time. */
  readonly strips: readonly (readonly [position: number, from: number, to: number])[];
  /** Names are users' text, so they are never an object's keys. */
  readonly views: readonly {
    readonly view: View;
    readonly engine: string;
    readonly nets: readonly (readonly [string, PackedNet])[];
  }[];
}

const STRIP_BUDGET = 2e5;
const [FEWEST_STRIPS, MOST_STRIPS] = [40, 360];
const STEPS = 0xffff;

function packed(volts: Float64Array, strips: readonly (readonly number[])[], owner: string): PackedNet {
  const [low = 0, high = 0] = extent(volts);
  const bytes = new DataView(new ArrayBuffer(4 * strips.length));
  strips.forEach(([first, last], k) =>
    extent(volts.subarray(first, last + 1)).forEach((value = low, side) => {
      bytes.setUint16(4 * k + 2 * side, Math.round((STEPS * (value - low)) / (high - low)) || 0);
    }),
  );
  const [end, levels] = [volts[volts.length - 1], btoa(String.fromCharCode(...new Uint8Array(bytes.buffer)))];
  return { owner, low: rounded(low, 8), high: rounded(high, 8), end: rounded(Number(end.toFixed(9)), 5), levels };
}

export function netData(data: ReportData): NetData {
  const { times } = data.waveforms.rk45;
  const source = (view: View, engine: string, signals: Signal[]): { view: View; engine: string; signals: Signal[] } => {
    const drawn = netsShown(data.sheets.drawn, view);
    return { view, engine, signals: signals.filter(({ net }) => drawn.has(net)) };
  };
  const sources = [
    source('blocks', 'the block simulator', blockSignals(data)),
    source('parts', 'ngspice', boardSignals(data)),
  ];
  const nets = sources.reduce((count, { signals }) => count + signals.length, 0);
  const stride = Math.ceil(times.length / Math.max(FEWEST_STRIPS, Math.min(MOST_STRIPS, STRIP_BUDGET / nets)));
  // The first and the last sample stand alone, so that a waveform spans its axis.
  const inner = range(1, times.length - 1, stride).map((first) => [
    first,
    Math.min(first + stride, times.length - 1) - 1,
  ]);
  const strips = [[0, 0], ...inner, [times.length - 1, times.length - 1]];
  const { title, scale, ticks } = timeAxis(data);
  return {
    axis: { title, ticks: ticks.map(({ value, text }) => [rounded(scale(value), 4), text]) },
    strips: strips.map(([first, last]) => [
      rounded((scale(times[first]) + scale(times[last])) / 2, 4),
      rounded(times[first], 5),
      rounded(times[last], 5),
    ]),
    views: sources.map(({ view, engine, signals }) => ({
      view,
      engine,
      nets: signals.map((signal) => [signal.net, packed(signal.volts(), strips, ownerOf(data, signal))]),
    })),
  };
}
