import type { Bundled } from '../base/host.js';
import { templateFolder } from '../base/templates.js';
import { RESET_VOLTS } from '../circuit/board.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Packing } from '../circuit/pack.js';
import { isPartKind } from '../parts/index.js';
import { NET, SUPPLY_VOLTS } from '../parts/terminals.js';
import type { CheckedDesign } from './data.js';

const PREFIXES = ['n', 'µ', 'm', ''];

function withPrefix(value: number, unit: string): string {
  const rounded = Number(value.toPrecision(3));
  const step = Math.min(Math.max(Math.floor(Math.log10(rounded) / 3) + 3, 0), 3);
  return `${Number((rounded * 1000 ** (3 - step)).toPrecision(3))} ${PREFIXES[step]}${unit}`;
}

/** A user's text as Markdown that shows it and does nothing else. */
function plain(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, ' ').replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

const short = (value: number): string => String(Number(value.toPrecision(5)));
const volts = (value: number): string => (Math.abs(value) < 5e-4 ? 0 : value).toFixed(3);

/** Where to touch each net: a connector's pin if it has one, else the output that drives it. */
function touchPoints({ components }: Packing): Map<string, string> {
  const best = new Map<string, [rank: number, point: string]>();
  for (const { reference, pins } of components) {
    for (const { net, number, label } of pins) {
      const isHeader = reference.startsWith('J');
      // A rectifier's output is its diode, whose ends can be told apart on the board. A resistor's cannot.
      const isDiode = !isHeader && (label === 'anode' || label === 'cathode');
      const rank = isHeader ? 3 : label === 'out' ? 2 : Number(isDiode);
      const point = `${reference} ${isDiode ? label : `pin ${number}`}`;
      if (rank > (best.get(net)?.[0] ?? -1)) best.set(net, [rank, point]);
    }
  }
  return new Map([...best].map(([net, [, point]]) => [net, point]));
}

/** What the packages draw with no signal. */
function idleAmps({ board }: Circuit, { designators }: Packing): number {
  const packages = new Map<string, number>();
  board.elements.forEach(({ kind }, index) => {
    if (isPartKind(kind)) packages.set(designators[index].replace(/[A-Z]+$/, ''), board.parts[kind].supplyCurrent);
  });
  return [...packages.values()].reduce((sum, amps) => sum + amps, 0);
}

/** What to expect on the bench. Its voltages are those of the checked run in ngspice. */
export async function bringUpSheet(circuit: Circuit, checked: CheckedDesign, bundled: Bundled): Promise<string> {
  const { standard, board, cells, startTime, secondsPerUnit, peakAmps } = circuit;
  const { result, waveforms, deck } = checked;
  const { packing } = circuit;
  const points = touchPoints(packing);
  const { watched } = waveforms.spice;
  const column = new Map(deck.watched.map(({ node }, i) => [node, i]));
  const reading = (node: string): object => ({
    node,
    at: points.get(node) ?? '',
    inReset: volts(watched[0][column.get(node) ?? -1]),
    atEnd: volts(watched[watched.length - 1][column.get(node) ?? -1]),
  });
  const answers = deck.probes.slice(0, standard.userSize);
  const listed = new Set([...answers, ...deck.inputs].map(({ node }) => node));
  const references = ['ref_p', 'ref_n'].filter((net) => points.has(net));
  const { settlingTime } = result.engines.spice;
  const idle = idleAmps(circuit, packing);
  return (await templateFolder(bundled, 'parts'))('bring-up')({
    name: plain(board.name),
    opamp: plain(board.parts.opamp.partNumber),
    agree: result.agree,
    notes: result.notes.map(plain),
    supply: SUPPLY_VOLTS,
    pins: Object.fromEntries(Object.entries(NET).map(([role, net]) => [role, points.get(net)])),
    resetVolts: RESET_VOLTS,
    idleAmps: withPrefix(idle, 'A'),
    // Each current into a summing node also leaves through its feedback.
    mostAmps: withPrefix(idle + 2 * peakAmps, 'A'),
    references: references
      .map((net) => `${net === 'ref_p' ? '+' : '-'}${board.parts.reference.figures.volts} V at ${points.get(net)}`)
      .join(' and '),
    resetTime: withPrefix(startTime, 's'),
    runTime: withPrefix(deck.stopTime - startTime, 's'),
    settlingTime:
      settlingTime === null ? '' : settlingTime > 0 ? withPrefix(settlingTime * secondsPerUnit, 's') : '0 s',
    inputs: deck.inputs.map(({ name, node, scale, value, min, max }) => ({
      name: plain(name),
      at: points.get(node) ?? '',
      scale: short(scale),
      value: short(value),
      set: volts(value / scale),
      range: `${volts(min / scale)} to ${volts(max / scale)}`,
    })),
    answers: answers.map(({ variable, node, scale }, j) => ({
      ...reading(node),
      name: plain(variable),
      scale: short(scale),
      value: short(result.engines.spice.x[j]),
    })),
    hasRectifiers: cells.cells.some(({ kind }) => kind === 'rectifier'),
    inner: cells.cells.flatMap(({ name }, index) =>
      listed.has(name) ? [] : { ...reading(name), scale: short(cells.polarity[index] * cells.scale[index]) },
    ),
  });
}
