import type { Circuit } from '../../circuit/circuit.js';
import { isLive } from '../../model/live.js';
import type { ScaledGraph } from '../../ranges/scaled-graph.js';
import type { Glyph } from '../geometry.js';
import { exchange, matrix } from '../symbols/blocks.js';
import type { GraphSummary } from './summary.js';

/** How a system's rows are written and drawn. In a network, G holds the rows that agents have to themselves. */
export interface RowNotation {
  /** The rows, and their transpose. */
  readonly forward: Glyph;
  readonly backward: Glyph;
  /** The right-hand side; absent if it is 0. */
  readonly target?: string;
  /** What stands between x and beta; absent if no row has a penalty. */
  readonly penalty?: { readonly rows?: Glyph; readonly target?: string };
  /** The rows' part of u's bracket, and v's bracket. */
  readonly force: string;
  readonly imbalance: string;
}

function rowNotation({ standard: { model, b, liveB, couplingRows } }: ScaledGraph): RowNotation {
  const ifNonzero = (name: string, from = 0): string | undefined =>
    b.some((_, i) => i >= from && isLive(liveB, i)) ? `${name}(p)` : b.subarray(from).some(Boolean) ? name : undefined;
  const less = (term: string, target?: string): string => (target ? `${term} − ${target}` : term);
  const hasOwn = b.length > couplingRows;
  if (model.coupling === 'single') {
    const target = ifNonzero('b');
    return {
      forward: matrix('A'),
      backward: matrix('A^T'),
      target,
      penalty: { rows: matrix('A'), target },
      force: `A^T(v + β (${less('A x', target)}))`,
      imbalance: less('A w', target),
    };
  }
  const own = ifNonzero('[0; h]', couplingRows);
  if (model.coupling === 'consensus') {
    return hasOwn
      ? {
          forward: exchange('[L; G]'),
          backward: exchange('[L; G]^T'),
          target: own,
          penalty: { rows: matrix('[I; G]'), target: own },
          force: `[L; G]^T(v + β (${less('[I; G] x', own)}))`,
          imbalance: less('[L; G] w', own),
        }
      : { forward: exchange('L'), backward: exchange('L'), penalty: {}, force: 'L (v + β x)', imbalance: 'L w' };
  }
  const [rows, target] = hasOwn ? ['[A; G]', ifNonzero('[d; h]')] : ['A', ifNonzero('d')];
  return {
    forward: matrix(rows),
    backward: matrix(`${rows}^T`),
    target,
    penalty: hasOwn ? { rows: matrix('[0; G]'), target: own } : undefined,
    force: hasOwn ? `${rows}^T(v + β (${less('[0; G] x', own)}))` : 'A^T v',
    imbalance: less(`${rows} w`, target),
  };
}

export type State = 'x' | 'u' | 'λ' | 'v' | 'y' | 'z';

/** All that the overview shows. */
export interface OverviewDesign extends GraphSummary {
  readonly hasQuadratic: boolean;
  readonly hasLinear: boolean;
  /** A vector that follows the inputs is written as a function of p. */
  readonly linearName: string;
  /** Absent if there are no rows. */
  readonly rows?: RowNotation;
  /** Whether agents offer z - beta lambda to their neighbours with a beta other than 1. */
  readonly weighsOffer: boolean;
  /** How many entries of each dual filter are built. A board leaves off those that nothing reads. */
  readonly filters: Readonly<Record<'lambda' | 'y', number>>;
  readonly circuit?: Circuit;
}

export function overviewDesign(ideal: ScaledGraph, summary: GraphSummary, circuit?: Circuit): OverviewDesign {
  const { standard, dynamics } = ideal;
  const cells = circuit?.cells.cells;
  const built = (role: 'lambda' | 'y'): number =>
    cells?.filter(({ kind, origin }) => kind === 'integrator' && origin.role === role).length ?? summary.widths[role];
  return {
    ...summary,
    circuit,
    filters: { lambda: built('lambda'), y: built('y') },
    blocksInStage: summary.blocksInStage.map(
      (blocks, stage) => cells?.filter(({ origin }) => origin.stage === stage).length ?? blocks,
    ),
    hasQuadratic: standard.P.value.some(Boolean),
    hasLinear: standard.c.some(Boolean) || standard.liveC !== undefined,
    linearName: standard.liveC ? 'c(p)' : 'c',
    rows: summary.widths.lambda > 0 ? rowNotation(ideal) : undefined,
    weighsOffer: dynamics.penalty.subarray(0, summary.widths.y).some((beta) => beta !== 1),
  };
}

/** The gain in front of a state's integrator. */
export function gainName({ timeVarying }: GraphSummary, state: State): string {
  const isFilter = 'xλy'.includes(state);
  if (timeVarying) return isFilter ? 'α/t' : 't/α';
  return isFilter ? 'K_s' : `K_${state}`;
}

export function equation(design: GraphSummary, state: State, bracket: string, sign = ''): string {
  const name = gainName(design, state);
  return `d${state}/dt = ${sign}${design.timeVarying ? `(${name})` : name} ${bracket}`;
}
