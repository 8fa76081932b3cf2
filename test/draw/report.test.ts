import { beforeAll, expect, it } from 'vitest';
import { compile, designOf } from '../../src/api/pipeline.js';
import { linearAxis } from '../../src/draw/axis.js';
import { layOutOverview } from '../../src/draw/overview/page.js';
import { renderSvg } from '../../src/draw/render.js';
import { sheetSet } from '../../src/draw/sheet-set.js';
import { convergenceSection } from '../../src/report/convergence.js';
import { reportData } from '../../src/report/data.js';
import { drawReport } from '../../src/report/page.js';
import { drawPlot } from '../../src/report/plot.js';
import { rangesSection } from '../../src/report/ranges.js';
import { SCRIPT } from '../../src/report/script.js';
import { embeddedSheets } from '../../src/report/sheets.js';
import { worded } from '../../src/report/warnings.js';
import { crossCheck } from '../../src/verify/cross-check.js';
import { bundled, loadModel, withSettings } from '../support/on-node.js';
import { HOSTILE, xmlText } from './support.js';

const withPlan = (source, options, job) =>
  withSettings(options, async (settings) => job(await compile(await loadModel(source), settings), settings));
const checkOf = (source, tEnd, options = {}) =>
  withPlan(source, { tEnd, ...options }, async (pipeline, settings) => {
    const design = await designOf(pipeline);
    return reportData(pipeline.plan, design, sheetSet(design), settings);
  });

let checked;
beforeAll(async () => {
  checked = await checkOf('box-qp', 3);
});
const reportWith = (changes) => drawReport({ ...checked, result: { ...checked.result, ...changes } }, bundled);
const headlines = (html) => [...html.matchAll(/<div class="\w+"><h2>(.*?)<\/h2>/g)].map(([, text]) => text);

it('gives its sections in order, with nothing to fetch', async () => {
  const html = await drawReport(checked, bundled);
  const values = ['rk45', 'blocks', 'spice'].map(
    (engine) => `<td>${Number(checked.result.engines[engine].x[0].toPrecision(6))}</td>`,
  );
  const parts = [
    'The engines agree',
    values.join(''),
    'The problem',
    'x(t) from',
    'Difference from RK45',
    '<h2>Objective error',
    '<h2>Residual',
    'Signals against the rails',
    renderSvg(layOutOverview(checked.ideal)),
    'Block counts',
  ];
  const places = parts.map((part) => html.indexOf(part));
  expect(places).not.toContain(-1);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
  expect(html.match(/class="trace (rk45|blocks|spice) colour/g)).toHaveLength(9 + 2 * 2 * 3);
  expect(html.replace(SCRIPT, '')).not.toMatch(/src=|url\(|@import|href="(?!data:)|NaN|undefined/);
  for (const [plot] of html.matchAll(/<svg class="plot" role="img" aria-label="[^"]* against .*?<\/svg>\n<\/svg>/gs))
    expect(xmlText(plot)).toMatch(/\nt( \(log scale\))?\n/);
});

it('judges agreement, settling and accuracy separately', async () => {
  const { comparisons, engines } = checked.result;
  expect(headlines(await reportWith({}))).toEqual(['The engines agree', 'Not settled', 'Not accurate']);
  const parted = await reportWith({
    agree: false,
    settled: true,
    accurate: true,
    comparisons: { ...comparisons, spice: { ...comparisons.spice, agree: false, disagreesAt: 2.5 } },
  });
  expect(headlines(parted)).toEqual(['The engines disagree', 'Settled', 'Accurate']);
  expect(parted).toMatch(/<p>ngspice parts from RK45 at t &#x3D; 2\.5/);
  const infeasible = await reportWith({ engines: { ...engines, rk45: { ...engines.rk45, status: 'infeasible' } } });
  expect(headlines(infeasible)[1]).toBe('Not settled: infeasible');
});

it('keeps hostile names and notes as text', async () => {
  const long = 'n'.repeat(10_000);
  const html = await reportWith({
    name: HOSTILE,
    variables: [HOSTILE, '{{name}}', long],
    constraints: [HOSTILE],
    notes: [HOSTILE],
  });
  for (const raw of ['<script>alert', '\u0001', '\uFFFF', '\uD800', '\u202E', 'n'.repeat(100)])
    expect(html).not.toContain(raw);
  expect(html).toContain('<bdi>{{name}}</bdi>');
  expect(html).toContain('<li>&lt;/text&gt;&lt;script&gt;');
});

it('cuts a wide problem short, says so, and keeps the entry that differs most', async () => {
  const wide = await checkOf({ variables: 30, objective: [{ type: 'squares', b: 1 }], dynamics: { alpha: 3 } }, 1.5);
  wide.result.engines.spice.x[27] += 1;
  const html = await drawReport(wide, bundled);
  expect(html).toContain('Of 30 variables, 8 with the most distinct paths');
  expect(html).toContain('Of 30 entries');
  expect(html).toContain('Of 30 variables, these are the worst');
  expect(html.match(/<th scope="row"><bdi>x\d+</g)).toHaveLength(25 + 20);
  expect(html).toContain('<th scope="row"><bdi>x28<');
  expect(html.length).toBeLessThan(2_000_000);
});

it('thins a trace without losing a peak or drawing a NaN', () => {
  const times = Array.from({ length: 10_001 }, (_, k) => k / 10_000);
  const values = times.map((_, k) => (k === 5013 ? 1 : k === 7 ? NaN : 0));
  const [, path] = drawPlot(linearAxis('t', 0, 1), linearAxis('x', 0, 1), [
    { className: 'trace', times, values },
  ]).match(/ d="(.*?)"/);
  expect(path).toContain('L501.3,0L');
  expect(path).not.toContain('NaN');
  expect(path.split('L').length).toBeLessThan(510);
});

it('records every block without changing the run that is checked', async () => {
  const plain = await withPlan('box-qp', { tEnd: 3 }, async (pipeline, settings) =>
    crossCheck(pipeline.plan, await designOf(pipeline), settings),
  );
  expect(checked.result).toEqual(worded(plain.result));
  expect(checked.waveforms.blocks).toEqual(plain.waveforms.blocks);
  const { nets, volts } = checked.recording;
  const [{ node, scale }] = checked.deck.probes;
  expect(nets).toHaveLength(checked.ideal.graph.blocks.length);
  expect(scale * volts.at(-1)[nets.indexOf(node)]).toBeCloseTo(checked.result.engines.spice.x[0], 4);
});

const curvesOf = (data) =>
  Object.fromEntries(
    convergenceSection(data).figures.flatMap(({ readings }) =>
      readings.rows.map(({ name, values }) => [name, values[0]]),
    ),
  );

it('finds the optimum of an unsettled run, and draws the gap and the residual under their bounds', () => {
  [0.4, 0.8, 0].forEach((value, j) => expect(checked.optimum.sample[j]).toBeCloseTo(value, 6));
  const curves = curvesOf(checked);
  const isUnder = (name, bound) =>
    curves[name].every((value, k) => value <= curves[bound][k] && curves[bound][k] < 100);
  expect(isUnder('Lagrangian gap', 'Proven bound on the gap')).toBe(true);
  expect(isUnder('RK45', 'Proven bound')).toBe(true);
});

it('turns to a tuned solve where the units defeat the first search', async () => {
  const objective = [{ type: 'squares', b: [1e-9, 3e-9] }];
  const { optimum } = await checkOf({ variables: 2, objective, dynamics: { alpha: 3 } }, 1.5);
  expect(optimum.source).toBe('tuned');
  expect(optimum.sample[1] / 3e-9).toBeCloseTo(1, 3);
});

it('draws no bound without an optimum or for frozen gains, and says why', async () => {
  const lost = { ...checked, optimum: undefined };
  expect(convergenceSection(lost)).toMatchObject({
    figures: [{ title: 'Residual' }],
    remark: expect.stringMatching(/^No optimum is known/),
  });
  const tuned = await checkOf('box-qp', 3, { tune: true });
  expect(convergenceSection(tuned).remark).toContain('No bound is drawn');
  for (const data of [lost, tuned]) expect(Object.keys(curvesOf(data)).join()).not.toContain('bound');
});

it('marks a signal that passes full scale', () => {
  expect(rangesSection(checked).rows.filter(({ over }) => over)).toEqual([]);
  const { nets, volts } = checked.recording;
  const spiked = volts.map((row, k) => (k === 9 ? row.with(4, -12) : row));
  const { rows } = rangesSection({ ...checked, recording: { nets, volts: spiked } });
  expect(rows.filter(({ over }) => over)).toMatchObject([{ name: nets[4], low: '−12' }]);
});

it('shares the room for sheets among the views', () => {
  const many = (view) => Array.from({ length: 50 }, (_, k) => ({ view, number: k + 1, svg: 'x'.repeat(400_000) }));
  const kept = embeddedSheets([{ view: 'overview', number: 1, svg: 'x' }, ...many('blocks'), ...many('parts')]);
  expect(kept.map(({ view, number }) => view[0] + number).join(' ')).toBe('o1 b1 b2 b3 p1 p2 p3');
});
