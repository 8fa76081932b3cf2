import { sha256 } from '@noble/hashes/sha2';
import type { Bundled } from '../base/host.js';
import { pageTemplate, templateText } from '../base/templates.js';
import { numberText, shortName } from '../draw/text.js';
import type { Context, DynamicsReport } from '../tune/context.js';
import type { YieldResult } from '../verify/yield/results.js';
import { dataSections, resultSections } from './array-tables.js';
import { convergenceSection } from './convergence.js';
import { countsTable } from './counts.js';
import type { ReportData } from './data.js';
import { differenceFigure, trajectoryFigure } from './figures.js';
import { problemSection } from './math.js';
import { netData } from './nets.js';
import { rangesSection } from './ranges.js';
import { dataText, SCRIPT } from './script.js';
import { sheetsSection } from './sheets.js';
import { tablesOf } from './tables.js';
import { verdictOf } from './verdict.js';
import { yieldFinding, yieldSection } from './yield.js';

const PARTIALS = ['top', 'table', 'arrays', 'figure', 'ranges', 'circuit', 'yield'];

function dynamicsText({ system, mode, t0, tEnd, parameters }: DynamicsReport): string {
  const values = Object.entries(parameters).map(([name, value]) => `${name}\u00A0=\u00A0${numberText(value, 4)}`);
  return `${system} with ${mode} dynamics, from t = ${numberText(t0, 6)} to ${numberText(tEnd, 6)}. ${values.join(', ')}`;
}

/** Nothing may be fetched, and only our own style sheet and script may run. */
function policy(style: string): string {
  const hash = (text: string): string => `'sha256-${btoa(String.fromCharCode(...sha256(text)))}'`;
  return `default-src 'none'; style-src ${hash(style)}; script-src ${hash(SCRIPT)}; img-src data:; base-uri 'none'; form-action 'none'`;
}

/** One HTML file that needs nothing else. The templates escape all but our own markup. */
async function page(bundled: Bundled, template: string, result: Context, content: object): Promise<string> {
  const style = templateText(bundled, 'report/style');
  return (await pageTemplate(bundled, 'report', template, PARTIALS))({
    policy: policy(style),
    style,
    name: shortName(result.name, 120),
    dynamics: dynamicsText(result.dynamics),
    notes: result.notes.map((note) => shortName(note, 2000)),
    ...content,
  });
}

export function drawYieldReport(result: YieldResult, bundled: Bundled): Promise<string> {
  const content = { kind: 'yield', description: '', verdict: [yieldFinding(result)], yield: yieldSection(result) };
  return page(bundled, 'yield-page', result, content);
}

export function drawReport(data: ReportData, bundled: Bundled, tried?: YieldResult): Promise<string> {
  const { result, ideal, circuit, deck } = data;
  const { model } = ideal.standard;
  const paths = [trajectoryFigure(data), differenceFigure(data)];
  const convergence = convergenceSection(data);
  const readings = [...paths, ...convergence.figures].map((figure) => figure.readings);
  const exact = circuit && !tried ? ' Every part is exact; --runs adds boards whose parts are not.' : '';
  return page(bundled, 'page', result, {
    kind: 'circuit',
    script: SCRIPT,
    data: dataText({ readings, nets: netData(data) }),
    description: shortName((model.description ?? '').replace(/\s+/g, ' ').trim(), 600),
    level: `The netlist is made of ${circuit ? 'real parts' : 'ideal blocks'}, and one unit of t takes ${numberText(1e3 * deck.secondsPerUnit)} ms.${exact}`,
    verdict: [...verdictOf(result), ...(tried ? [yieldFinding(tried)] : [])],
    arrays: resultSections(result),
    dataArrays: dataSections(model),
    tables: tablesOf(result),
    yield: tried && yieldSection(tried),
    problem: problemSection(model),
    paths,
    convergence,
    ranges: rangesSection(data),
    circuit: sheetsSection(data.sheets),
    counts: countsTable(data),
  });
}
