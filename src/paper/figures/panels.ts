import { extent, max, min, range } from 'd3';
import type { Point } from '../../draw/geometry.js';
import { residualOf } from '../../dynamics/lyapunov/bounds.js';
import { layoutOf } from '../../dynamics/state.js';
import { systemName } from '../../reduce/standard-form.js';
import type { PlotKind } from '../experiments.js';
import type { ErrorKind, Reproduction, Run } from '../reproduce.js';
import { drawFigure, type AxisRange, type Curve, type Panel, type Pen } from './figure.js';

/** Okabe and Ito's colours. Widths and dashes tell the curves apart in grey. */
const PENS: Record<Run['family'], readonly Pen[]> = {
  accelerated: [
    { colour: '#0072b2', width: 2.2 },
    { colour: '#56b4e9', width: 2.2 },
    { colour: '#00263d', width: 1.1 },
  ],
  'first-order': [{ colour: '#d55e00', width: 1.7, dash: '7 3' }],
  penalty: [
    { colour: '#e69f00', width: 1.7, dash: '1.7 2.3' },
    { colour: '#cc79a7', width: 1.7, dash: '7 2.5 1.7 2.5' },
  ],
  tuned: [{ colour: '#009e73', width: 2.2, dash: '3.5 2' }],
};
const BOUND_PEN: Pen = { colour: '#666', width: 1, dash: '13 4' };
const OPTIMUM_PEN: Pen = { colour: '#666', width: 0.8, marker: 'ring' };

/** Below this, an error is the integrator's and not the circuit's. */
export const LEAST_ERROR = 1e-7;
const FIRST_CIRCUIT_TIME = 0.1;

function penOf({ runs }: Reproduction, run: Run): Pen {
  return PENS[run.family][runs.filter(({ family }) => family === run.family).indexOf(run)];
}

function ownRuns({ runs }: Reproduction): Run[] {
  return runs.filter(({ family }) => family === 'accelerated');
}

function timeAxis(result: Reproduction, clock: 't' | 's'): AxisRange {
  if (clock === 't') return { title: 'the paper’s time t', isLog: true, domain: [result.t0, result.tEnd] };
  const end = max(ownRuns(result), ({ s }) => s.at(-1)) ?? 1;
  return { title: 'circuit time s, at equal bandwidth', isLog: true, domain: [FIRST_CIRCUIT_TIME, end] };
}

function valuesOf(curves: readonly Curve[]): number[] {
  return curves.flatMap(({ points }) => points.map(([, value]) => value)).filter(Number.isFinite);
}

function valueAxis(title: string, curves: readonly Curve[]): AxisRange {
  const [least = 0, most = 1] = extent(valuesOf(curves));
  const margin = (most - least) / 16;
  return { title, domain: [least - margin, most + margin] };
}

function errorPanel(result: Reproduction, kind: ErrorKind, clock: 't' | 's'): Panel {
  const across = timeAxis(result, clock);
  const [from, to] = across.domain;
  const within = (run: Run, values: readonly number[]): Point[] =>
    values.map((value, k): Point => [run[clock][k], value]).filter(([time]) => time >= 0.9 * from && time <= 1.01 * to);
  // A tuned circuit has a unit of time of its own, so only circuit time compares it with the rest.
  const runs = result.runs.filter((run) => run.errors[kind].length > 0 && (clock === 's' || run.family !== 'tuned'));
  const curves = runs.map((run): Curve => ({
    label: run.label,
    pen: penOf(result, run),
    points: within(run, run.errors[kind]),
  }));
  const isSweep = result.alphas.length > 1;
  for (const run of runs) {
    const bound = kind === 'gap' || kind === 'residual' ? run.bounds?.[kind] : undefined;
    if (!bound) continue;
    const pen = isSweep ? { ...BOUND_PEN, colour: penOf(result, run).colour } : BOUND_PEN;
    curves.push({ pen, points: within(run, run.t.map(bound)) });
    curves.push({ label: isSweep ? 'Proven bound, for each α' : 'Proven bound', pen: BOUND_PEN, points: [] });
  }
  const values = valuesOf(curves);
  const lowest = 10 ** Math.floor(Math.log10(Math.max(min(values) ?? 0, LEAST_ERROR)));
  const highest = 10 ** Math.ceil(Math.log10(max(values) ?? 1) + 0.05);
  const [title, name] = {
    objective: ['Objective error', '|f(x) − f*|'],
    violation: ['Constraint violation', 'violation'],
    residual: ['Residual', residualOf(result.standard).name],
    gap: [runs[0].bounds ? 'Lagrangian gap' : 'Lagrangian gap (no bound: V is infinite)', 'gap'],
  }[kind];
  const hidden = runs.filter(({ errors }) => errors[kind][0] < LEAST_ERROR).length;
  const note = hidden > 0 ? [`The other ${hidden} circuits stay below this scale.`] : [];
  return { title, across, up: { title: `${name}, envelope`, isLog: true, domain: [lowest, highest] }, curves, note };
}

function trajectoryPanel(result: Reproduction, name: 'x' | 'λ'): Panel {
  const { lambda, y } = layoutOf(result.standard);
  const entries = name === 'x' ? range(lambda) : range(lambda, y);
  const curves = ownRuns(result).flatMap((run) => {
    const pen = penOf(result, run);
    const width = entries.length > 20 ? 0.5 : 0.6 * pen.width;
    return entries.map((j): Curve => ({ pen: { ...pen, width }, points: run.t.map((t, k) => [t, run.samples[k][j]]) }));
  });
  const title = `Each entry of ${name}${result.standard.model.coupling === 'single' ? '' : ', for all agents'}`;
  return { title, across: timeAxis(result, 't'), up: valueAxis(name, curves), curves };
}

function signalPanel(result: Reproduction): Panel {
  const { userSize, model } = result.standard;
  const length = model.coupling === 'consensus' ? userSize / model.agents.length : userSize;
  const signal = (x: Float64Array, count: number): Point[] => range(count).map((j) => [(j % length) + 1, x[j]]);
  const stems = signal(result.optimum, length).map(([j, value]): Curve => ({
    pen: { colour: OPTIMUM_PEN.colour, width: 0.6 },
    points: [
      [j, 0],
      [j, value],
    ],
  }));
  const found = ownRuns(result).map((run, k): Curve => ({
    label: k === 0 ? `x at t = ${result.tEnd}` : undefined,
    pen: { ...penOf(result, run), marker: 'dot' },
    points: signal(run.samples[run.samples.length - 1], userSize),
  }));
  const curves = [
    ...stems,
    { label: 'Optimum x*', pen: OPTIMUM_PEN, points: signal(result.optimum, length) },
    ...found,
  ];
  return {
    title: 'Recovered signal',
    across: { title: 'entry', domain: [-1, length + 2] },
    up: valueAxis('x', curves),
    curves,
  };
}

const PAPER_PANELS: Record<PlotKind, (result: Reproduction) => Panel> = {
  x: (result) => trajectoryPanel(result, 'x'),
  lambda: (result) => trajectoryPanel(result, 'λ'),
  signal: signalPanel,
  objective: (result) => errorPanel(result, 'objective', 't'),
  residual: (result) => errorPanel(result, 'residual', 't'),
};

export function headingOf({ number, title, standard }: Reproduction): string {
  return `Experiment ${number}: ${title} (${systemName(standard)})`;
}

/** Above, the paper's three plots. Below, the theorem's gap, and the errors in circuit time. */
export function drawExperiment(result: Reproduction): string {
  const ours = [
    errorPanel(result, 'gap', 't'),
    errorPanel(result, 'objective', 's'),
    errorPanel(result, 'violation', 's'),
  ];
  return drawFigure(headingOf(result), [...result.plots.map((kind) => PAPER_PANELS[kind](result)), ...ours], 3);
}

/** One error against both clocks, on one scale. */
export function drawClocks(result: Reproduction, kind: ErrorKind): string {
  const inCircuitTime = errorPanel(result, kind, 's');
  return drawFigure(headingOf(result), [{ ...errorPanel(result, kind, 't'), up: inCircuitTime.up }, inCircuitTime]);
}
