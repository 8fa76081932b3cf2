// What a user's program can see of a call. scripts/record-release.js keeps this of a release, and the tests compare.
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export const fixture = (...names) => join(fileURLToPath(new URL('../fixtures/release-0.1', import.meta.url)), ...names);
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
export const recorded = (name) => readJson(fixture('recorded', `${name}.json`));

/** Keys that repeat an option or give a verdict, so that no change to the circuit moves them. */
const STABLE_KEYS = [
  ...['name', 'level', 'variables', 'constraints', 'engine', 'view', 'sheet', 'status', 'agree', 'settled'],
  ...['referenceStatus', 'runs', 'seed', 'spec', 'tol', 'resistorTolerance', 'opamp'],
];
/** How many sheets follow the first depends on the circuit. */
const LATER_SHEET = /^sheets\/\w+-(?!0*1\.)\d+\.svg$/;

const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value);
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** The value with each leaf replaced by its type, and each list by its first entry. */
export function shapeOf(value) {
  if (typeOf(value) === 'list') return value.slice(0, 1).map(shapeOf);
  if (typeOf(value) !== 'object') return typeOf(value);
  // Warnings come and go, and only merging reads a shard's data.
  return mapValues(value, (entry, key) => (key === 'notes' ? 'strings' : key === 'data' ? 'object' : shapeOf(entry)));
}

/** Where a value lacks a key of the shape, or has another type. It may have more keys. */
export function departures(value, shape, path = 'result') {
  const wanted = shape === 'strings' ? 'list' : typeof shape === 'string' ? shape : typeOf(shape);
  if (typeOf(value) !== wanted) return [`${path} is ${typeOf(value)}, and was ${wanted}`];
  const each = (entryShape) => value.flatMap((entry, i) => departures(entry, entryShape, `${path}[${i}]`));
  if (shape === 'strings') return each('string');
  if (typeof shape === 'string') return [];
  if (wanted === 'object') return Object.keys(shape).flatMap((k) => departures(value[k], shape[k], `${path}.${k}`));
  if (shape.length === 0) return [];
  return value.length === 0 ? [`${path} is empty`] : each(shape[0]);
}

export function stableValues(result) {
  const { dynamics, inputs, sweep, shard } = result;
  return {
    ...Object.fromEntries(STABLE_KEYS.filter((key) => key in result).map((key) => [key, result[key]])),
    ...(inputs?.length && { inputs: inputs.map(({ name, min, max, value }) => ({ name, min, max, value })) }),
    ...(dynamics && { dynamics: { mode: dynamics.mode, ...(!dynamics.untilSettled && { tEnd: dynamics.tEnd }) } }),
    ...(sweep && { sweep: { input: sweep.input, points: sweep.points.map(({ value }) => ({ value })) } }),
    ...(shard && { shard: { index: shard.index, count: shard.count } }),
  };
}

/** Fills a folder with the files that the recorded calls name. */
export function furnish(folder) {
  cpSync(fixture('workspace'), folder, { recursive: true });
  cpSync(fixture('..', 'shards-1'), join(folder, 'shards'), { recursive: true });
  return folder;
}

export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return names.map((name) => name.replaceAll(sep, '/')).sort();
}

/** The files below `out`, each with its columns if it is a table, and otherwise its format. */
export function outputsOf(folder) {
  const names = filesIn(folder).flatMap((name) => (name.startsWith('out/') ? [name.slice('out/'.length)] : []));
  return Object.fromEntries(
    names
      .filter((name) => !LATER_SHEET.test(name))
      .map((name) => [name, contentOf(name, readFileSync(join(folder, 'out', name), 'utf8'))]),
  );
}

function contentOf(name, text) {
  if (name.endsWith('.csv')) return { columns: text.split(/\r?\n/, 1)[0].split(',') };
  return { format: formatOf(text) };
}

export function formatOf(text) {
  if (text === '') return 'empty';
  if (/^[[{]/.test(text)) return 'json';
  if (/^<!doctype html/i.test(text)) return 'html';
  if (text.trimEnd().endsWith('</svg>')) return 'svg';
  if (/^\.end\s*$/m.test(text)) return 'spice';
  return text.startsWith('(export') ? 'kicad' : 'text';
}

/** The library's arguments name files as the command's do, from the working folder. */
export function argumentsIn(folder, args) {
  const isPath = (value) => typeof value === 'string' && /^out\b|\.(json|yaml)$/.test(value);
  return JSON.parse(JSON.stringify(args), (_, value) => (isPath(value) ? join(folder, value) : value));
}

/** The lines of a part's model in a netlist. */
export function modelOf(netlist, part) {
  const [model = ''] = new RegExp(`^\\.subckt ${part} .*?^\\.ends`, 'ms').exec(netlist) ?? [];
  return model.split('\n').filter((line) => !line.startsWith('*'));
}

export const numbersIn = (lines) => (lines.join(' ').match(/(?<![\w.])\d[\d.]*(e[-+]?\d+)?/g) ?? []).map(Number);
