import { connectedParts } from '../../base/linalg/definite.js';
import { SparseBuilder } from '../../base/linalg/sparse.js';
import { counted, someOf } from '../../base/text.js';
import type { Edge } from '../../model/model.js';
import type { SourceLocation } from '../location.js';
import type { GraphSpec } from './schema.js';

/** An edge adds to two rows and two columns of the Laplacian. */
const ENTRIES_PER_EDGE = 4;

/** `signals` is the number of values that each edge carries. */
export function readGraph(spec: GraphSpec, agents: number, signals: number, place: SourceLocation): Edge[] {
  const listed = typeof spec !== 'string';
  const count = listed ? spec.edges.length : spec === 'complete' ? (agents * (agents - 1)) / 2 : agents;
  place.reserve('nonzeros', ENTRIES_PER_EDGE * count * signals);
  if (!listed) return namedGraph(spec, agents);
  const edges = readEdges(spec.edges, agents, place.at('edges'));
  checkConnected(edges, agents, place);
  return edges;
}

function namedGraph(name: Extract<GraphSpec, string>, agents: number): Edge[] {
  const edges: Edge[] = [];
  const join = (from: number, to: number): void => void edges.push({ from, to, weight: 1 });
  for (let to = 1; to < agents; to++) {
    if (name === 'complete') for (let from = 0; from < to; from++) join(from, to);
    else join(name === 'star' ? 0 : to - 1, to);
  }
  if (name === 'ring' && agents > 2) join(agents - 1, 0);
  return edges;
}

function readEdges(specs: Exclude<GraphSpec, string>['edges'], agents: number, place: SourceLocation): Edge[] {
  const seen = new Set<number>();
  return specs.map(([i, j, weight = 1], k) => {
    const [low, high] = i < j ? [i, j] : [j, i];
    if (high > agents) {
      const fault = `there is no agent ${high} in a network of ${counted(agents, 'agent')}`;
      throw place.at(k).error(fault, `Use numbers from 1 to ${agents}.`);
    }
    if (i === j) throw place.at(k).error(`joins agent ${i} to itself`, 'Remove this edge.');
    if (seen.has(low * agents + high)) {
      throw place.at(k).error(`agents ${i} and ${j} are already joined`, 'An edge works both ways: list it once.');
    }
    seen.add(low * agents + high);
    return { from: i - 1, to: j - 1, weight };
  });
}

function checkConnected(edges: readonly Edge[], agents: number, place: SourceLocation): void {
  const adjacency = new SparseBuilder();
  for (const { from, to } of edges) {
    adjacency.add(from, to, 1);
    adjacency.add(to, from, 1);
  }
  const apart = connectedParts(adjacency.build(agents, agents)).slice(1).flat();
  if (apart.length === 0) return;
  const numbers = someOf(apart.sort((a, b) => a - b).map((agent) => agent + 1));
  const fault = `is not connected: ${apart.length === 1 ? 'agent' : 'agents'} ${numbers} cannot reach agent 1`;
  throw place.error(fault, 'Add edges that join them.');
}
