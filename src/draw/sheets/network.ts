import { extent, max, range, rollups, sort } from 'd3';
import type { Origin } from '../../../sim/blocks/graph.js';
import { counted } from '../../base/text.js';
import type { Model } from '../../model/model.js';
import { graphic, textAt, type Items, type Point } from '../geometry.js';
import { COLOUR, textWidth } from '../style.js';
import { countText, numberText } from '../text.js';
import { AREA, heading } from './frame.js';

/** A block or a cell, with the indices of those that it reads. */
export interface Signal {
  readonly name: string;
  readonly kind: string;
  readonly origin: Origin;
  readonly inputs: readonly number[];
}

/** Two agents, the lower first, and the signals that each sends the other. */
interface Link {
  readonly ends: readonly [number, number];
  /** Absent if the problem has no such link. */
  weight?: number;
  readonly sent: readonly [Set<Signal>, Set<Signal>];
}

const CENTRE: Point = [AREA.x + 480, AREA.y + 540];
const TABLE = { x: 1040, top: AREA.y + 50, pitch: 16, rows: 56, letters: 68 };
/** More agents than this are drawn as a matrix. */
const MOST_ON_RING = 40;

function linksOf({ edges, agents }: Model, signals: readonly Signal[]): Link[] {
  const links = new Map<number, Link>();
  function between(a: number, b: number): Link {
    const ends = [Math.min(a, b), Math.max(a, b)] as const;
    const key = ends[0] * agents.length + ends[1];
    const link = links.get(key) ?? { ends, sent: [new Set(), new Set()] };
    links.set(key, link);
    return link;
  }
  for (const { from, to, weight } of edges) between(from, to).weight = (between(from, to).weight ?? 0) + weight;
  for (const { origin, inputs } of signals) {
    for (const source of inputs.map((input) => signals[input])) {
      const from = source.origin.agent;
      if (from !== origin.agent && source.kind !== 'input' && source.origin.link?.list !== 'derived')
        between(from, origin.agent).sent[Number(from > origin.agent)].add(source);
    }
  }
  return [...links].sort(([a], [b]) => a - b).map(([, link]) => link);
}

function drawRing(count: number, links: readonly Link[]): Items {
  const [radius, disc] = [Math.min(430, 220 + 30 * count), count > 16 ? 20 : 34];
  const places = range(count).map((k): Point => {
    const angle = (2 * Math.PI * k) / count - (count === 2 ? Math.PI : Math.PI / 2);
    return [CENTRE[0] + radius * Math.cos(angle), CENTRE[1] + radius * Math.sin(angle)];
  });
  const written: Point[] = [];
  const tags = links.map(({ ends, weight, sent }) => {
    const [a, b] = ends.map((end) => places[end]);
    const lines = [
      weight === undefined ? 'no link' : `weight ${numberText(weight)}`,
      counted(sent[0].size + sent[1].size, 'wire'),
    ];
    const width = (max(lines, (line) => textWidth(line, 'value')) ?? 0) + 8;
    const isFree = ([x, y]: Point): boolean =>
      written.every((at) => Math.abs(at[0] - x) > 100 || Math.abs(at[1] - y) > 32) &&
      places.every((at) => Math.abs(at[0] - x) > disc + width / 2 || Math.abs(at[1] - y) > disc + 14);
    const at = [0.5, 0.35, 0.65, 0.25, 0.75]
      .map((t): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])])
      .find(isFree);
    if (!at || links.length > 30) return undefined;
    written.push(at);
    return [
      graphic('rect', { x: at[0] - width / 2, y: at[1] - 14, width, height: 28, fill: '#fff', stroke: COLOUR.faint }),
      lines.map((line, k) => textAt(line, [at[0], at[1] - 3 + 12 * k], 'value', 'middle')),
    ];
  });
  return [
    links.map(({ ends: [a, b], weight }) => {
      const [[x1, y1], [x2, y2]] = [places[a], places[b]];
      const look = {
        'stroke-width': links.length > 60 ? 0.6 : 2,
        'stroke-dasharray': weight === undefined ? '6 5' : undefined,
      };
      return graphic('line', { class: 'link', x1, y1, x2, y2, stroke: COLOUR.wire, ...look });
    }),
    tags,
    places.map(([cx, cy], k) => [
      graphic('circle', {
        class: 'agent',
        cx,
        cy,
        r: disc,
        fill: COLOUR.shade,
        stroke: COLOUR.line,
        'stroke-width': 1.5,
      }),
      disc > 20 && textAt('agent', [cx, cy - 8], 'remark', 'middle'),
      textAt(`${k + 1}`, [cx, cy + (disc > 20 ? 11 : 5)], 'heading', 'middle'),
    ]),
  ];
}

function drawMatrix(count: number, links: readonly Link[]): Items {
  const size = 880;
  const [left, top, cell] = [CENTRE[0] - size / 2, CENTRE[1] - size / 2, size / count];
  const [x, y] = [left, top].map((from) => (k: number) => Number((from + cell * k).toFixed(2)));
  const side = Math.max(cell, 1).toFixed(2);
  const squares = (own: readonly Link[], fill: string): Items => {
    const d = own.flatMap(({ ends: [a, b] }) =>
      [`M${x(a)},${y(b)}`, `M${x(b)},${y(a)}`].map((to) => `${to}h${side}v${side}h-${side}Z`),
    );
    return d.length > 0 && graphic('path', { class: 'link', d: d.join(''), fill });
  };
  const step = 5 * Math.ceil(count / 100);
  return [
    textAt('A square marks a link between the agents of its row and column.', [left, top - 34], 'value'),
    [0, ...range(step - 1, count, step)].map((k) => [
      graphic('path', { d: `M${x(k + 0.5)},${top}v${size}M${left},${y(k + 0.5)}h${size}`, stroke: '#e3e6ea' }),
      textAt(`${k + 1}`, [x(k + 0.5), top - 6], 'remark', 'middle'),
      textAt(`${k + 1}`, [left - 6, y(k + 0.5) + 3], 'remark', 'end'),
    ]),
    squares(
      links.filter(({ weight }) => weight !== undefined),
      COLOUR.wire,
    ),
    squares(
      links.filter(({ weight }) => weight === undefined),
      COLOUR.faint,
    ),
    graphic('rect', { x: left, y: top, width: size, height: size, fill: 'none', stroke: COLOUR.line }),
  ];
}

/** How many signals there are of each vector. */
function tally(signals: readonly Signal[]): string {
  const roles = rollups(
    signals,
    ({ length }) => length,
    ({ origin }) => origin.role,
  );
  const text = roles.map(([role, count]) => `${role} (${countText(count)})`).join(', ');
  return text.length <= TABLE.letters ? text || 'none' : counted(signals.length, 'signal');
}

/** The signals by name, if they fit in so many lines. */
function listed(signals: readonly Signal[], room: number): string[] {
  const lines: string[] = [];
  for (const { name } of signals) {
    if (lines.length > 0 && `${lines.at(-1)} ${name}`.length <= TABLE.letters) lines[lines.length - 1] += ` ${name}`;
    else lines.push(name);
  }
  return lines.length > 0 && lines.length <= room ? lines : [tally(signals)];
}

function drawTable(links: readonly Link[]): Items {
  const shown = links.slice(0, TABLE.rows / 2);
  const rows = shown.flatMap(({ ends, weight, sent }) =>
    [0, 1].flatMap((way) => {
      const pair = [`${ends[way] + 1} → ${ends[1 - way] + 1}`, weight === undefined ? 'no link' : numberText(weight)];
      const lines = listed(
        sort(sent[way], ({ origin }) => origin.role),
        TABLE.rows / 2 / shown.length,
      );
      return lines.map((line, k) => [...(k === 0 ? pair : ['', '']), line]);
    }),
  );
  const y = (row: number): number => TABLE.top + TABLE.pitch * row;
  const columns = [0, 90, 160].map((x) => TABLE.x + x);
  const crossing = new Set(links.flatMap(({ sent }) => [...sent[0], ...sent[1]]));
  const [least, most] = extent(links, ({ weight }) => weight).map((weight) => numberText(weight ?? 0));
  const totals = [
    ...(shown.length < links.length ? [`… and ${counted(links.length - shown.length, 'more pair')} of agents.`] : []),
    `Link weights: ${least === most ? least : `${least} to ${most}`}.`,
    `Signals that cross: ${tally([...crossing])}.`,
  ];
  return [
    heading('What crosses between agents', AREA.y, TABLE.x),
    [['Agents', 'Weight', 'Signals'], ...rows].map((row, k) =>
      row.map((text, column) => text !== '' && textAt(text, [columns[column], y(k)], k === 0 ? 'designator' : 'value')),
    ),
    totals.map((text, k) => textAt(text, [TABLE.x, y(rows.length + 2 + k)], 'value')),
  ];
}

export function drawNetwork(model: Model, signals: readonly Signal[]): Items {
  const { agents, edges, coupling } = model;
  const links = linksOf(model, signals);
  const title = `${counted(agents.length, 'agent')} on ${counted(edges.length, 'link')}, ${coupling} coupling`;
  return [
    textAt(title, [AREA.x, AREA.y + 14], 'heading'),
    (agents.length > MOST_ON_RING ? drawMatrix : drawRing)(agents.length, links),
    drawTable(links),
  ];
}
