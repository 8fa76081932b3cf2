import { drawSheets } from '../../src/draw/sheets/index.js';
import { bomCsv } from '../../src/export/bom.js';
import { idealNetlist } from '../../src/export/ideal.js';
import { terminalsOf } from '../../src/parts/terminals.js';
import { bundled } from '../support/on-node.js';
import { connect, geometryFaults, readSheet } from './read-sheet.js';

/** The statements of a netlist's top level, word by word. */
function statements(text) {
  const top = text.replace(/\n\+/g, '').replace(/^\.(subckt|control)[^]*?^\.end[sc]/gm, '');
  return top
    .split('\n')
    .slice(1)
    .map((line) => line.trim().split(/\s+/));
}

const PREFIX = { p: 1e-12, n: 1e-9, u: 1e-6, k: 1e3, M: 1e6 };
const numberOf = (text) => parseFloat(text.replaceAll('−', '-')) * (PREFIX[text.match(/[pnukM]/)] ?? 1);

/** Both map a pin to its net, or a quantity to its value. An unlabelled net may stand for any one net. */
function differences(drawn, listed) {
  const faults = [...drawn.keys()].filter((key) => !listed.has(key)).map((key) => `${key} is not in the netlist`);
  const [forth, back] = [new Map(), new Map()];
  for (const [key, wanted] of listed) {
    const found = drawn.get(key);
    if (typeof wanted === 'string' && found !== undefined) {
      if (!forth.has(found)) forth.set(found, found.startsWith('#') ? wanted : found);
      if (!back.has(wanted)) back.set(wanted, found);
      if (forth.get(found) === wanted && back.get(wanted) === found) continue;
    } else if (Math.abs(found - wanted) <= 5.1e-5 * Math.abs(wanted)) continue;
    faults.push(`${key} is ${found}, not ${wanted}`);
  }
  return faults;
}

function table(entries) {
  const map = new Map(entries);
  if (map.size < entries.length) throw new Error('something is drawn or listed twice');
  return map;
}

function listedBlocks(text) {
  const instances = statements(text).flatMap(([name, out, ...rest]) => {
    if (!name.startsWith('X')) return [];
    const end = rest.indexOf('params:');
    const values = Object.fromEntries(rest.slice(end + 1).map((word) => word.split('=')));
    return { out, inputs: rest.slice(0, end - 1), kind: rest[end - 1], values };
  });
  const inner = new Map(instances.filter(({ out }) => out.includes('__')).map((one) => [one.out, one]));
  // The netlist builds a wide sum from several parts, and a normaliser as a tree.
  const terms = ({ inputs, values }) =>
    inputs.flatMap((net, k) => (inner.has(net) ? terms(inner.get(net)) : [[net, values[`w${k + 1}`]]]));
  return instances
    .filter(({ out }) => !inner.has(out))
    .flatMap((instance) => {
      const { out, inputs, kind, values } = instance;
      const isWeighted = /^(adde|logsumexp|softmax)/.test(kind);
      // A power's `least` only guards the simulator's guesses. It lies below every value that the block is given.
      const stated = Object.entries(values).filter(([key]) => key !== 'least' && !(isWeighted && /^w\d/.test(key)));
      return [
        ...stated.map(([key, value]) => [`${out} ${key}`, +value]),
        ...(isWeighted
          ? terms(instance).map(([net, weight]) => [`${out} weight of ${net}`, +weight])
          : inputs.map((net, k) => [`${out} in${k + 1}`, net])),
      ];
    });
}

function drawnBlocks(symbols) {
  return symbols
    .filter(({ kind }) => kind !== 'input')
    .flatMap(({ pins, values }) => {
      const out = pins.find(({ terminal }) => terminal === 'out').net;
      const stated = values.map((text) => text.split(' ')).filter((words) => words.length === 2);
      return [
        ...stated.map(([key, value]) => [`${out} ${key}`, numberOf(value)]),
        ...pins
          .filter(({ terminal }) => terminal !== 'out')
          .map(({ terminal, net, legend }) =>
            legend ? [`${out} weight of ${net}`, numberOf(legend)] : [`${out} ${terminal}`, net],
          ),
      ];
    });
}

/** Pins by package and number. The netlist leaves out spare units, decoupling and connectors, so the packing adds them. */
function listedParts({ board, packing }, deck) {
  const pins = new Map();
  for (const { reference, pins: own } of packing.components) {
    for (const { number, net } of own) pins.set(`${reference}.${number}`, net);
  }
  for (const [name, ...words] of statements(deck.text)) {
    if (/^[RC]\d+$/.test(name)) pins.set(`${name}.1`, words[0]).set(`${name}.2`, words[1]).set(name, +words[2]);
    const [, reference, letter] = name.match(/^X([UDQ]\d+)([A-Z]?)$/) ?? [];
    if (!reference) continue;
    const part = Object.values(board.parts).find(({ name }) => name === words.at(-1));
    const numbers = part.units[letter ? letter.charCodeAt(0) - 65 : 0];
    terminalsOf(part.kind).forEach((terminal, k) => pins.set(`${reference}.${numbers[terminal]}`, words[k]));
  }
  return pins;
}

function partFaults(symbols, { circuit, deck }) {
  const listed = listedParts(circuit, deck);
  const bom = bomCsv(circuit.packing).split('\n');
  const rowOf = new Map(bom.flatMap((row) => (row.match(/\b[RCUDQJ]\d+\b/g) ?? []).map((name) => [name, row])));
  const faults = [];
  const drawn = symbols.flatMap(({ designator, values: [value], pins }) => {
    const reference = designator.replace(/[A-Z]$/, '');
    if (!rowOf.get(reference)?.includes(value)) faults.push(`the bill has no ${reference} of ${value}`);
    return [
      ...pins.map(({ number, terminal, net }) => [`${reference}.${number ?? { a: 1, b: 2 }[terminal]}`, net]),
      ...(listed.has(reference) ? [[reference, numberOf(value)]] : []),
    ];
  });
  return [...faults, ...differences(table(drawn), listed)];
}

function labelFaults(sheets) {
  const claims = sheets.flatMap(({ wires, labels }) => [...wires, ...labels.map((one) => ({ ...one, net: one.name }))]);
  const names = sheets.map(({ labels }) => new Set(labels.map(({ name }) => name)));
  return [
    ...claims
      .filter(({ net, claimedNet }) => !claimedNet || (net[0] !== '#' && net !== claimedNet))
      .map(({ net }) => `${net} has the wrong data-net`),
    ...claims
      .filter(({ name, fromSheet }) => fromSheet && !names[fromSheet - 1].has(name))
      .map(({ name }) => `${name} names the wrong sheet`),
  ];
}

/** Where a view's sheets, after `spoil`, differ from the netlist or are badly laid out. */
export async function sheetFaults(view, design, spoil = (svg) => svg) {
  const sheets = drawSheets(view, design).map(({ svg }) => readSheet(spoil(svg)));
  const shorts = connect(sheets);
  const symbols = sheets.flatMap(({ symbols }) => symbols).filter(({ kind }) => kind !== 'ground');
  const wrong =
    view === 'parts'
      ? partFaults(symbols, design)
      : differences(table(drawnBlocks(symbols)), table(listedBlocks((await idealNetlist(design.ideal, bundled)).text)));
  return { connections: [...shorts, ...wrong, ...labelFaults(sheets)], geometry: sheets.flatMap(geometryFaults) };
}

export const NO_FAULTS = { connections: [], geometry: [] };
