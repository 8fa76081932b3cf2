import { forEachEntry, forEachInRow, SparseBuilder, transpose, type Sparse } from '../../base/linalg/sparse.js';
import { counted, quoted } from '../../base/text.js';
import type { Agent, Model } from '../../model/model.js';
import type { LiveVectorSpec, MatrixSpec } from '../fields.js';
import { senseOf } from '../formula/keys.js';
import { bestMatch, orderOf } from '../labels.js';
import type { SourceLocation } from '../location.js';
import { draftAgents, readAgent, type Draft, type Written } from './agent.js';
import type { Axis } from './arrays.js';
import { readConstraintMatrix } from './constraints.js';
import { entriesFor, type DataTable } from './data.js';
import { readGraph } from './graph.js';
import { readLiveVector } from './live.js';
import { readOutputs } from './outputs.js';
import type { NetworkSpec, SingleSpec } from './schema.js';
import { widenedLive } from './widen.js';

/** The part of a problem that its agents make up. */
export type Network = Pick<Model, 'coupling' | 'sense' | 'agents' | 'edges' | 'constant' | 'derived' | 'outputs'>;
type Share = NonNullable<Agent['share']>;

export async function readSingle(spec: SingleSpec, data: DataTable, root: SourceLocation): Promise<Network> {
  const sense = senseOf(spec.sense, [spec], () => root);
  const { drafts, derived } = await draftAgents([{ spec, place: root, data }], root, { shared: false });
  const { agent, constant } = await readAgent(drafts[0], sense, root.inputs.length + derived.length);
  const outputs = await readOutputs(spec.outputs, drafts, root);
  return {
    coupling: 'single',
    sense,
    agents: [agent],
    edges: [],
    constant,
    ...(derived.length > 0 && { derived }),
    ...(outputs && { outputs }),
  };
}

export async function readNetwork(spec: NetworkSpec, common: DataTable, root: SourceLocation): Promise<Network> {
  const { coupling } = spec;
  const placeOf = (agent: number): SourceLocation => root.at('agents', agent);
  const sense = senseOf(spec.sense, spec.agents, placeOf);
  const written = spec.agents.map((own, i): Written => ({ spec: own, place: placeOf(i), data: common.inner() }));
  for (const { spec: own, place, data } of written) await data.add(own.data, place.at('data'));
  const { drafts, derived } = await draftAgents(written, root, { shared: coupling === 'consensus' });
  const parameterCount = root.inputs.length + derived.length;

  const shares = coupling === 'resource' ? readShares(drafts) : [];
  if (coupling === 'consensus') {
    for (const draft of drafts) checkConsensus(draft, drafts[0].names.length);
    checkOrder(drafts);
  }
  const signals = coupling === 'resource' ? shares[0].A.rows : drafts[0].names.length;
  const edges = readGraph(spec.graph, spec.agents.length, signals, root.at('graph'));

  const agents: Agent[] = [];
  let constant = 0;
  for (const [i, draft] of drafts.entries()) {
    // Agents that agree on x share one list of names, and with it the order in which tables label them.
    const isShared = coupling === 'consensus' && draft.names.every((name, j) => name === drafts[0].names[j]);
    const read = await readAgent(isShared ? { ...draft, names: drafts[0].names } : draft, sense, parameterCount);
    const [share, { data }] = [shares.at(i), draft.data];
    agents.push({
      ...read.agent,
      ...(share && { share: { ...share, live: widenedLive(share.live, parameterCount) } }),
      ...(data.length > 0 && { data }),
    });
    constant += read.constant;
  }
  const outputs = await readOutputs(spec.outputs, drafts, root);
  return {
    coupling,
    sense,
    agents,
    edges,
    constant,
    ...(derived.length > 0 && { derived }),
    ...(outputs && { outputs }),
  };
}

function checkConsensus({ spec: agent, names, place }: Draft, size: number): void {
  const stray = (['A', 'd'] as const).find((key) => agent[key] !== undefined);
  if (stray) {
    const fix = 'Use "coupling: resource", or state the agent\'s own rows under "equalities".';
    throw place.at(stray).error('has no meaning with consensus coupling', fix);
  }
  if (names.length === size) return;
  const fault = `this agent has ${counted(names.length, 'variable')} but the first has ${size}`;
  throw place.at('variables').error(fault, 'Agents that must agree on x need the same number.');
}

/** Agents agree position by position, so one name in two positions would tie two different things together. */
function checkOrder(drafts: readonly Draft[]): void {
  const positions = new Map<string, number>();
  for (const { names, place } of drafts) {
    names.forEach((name, position) => {
      const earlier = positions.get(name) ?? position;
      positions.set(name, earlier);
      if (earlier === position) return;
      const fault = `${quoted(name)} is variable ${position + 1} here, but variable ${earlier + 1} of an earlier agent`;
      throw place.at('variables').error(fault, 'Agents agree position by position, so list the names in one order.');
    });
  }
}

/** The first table that labels the resources sets their order for the agents after it. */
function readShares(drafts: readonly Draft[]): Share[] {
  let resources: Axis | undefined;
  return drafts.map((draft) => {
    const { share, rows } = readShare(draft, resources);
    const match = resources && bestMatch(rows.names, resources.names);
    if (!resources?.names.length) resources = rows;
    if (!match) return share;

    const isLabelled = rows.variables === undefined;
    const place = draft.place.at(isLabelled ? 'A' : 'd');
    const order = orderOf(
      match,
      (reading) => place.warn(reading),
      (fault, fix) => place.error(fault, fix),
    );
    if (order.every((row, i) => row === i)) return share;
    if (!isLabelled) place.warn({ code: 'matrix-unlabelled' });
    return {
      A: isLabelled ? rowsIn(order, share.A) : share.A,
      d: Float64Array.from(order, (row) => share.d[row]),
      live: share.live && rowsIn(order, share.live),
    };
  });
}

function rowsIn(order: readonly number[], matrix: Sparse): Sparse {
  const builder = new SparseBuilder();
  order.forEach((row, i) => forEachInRow(matrix, row, (j, value) => builder.add(i, j, value)));
  return builder.build(matrix.rows, matrix.columns);
}

/** A vector counts as one row. */
function matrixNamed(name: string, { data, place }: Draft): MatrixSpec {
  const datum = data.find(name);
  if (!datum) throw place.at('A').error(`${quoted(name)} is not among the data`, 'Add it there, or write the rows.');
  const numbers = datum.shape.length === 2 ? datum.numbers : transpose(datum.numbers);
  const entries: [number, number, number][] = [];
  forEachEntry(numbers, (i, j, value) => entries.push([i + 1, j + 1, value]));
  return { shape: [numbers.rows, numbers.columns], entries };
}

function vectorNamed(spec: LiveVectorSpec, { data, place }: Draft): LiveVectorSpec {
  const datum = typeof spec === 'string' ? data.find(spec) : undefined;
  if (!datum) return spec;
  const entries = Array.from(entriesFor(datum.shape, datum, 'it', place));
  if (!entries.every(Number.isFinite)) throw place.at('d').error('is infinite', 'Give it finite numbers.');
  return datum.shape.length > 0 ? entries : entries[0];
}

function readShare(draft: Draft, first: Axis | undefined): { share: Share; rows: Axis } {
  const { spec: agent, names, place } = draft;
  if (agent.A === undefined || agent.d === undefined) {
    throw place.at(agent.A ? 'd' : 'A').error('is missing', 'With resource coupling, give every agent "A" and "d".');
  }
  const [matrix, side] = [
    typeof agent.A === 'string' ? matrixNamed(agent.A, draft) : agent.A,
    vectorNamed(agent.d, draft),
  ];
  const { matrix: A, rows } = readConstraintMatrix(matrix, names, place.at('A'), { sides: [side] });
  const fix = "Give every agent's A one row for each resource.";
  if (A.rows === 0) throw place.at('A').error('has no rows', fix);
  if (first && A.rows !== first.size) {
    throw place.at('A').error(`has ${counted(A.rows, 'row')} but the first agent's has ${first.size}`, fix);
  }
  const { values: d, live } = readLiveVector(side, rows, place.at('d'));
  return { share: { A, d, live }, rows };
}
