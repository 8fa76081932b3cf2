import { transpose } from '../base/linalg/sparse.js';
import { dot } from '../base/linalg/vector.js';
import type { ConvexSet } from '../model/sets/index.js';
import { Sum, type GraphBuilder, type Signal, type Site } from './builder.js';

/** The wires around one set's mirror block. Lists have one entry for each of the set's variables. */
export interface MirrorPorts {
  readonly graph: GraphBuilder;
  readonly u: readonly Signal[];
  readonly sites: readonly Site[];
  /** For blocks that serve the whole set. */
  readonly shared: Site;
  readonly floor: Float64Array;
}

export interface Mirror {
  readonly w: readonly Signal[];
  /** Adds `gain` times the k-th variable's windup to a sum. */
  addWindup(k: number, gain: number, sum: Sum): void;
}

function projection({ u }: MirrorPorts, w: readonly Signal[]): Mirror {
  return { w, addWindup: (k, gain, sum) => void sum.plus(u[k], gain).plus(w[k], -gain) };
}

/** Adds `gain` times the amount by which `level` is below 0. */
function addShortfall({ graph, sites }: MirrorPorts, k: number, level: Sum, gain: number, sum: Sum): void {
  sum.plus(graph.limiter(sites[k], 'windup', graph.adder(sites[k], 'depth', level), -Infinity, 0), gain);
}

type Lowerings = {
  [Type in ConvexSet['type']]: (set: Extract<ConvexSet, { type: Type }>, ports: MirrorPorts) => Mirror;
};

const MIRRORS: Lowerings = {
  box({ bounds: { lower, upper } }, ports) {
    const { graph, u, sites } = ports;
    const w = u.map((input, k) => graph.limiter(sites[k], 'w', input, lower[k], upper[k]));
    return projection(ports, w);
  },
  entropy(_set, ports) {
    const { graph, u, sites, floor } = ports;
    const curve = { shape: 'exp' } as const;
    return {
      w: u.map((input, k) =>
        graph.add(sites[k], 'w', { kind: 'function', curve, inputGain: 1, gain: 1 / Math.E }, [input]),
      ),
      addWindup: (k, gain, sum) => addShortfall(ports, k, new Sum(-1 - Math.log(floor[k])).plus(u[k]), gain, sum),
    };
  },
  burg(_set, ports) {
    const { graph, u, sites, floor } = ports;
    return {
      w: u.map((input, k) => graph.power(sites[k], 'w', input, -1, -1)),
      addWindup: (k, gain, sum) => addShortfall(ports, k, new Sum(1 / floor[k]).plus(u[k]), gain, sum),
    };
  },
  simplex(_set, ports) {
    const { graph, u, sites, shared, floor } = ports;
    const level = graph.add(shared, 'level', { kind: 'logSumExp', weights: u.map(() => 1), gain: 1 }, u);
    return {
      w: u.map((input, k) => graph.add(sites[k], 'w', { kind: 'softmax', weights: [1, 1], gain: 1 }, [input, level])),
      addWindup(k, gain, sum) {
        addShortfall(ports, k, new Sum(-Math.log(floor[k])).plus(u[k]).plus(level, -1), gain, sum);
        sum.plus(level, gain);
      },
    };
  },
  ball({ center, radius }, ports) {
    const { graph, u, sites, shared } = ports;
    const arms = u.map((input, k) => graph.adder(sites[k], 'arm', new Sum(-center[k]).plus(input)));
    const squares = new Sum();
    arms.forEach((arm, k) => squares.plus(graph.product(sites[k], 'square', arm, arm), radius ** -2));
    // Inside the ball `pull` is exactly 0, so no error of a real multiplier or root gets through to w there.
    const outside = graph.limiter(shared, 'outside', graph.adder(shared, 'reach', squares), 0.5, Infinity);
    const shrink = graph.power(shared, 'shrink', outside, -0.5);
    const pull = graph.limiter(shared, 'pull', graph.adder(shared, 'slack', new Sum(1).plus(shrink, -1)), 0, Infinity);
    const pulled = arms.map((arm, k) => graph.product(sites[k], 'shrunk', pull, arm));
    const w = pulled.map((arm, k) => graph.adder(sites[k], 'w', new Sum().plus(u[k]).plus(arm, -1)));
    return projection(ports, w);
  },
  halfspace({ a, b }, ports) {
    const { graph, u, sites, shared } = ports;
    const height = new Sum(-b);
    u.forEach((input, k) => height.plus(input, a[k]));
    const excess = graph.limiter(shared, 'excess', graph.adder(shared, 'height', height), 0, Infinity);
    const lengthSquared = dot(a, a);
    const w = u.map((input, k) =>
      graph.adder(sites[k], 'w', new Sum().plus(input).plus(excess, -a[k] / lengthSquared)),
    );
    return projection(ports, w);
  },
  affine({ basis, offset }, ports) {
    const { graph, u, sites, shared } = ports;
    const misses = Array.from(offset, (target, i) =>
      graph.adder({ ...shared, tag: `${shared.tag}_${i + 1}` }, 'miss', new Sum(-target).plusRow(basis, i, u)),
    );
    const columns = transpose(basis);
    const w = u.map((input, k) => graph.adder(sites[k], 'w', new Sum().plus(input).plusRow(columns, k, misses, -1)));
    return projection(ports, w);
  },
};

export function lowerMirror(set: ConvexSet, ports: MirrorPorts): Mirror {
  return (MIRRORS[set.type] as (set: ConvexSet, ports: MirrorPorts) => Mirror)(set, ports);
}
