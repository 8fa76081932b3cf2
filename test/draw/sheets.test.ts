import { beforeAll, describe, expect, it } from 'vitest';
import { drawSheets, sheetCount } from '../../src/draw/sheets/index.js';
import { drawnDesign } from './boards.js';
import { connect, geometryFaults, readSheet } from './read-sheet.js';
import { NO_FAULTS, sheetFaults } from './sheet-faults.js';
import { circuitFor, frozen, HOSTILE, ODD_PROBLEMS, xmlText } from './support.js';

const VIEWS = ['overview', 'network', 'blocks', 'parts'];
const agent = { variables: 1, objective: [{ type: 'squares', b: 1 }] };
const network = (count, graph) => ({ coupling: 'consensus', graph, agents: Array(count).fill(agent) });
const wide = (count) => ({
  variables: count,
  objective: [{ type: 'squares', b: 1 }],
  equalities: { A: [Array.from({ length: count }, (_, k) => (k % 7 ? 1 + k / 100 : 1e-4))], b: [1] },
});

// The system tests cover every example.
describe.each([
  ['box-qp', 'box-qp'],
  ['simplex-logistic', 'simplex-logistic'],
  ['every set and term', ODD_PROBLEMS.everything, frozen],
  ['a sum too wide for one tile', wide(52), frozen],
])('%s', (_, problem, tune) => {
  let design;
  beforeAll(async () => (design = await drawnDesign(problem, tune)));
  it.each(['blocks', 'parts'])('has %s that are wired as the netlist says, and clear of each other', async (view) => {
    expect(await sheetFaults(view, design)).toEqual(NO_FAULTS);
  });
});

describe('the sheets of one board', () => {
  let design;
  beforeAll(async () => (design = await drawnDesign('box-qp', frozen)));

  it.each([
    ['parts', 'connections', /<circle class="junction".*/, '', /, not /],
    ['parts', 'connections', /<path class="wire".*/, '', /, not /],
    ['parts', 'connections', />ref_p</, '>ref_n<', /ref_n/],
    ['parts', 'connections', />10k</, '>11k<', /is 11000, not 10000/],
    ['parts', 'connections', /(class="number".*>)6</, '$166<', /\.66 is not in the netlist/],
    ['blocks', 'connections', />x_1</, '>x_9<', /x_9/],
    ['blocks', 'connections', />start /, '>start 1', /start is 1/],
    ['parts', 'geometry', /(class="value" x=")[^"]*(".*>10k<)/, '$10$2', /through 10k|overlaps/],
    ['blocks', 'geometry', /(<path class="wire".* d=")[^"]*/, '$1M-90,0L90,0', /a wire runs through/],
    [
      'blocks',
      'geometry',
      /<g class="symbol integrator">[^]*?<\/g>/,
      '$&<text class="value" x="0" y="0" font-size="9">a</text>',
      /overlaps/,
    ],
  ])('notices in %s a fault of %s: %s', async (view, kind, pattern, replacement, fault) => {
    const faults = await sheetFaults(view, design, (svg) => svg.replace(pattern, replacement));
    expect(faults[kind].join('\n')).toMatch(fault);
  });

  it('notices two nets on one segment', () => {
    const wires = ['M100,100L200,100', 'M150,100L250,100'].map((d) => `<path class="wire" d="${d}"/>`);
    const sheet = readSheet(`<svg>${wires.join('')}</svg>`);
    connect([sheet]);
    expect(geometryFaults(sheet).join()).toMatch(/nets .* touch/);
  });

  it('draws parts that no layout knows, with a label on every pin', async () => {
    const { board } = design.circuit;
    const elements = board.elements.map((element, k) => ({ ...element, cell: `other${k}` }));
    const circuit = { ...design.circuit, board: { ...board, elements } };
    expect(await sheetFaults('parts', { ...design, circuit })).toEqual(NO_FAULTS);
  });

  it('draws only the sheets asked for', () => {
    const all = drawSheets('parts', design);
    expect(all.map(({ file }) => file).slice(0, 2)).toEqual(['parts-01.svg', 'parts-02.svg']);
    expect(all).toHaveLength(sheetCount('parts', design));
    expect(drawSheets('parts', design, [2, 0, 99])).toEqual([all[1]]);
    expect(['network', 'parts'].map((view) => sheetCount(view, { ideal: design.ideal }))).toEqual([0, 0]);
  });

  it.each(['blocks', 'parts'])('lists the nets that are drawn on each sheet of %s', (view) => {
    for (const { svg, nets } of drawSheets(view, design)) {
      const { wires, labels } = readSheet(svg);
      expect(nets).toEqual(new Set([...wires, ...labels].map(({ claimedNet }) => claimedNet)));
    }
  });

  it('says in the overview that the board has no dual filter', () => {
    const text = (design) => xmlText(drawSheets('overview', design)[0].svg);
    expect(text(design)).toContain('Dual filter, not built');
    expect(text({ ideal: design.ideal })).not.toContain('not built');
  });
});

describe('the network', () => {
  const drawn = async (problem) => drawSheets('network', { ideal: await circuitFor(problem) })[0].svg;

  it('shows the links, and what each agent sends along them', async () => {
    const svg = await drawn(network(3, 'path'));
    expect([/class="agent"/g, /class="link"/g].map((kind) => svg.match(kind).length)).toEqual([3, 2]);
    const text = xmlText(svg);
    const sent = text.match(/2 → 3\n1\n(.*)/)[1].split(' ');
    expect(sent).toHaveLength(2);
    for (const name of sent) expect(name).toMatch(/^a2_/);
    expect(text).not.toContain('1 → 3');
  });

  it.each([
    [2, 'path'],
    [7, 'complete'],
    [30, 'star'],
    [200, 'ring'],
  ])('fits %i agents on a %s', async (count, graph) => {
    expect(geometryFaults(readSheet(await drawn(network(count, graph))))).toEqual([]);
  });
});

it('keeps hostile names as text, and in their place', async () => {
  const own = { ...agent, variables: [HOSTILE, '漢'.repeat(60)] };
  const design = await drawnDesign({ name: HOSTILE, coupling: 'consensus', graph: 'path', agents: [own, own] }, frozen);
  for (const { svg } of VIEWS.flatMap((view) => drawSheets(view, design))) {
    expect(xmlText(svg)).toContain('&lt;/text&gt;');
    expect(svg).not.toMatch(/<script|\u202E/);
  }
  for (const view of ['blocks', 'parts']) expect(await sheetFaults(view, design)).toEqual(NO_FAULTS);
});
