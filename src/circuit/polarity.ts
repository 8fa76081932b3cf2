import type { Cell } from './cell-graph.js';
import { definitionOf } from './cells/index.js';

/** A source that a cell needs in a certain polarity. */
export interface Demand {
  readonly source: number;
  readonly reader: number;
  /** The polarity needed, times the reader's own if that `follows`. */
  readonly sign: number;
  readonly follows: boolean;
}

/** Each cell's polarity, and the op-amps that put the rest right. */
export interface Polarities {
  readonly polarity: Int8Array;
  /** Sources that get an inverter. */
  readonly inverted: ReadonlySet<number>;
  /** Readers that gather their other wrong inputs in one inverting adder. */
  readonly gathering: ReadonlySet<number>;
}

export function demandsOf(cell: Cell, reader: number): Demand[] {
  const { inputPolarity } = definitionOf(cell);
  if (!inputPolarity) return [];
  const follows = inputPolarity === 'opposite';
  const wanted = follows ? -1 : inputPolarity;
  const demands: Demand[] = [];
  cell.inputs[0].terms.forEach((weight, source) =>
    demands.push({ source, reader, sign: wanted * Math.sign(weight), follows }),
  );
  return demands;
}

export function isMet({ source, reader, sign, follows }: Demand, polarity: Int8Array): boolean {
  return polarity[source] === sign * (follows ? polarity[reader] : 1);
}

/** Few op-amps that mend all the unmet demands: a vertex cover, greedy after the choices that cannot be wrong. */
function cover(unmet: readonly Demand[], size: number): Pick<Polarities, 'inverted' | 'gathering'> {
  // Vertex i is source i, and vertex size + i is reader i.
  const neighbours = new Map<number, Set<number>>();
  const link = (a: number, b: number): void => void neighbours.set(a, (neighbours.get(a) ?? new Set<number>()).add(b));
  for (const { source, reader } of unmet) {
    link(source, size + reader);
    link(size + reader, source);
  }
  const degree = (vertex: number): number => neighbours.get(vertex)?.size ?? 0;
  const leaves = [...neighbours.keys()].filter((vertex) => degree(vertex) === 1);
  const [inverted, gathering] = [new Set<number>(), new Set<number>()];
  function take(vertex: number): void {
    if (vertex < size) inverted.add(vertex);
    else gathering.add(vertex - size);
    for (const other of neighbours.get(vertex) ?? []) {
      neighbours.get(other)?.delete(vertex);
      if (degree(other) === 1) leaves.push(other);
    }
    neighbours.delete(vertex);
  }
  for (const busiest of [...neighbours.keys()].sort((a, b) => degree(b) - degree(a))) {
    for (let leaf = leaves.pop(); leaf !== undefined; leaf = leaves.pop()) {
      if (degree(leaf) === 1) take([...(neighbours.get(leaf) ?? [])][0]);
    }
    if (degree(busiest) > 0) take(busiest);
  }
  return { inverted, gathering };
}

/** Demands times attempts. */
const SEARCH_BUDGET = 3e5;
const MOST_ATTEMPTS = 60;

/** Chooses polarities that need few extra op-amps: the best of several descents, each from a spreading of demands. */
export function choosePolarities(cells: readonly Cell[], outputs: readonly number[]): Polarities {
  const demands = cells.flatMap(demandsOf);
  const touching: Demand[][] = cells.map(() => []);
  for (const demand of demands.filter(({ source, reader }) => source !== reader)) {
    touching[demand.source].push(demand);
    if (demand.follows) touching[demand.reader].push(demand);
  }
  const free = [...cells.keys()].filter((index) => definitionOf(cells[index]).outputPolarity === 'either');
  const isFree = new Set(free);
  // Demands between two busy cells are cheap to leave unmet, since one op-amp mends many.
  const price = ({ source, reader }: Demand): number =>
    1 / Math.max(touching[source].length, touching[reader].length, 1);
  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;

  function attempt(): Polarities {
    const polarity = Int8Array.from(cells, (_, index) => (isFree.has(index) ? 0 : 1));
    const draw = new Float64Array(cells.length);
    for (const index of free) draw[index] = random();
    for (const root of free.toSorted((a, b) => draw[a] - draw[b])) {
      if (polarity[root] !== 0) continue;
      polarity[root] = random() < 0.5 ? 1 : -1;
      for (const frontier = [root]; frontier.length > 0;) {
        const pick = Math.floor(random() * frontier.length);
        const from = frontier[pick];
        frontier[pick] = frontier[frontier.length - 1];
        frontier.pop();
        for (const { source, reader, sign, follows } of touching[from]) {
          const other = source === from ? reader : source;
          if (!follows || polarity[other] !== 0) continue;
          polarity[other] = sign * polarity[from];
          frontier.push(other);
        }
      }
    }
    // Only a cell beside one that has turned can have a new reason to turn.
    const isSettled = new Uint8Array(cells.length);
    for (let improved = true; improved;) {
      improved = false;
      for (const index of free) {
        if (isSettled[index]) continue;
        isSettled[index] = 1;
        let gain = 0;
        for (const demand of touching[index]) gain += (isMet(demand, polarity) ? -1 : 1) * price(demand);
        if (gain <= 1e-9) continue;
        [polarity[index], improved] = [-polarity[index], true];
        for (const { source, reader } of touching[index]) isSettled[source] = isSettled[reader] = 0;
      }
    }
    return {
      polarity,
      ...cover(
        demands.filter((demand) => !isMet(demand, polarity)),
        cells.length,
      ),
    };
  }

  // Between equals, positive answers are easier on whoever holds the meter.
  const cost = ({ polarity, inverted, gathering }: Polarities): number =>
    inverted.size + gathering.size + outputs.filter((output) => polarity[output] < 0).length / (outputs.length + 1);
  let best = attempt();
  for (let count = 1; count < Math.min(MOST_ATTEMPTS, SEARCH_BUDGET / demands.length); count++) {
    const next = attempt();
    if (cost(next) < cost(best)) best = next;
  }
  return best;
}
