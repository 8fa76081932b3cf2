import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { csvParseRows } from 'd3';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { build, check, InputError, netlist } from '../../src/index.js';
import { runSpice } from '../support/on-node.js';
import { exampleData, prepare, REFERENCE } from '../support/pipeline.js';
import { errorOf, PARTS, topLevel, TUNED } from './boards.js';
import { expectSameAnswer } from './read-back.js';
import { readKicad } from './support.js';

const scratch = mkdtempSync(join(tmpdir(), 'apdmd-board-'));
afterAll(() => rmSync(scratch, { recursive: true }));

async function built(problem, options) {
  const folder = mkdtempSync(join(scratch, 'build-'));
  const result = await build(problem, folder, options);
  const [cir, net, bom, sheet] = ['circuit.cir', 'circuit.net', 'bom.csv', 'bring-up.md'].map((name) =>
    readFileSync(join(folder, name), 'utf8'),
  );
  return { result, cir, net, bom, sheet, deck: await netlist(problem, options) };
}

const HOSTILE = ['=cmd|"/c x"!A1', 'a") (net\n.control\nshell b | <b>[c](d) ${e}'];
/** Has multipliers, transistors and a live input. */
const STATED = {
  name: `@SUM(1)\n# ${HOSTILE[1]}`,
  variables: HOSTILE,
  inputs: [{ name: 'target', min: 0, max: 1, value: 0.8 }],
  objective: [{ type: 'squares', b: ['target', 0.1] }],
  set: { type: 'simplex' },
  dynamics: { tEnd: 3 },
};

const boards = {};
beforeAll(async () => {
  boards.tuned = await built('box-qp', TUNED);
  boards.stated = await built(STATED, PARTS);
});

describe.each(['tuned', 'stated'])('the %s board', (name) => {
  test('passes its check', () => expect(boards[name].result).toMatchObject({ agree: true, saturated: [] }));

  test('has only real parts, and the sources of a bench', () => {
    const { cir, deck } = boards[name];
    const lines = topLevel(cir);
    const others = lines.filter(([first]) => !/^[RCX.]/.test(first));
    expect(others.map(([first, node]) => [first[0], node])).toEqual(
      ['vcc', 'vee', 'reset', ...deck.inputs.map(({ node }) => node)].map((node) => ['V', node]),
    );
    expect(cir.replace(/^\*.*$/gm, '')).not.toMatch(/^\.(ic|nodeset|control)|\bic=|\^/im);
    const used = lines.filter(([first]) => first[0] === 'X').map((words) => words.at(-1));
    expect(deck.parts.flatMap(({ part, count }) => Array(count).fill(part)).sort()).toEqual(used.sort());
  });

  test('has E96 resistors from 1k to 1M, and E6 capacitors', () => {
    const values = (letter) =>
      topLevel(boards[name].cir).flatMap((words) => (words[0][0] === letter ? Number(words[3]) : []));
    const digits = (value) => Number(value.toExponential(6).split('e')[0]);
    expect(Math.min(...values('R'))).toBeGreaterThanOrEqual(1e3);
    expect(Math.max(...values('R'))).toBeLessThanOrEqual(1e6);
    const nearestE96 = (value) => Number((10 ** (Math.round(96 * Math.log10(value)) / 96)).toFixed(2));
    expect(values('R').map(digits)).toEqual(values('R').map(digits).map(nearestE96));
    expect([1, 1.5, 2.2, 3.3, 4.7, 6.8]).toEqual(expect.arrayContaining(values('C').map(digits)));
  });

  test('keeps every node inside the swing, and every output within its rated load', async () => {
    const { cir, deck } = boards[name];
    const lines = topLevel(cir);
    const terminals = (words) => (words[0][0] === 'X' ? words.slice(1, -1) : words.slice(1, 3));
    const all = lines.filter(([first]) => /^[RCX]/.test(first)).flatMap(terminals);
    const nodes = [...new Set(all)].filter((node) => !['0', 'vcc', 'vee'].includes(node));
    const times = Array.from({ length: 201 }, (_, k) => deck.startTime + ((deck.stopTime - deck.startTime) * k) / 200);
    const rows = await runSpice({ netlist: cir.replace(/^\.save.*(\n\+.*)*/m, ''), nodes, times }, 'wasm');
    const peak = (of) => Math.max(...rows.map((row) => Math.abs(of((node) => row[nodes.indexOf(node)] ?? 0))));

    for (const node of nodes)
      expect(
        peak((volts) => volts(node)),
        node,
      ).toBeLessThan(10.1);
    for (const { node } of deck.probes)
      expect(
        peak((volts) => volts(node)),
        node,
      ).toBeGreaterThan(2);
    const RATED = { opa4197: 0.015, ad633: 0.005, ref102: 0.01 };
    for (const words of lines.filter((line) => line.at(-1) in RATED)) {
      const out = words.at(-1) === 'ref102' ? words[1] : words.at(-4);
      const loads = lines.filter(([first, a, b]) => first[0] === 'R' && (a === out || b === out));
      const amps = (volts) =>
        loads.reduce((sum, [, a, b, ohms]) => sum + (volts(out) - volts(a === out ? b : a)) / ohms, 0);
      expect(peak(amps), out).toBeLessThan(RATED[words.at(-1)]);
    }
  });

  test('gives the same answer when rebuilt from the pins in circuit.net', async () => {
    const { cir, net, deck, result } = boards[name];
    const volts = await expectSameAnswer(
      cir,
      net,
      deck.probes.map(({ node }) => node),
    );
    const x = deck.probes.map(({ scale, offset }, j) => scale * volts[j] + offset);
    expect(errorOf(x, result.engines.rk45.x)).toBeLessThan(0.01);
  });

  test('has a bring-up sheet whose places and voltages are those of the board held in reset', async () => {
    const { cir, net, sheet, deck } = boards[name];
    const rows = [...sheet.matchAll(/\| `(\w+)` \| (\w+) (?:pin (\d+)|(anode|cathode)) \| (\S+) \|/g)];
    expect(rows.length).toBe(sheet.match(/\| `/g).length);
    const held = cir.replace(/^Vreset .*/m, 'Vreset reset 0 pwl(0 0 2e-6 5)');
    const job = { netlist: held, nodes: rows.map(([, node]) => node), times: [deck.stopTime] };
    const [volts] = await runSpice(job, 'wasm');
    const components = readKicad(net);
    rows.forEach(([, node, reference, pin, end, inReset], i) => {
      expect(reference).toMatch(/^[UJD]/);
      expect(components.find((one) => one.reference === reference).pins[pin ?? { cathode: 1, anode: 2 }[end]]).toBe(
        node,
      );
      expect(Math.abs(volts[i] - inReset), node).toBeLessThan(0.02);
    });
  });
});

test('tuned box-qp needs at most 20 op-amps and no multiplier, and is within 1% from 200 µs after power-on', async () => {
  const { netlist: text, parts, probes } = boards.tuned.deck;
  const counts = Object.fromEntries(parts.map(({ part, count }) => [part, count]));
  expect(counts.opa4197).toBeLessThanOrEqual(20);
  expect(counts).not.toHaveProperty('ad633');
  const longer = text.replace(/^(\.tran \S+) \S+/m, '$1 4e-4');
  const times = Array.from({ length: 41 }, (_, k) => 200e-6 + k * 5e-6);
  for (const volts of await runSpice({ netlist: longer, nodes: probes.map(({ node }) => node), times }, 'wasm')) {
    const x = probes.map(({ scale, offset }, j) => scale * volts[j] + offset);
    expect(errorOf(x, REFERENCE['box-qp'].solution)).toBeLessThan(0.01);
  }
});

test('stated gains use multipliers and transistors, and a note says where they freeze', async () => {
  expect(boards.stated.deck.parts.map(({ part }) => part)).toEqual(expect.arrayContaining(['ad633', 'ssm2212']));
  expect(boards.stated.deck.notes).toEqual([]);
  expect((await netlist('box-qp', { ...PARTS, tEnd: 13 })).notes).toEqual([
    expect.stringMatching(/freeze at t = 12\b/),
  ]);
});

test('an integrator with no input worth building does not prolong the reset', async () => {
  // The set leaves the equality nothing but a rounding error.
  const set = { type: 'affine', A: [[0.3]], b: [0.1] };
  const problem = { variables: 1, set, equalities: { A: [[3]], b: [1 + 1e-14] }, dynamics: { tEnd: 3 } };
  expect((await netlist(problem, PARTS)).startTime).toBeLessThan(0.01);
});

test("setting an input changes only its source's line", async () => {
  const before = boards.stated.cir.split('\n');
  const after = (await netlist(STATED, { ...PARTS, set: { target: 0.25 } })).netlist.split('\n');
  expect(after.length).toBe(before.length);
  expect(after.filter((line, i) => line !== before[i])).toEqual([expect.stringMatching(/^V/)]);
});

test('a swept input steps at the end of each hold, in seconds', async () => {
  const { netlist: text, sweep, inputs } = await netlist(STATED, { ...TUNED, sweep: 'target' });
  const source = topLevel(text).find(([, node]) => node === inputs[0].node);
  const numbers = /pwl\((.*)\)/.exec(source.join(' '))[1].split(' ').map(Number);
  sweep.points.slice(0, -1).forEach(({ seconds, value }, k) => {
    const [time, volts] = numbers.slice(2 + 4 * k);
    expect(time / seconds).toBeCloseTo(1, 3);
    expect(inputs[0].scale * volts).toBeCloseTo(value, 6);
  });
});

test("a user's names stay text in every file", () => {
  const { cir, net, bom, sheet } = boards.stated;
  expect(cir.split('\n').filter((line) => /\.control|shell b|cmd\|/.test(line) && line[0] !== '*')).toEqual([]);
  for (const cell of csvParseRows(bom).flat()) expect(cell).not.toMatch(/^\s*[-=+@]|\n/);
  expect(net).not.toContain('${');
  expect(readKicad(net).flatMap(({ labels }) => Object.values(labels))).toContain(HOSTILE[0]);
  const unescaped = sheet.replace(/\\./g, '');
  expect(unescaped).not.toMatch(/<b>|\]\(|^shell/m);
  expect(unescaped.match(/^# /gm)).toHaveLength(1);
  const answers = unescaped.split('## Answers')[1].split('## ')[0].trim().split('\n');
  expect(answers.map((row) => row.split('|').length)).toEqual([9, 9, 9, 9]);
});

describe('a board that is wrong', () => {
  test('fails the check when one resistor is 5% off', async () => {
    const problem = { variables: 2, objective: [{ type: 'squares', b: [1.5, -0.7] }] };
    const run = await prepare(problem, TUNED);
    const { ideal, circuit, deck, result } = await run.compileAndCheck();
    expect(result).toMatchObject({ agree: true, settled: true });
    const text = deck.text.replace(
      /^(R\d+ ref_[pn] u_1__(?:j|offset\w*) )(\S+)/m,
      (_, start, ohms) => start + 1.05 * ohms,
    );
    expect(text).not.toBe(deck.text);
    expect(await run.crossCheck({ ideal, circuit, deck: { ...deck, text } })).toMatchObject({
      agree: false,
      settled: false,
    });
  });

  test('has its saturated nodes reported', async () => {
    const partsFile = join(scratch, 'narrow.json');
    writeFileSync(partsFile, JSON.stringify({ version: 1, parts: [{ name: 'opa4197', figures: { headroom: 9 } }] }));
    const { agree, saturated, notes } = await check('box-qp', { ...TUNED, partsFile });
    expect(agree).toBe(false);
    expect(saturated.map(({ node }) => node)).toContain('x_2');
    expect(notes).toEqual([
      expect.stringMatching(/swings 5.\d+ V/),
      expect.stringContaining('first that of the variable "x1"'),
      expect.stringMatching(/not accurate.*An amplifier saturates/),
    ]);
  });

  test("is announced when the op-amp's offset is too large for a transistor", async () => {
    const { notes } = await netlist('box-qp', { ...PARTS, tEnd: 3, opamp: 'budget' });
    expect(notes).toEqual([expect.stringMatching(/offset of tl074 puts .* off by 12%.* the gains/)]);
  });

  test.each([
    ['the variable "x2"', { ...exampleData('box-qp'), dynamics: { antiWindup: 0, tEnd: 60 } }],
    [
      'the logistic term objective[1]',
      {
        variables: 1,
        objective: [
          { type: 'squares', b: [30] },
          { type: 'logistic', A: [[10]] },
        ],
      },
    ],
    [
      'the ball set of "x1", "x2"',
      { variables: 2, objective: [{ type: 'squares', b: 1 }], set: { type: 'ball', center: 0, radius: 1e-3 } },
    ],
  ])('is refused when %s does not fit', async (signal, problem) => {
    const error = await netlist(problem, PARTS).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(`${signal} does not fit real parts: `);
  });
});
