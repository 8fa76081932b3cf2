import { range, sum } from 'd3';
import type { Block } from '../../../sim/blocks/graph.js';
import { STAGE } from '../../blocks/builder.js';
import type { Cell } from '../../circuit/cell-graph.js';
import type { Circuit } from '../../circuit/circuit.js';
import { isLive } from '../../model/live.js';
import type { ScaledGraph } from '../../ranges/scaled-graph.js';
import { constraintRows, type StandardForm } from '../../reduce/standard-form.js';
import type { Glyph } from '../geometry.js';
import { exchange, matrix } from '../symbols/blocks.js';
import type { GraphSummary } from './summary.js';

/** How a system's rows are written and drawn. In a network, G holds the rows that agents have to themselves. */
export interface RowNotation {
  /** The rows, and their transpose. */
  readonly forward: Glyph;
  readonly backward: Glyph;
  /** Whether their coefficients follow the inputs. */
  readonly isLive?: boolean;
  /** The right-hand side; absent if it is 0. */
  readonly target?: string;
  /** What stands between x and beta; absent if no row has a penalty. */
  readonly penalty?: { readonly rows?: Glyph; readonly target?: string };
  /** The rows' part of u's bracket, and v's bracket. */
  readonly force: string;
  readonly imbalance: string;
}

function rowNotation({ standard }: ScaledGraph): RowNotation {
  const { model, liveB, couplingRows, equalityRows } = standard;
  const b = standard.b.subarray(0, equalityRows);
  const ifNonzero = (name: string, from = 0): string | undefined =>
    b.some((_, i) => i >= from && isLive(liveB, i)) ? `${name}(θ)` : b.subarray(from).some(Boolean) ? name : undefined;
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

/** The rows g(x) <= 0, where g is H x - h plus their losses, and the cones. */
export interface OneSidedNotation {
  readonly width: number;
  /** How many rows are inequalities, how many cones there are, and how many rows are kinks of the objective. */
  readonly plain: number;
  readonly cones: number;
  readonly kinks: number;
  /** Whether H has entries, whether those follow the inputs, and whether anything in g does. */
  readonly hasLinear: boolean;
  readonly isLinearLive: boolean;
  readonly isLive: boolean;
  readonly filters: number;
  readonly blocks: Readonly<Record<'price' | 'lambda' | 'v', number>>;
}

type Piece = Pick<Block | Cell, 'kind' | 'origin'>;

/** Whether it is drawn in a frame of the one-sided rows. */
function isOneSided({ equalityRows }: StandardForm, { origin: { link, role } }: Piece): boolean {
  return role === 'ahead' || role === 'tangent' || (link?.list === 'rows' && link.index >= equalityRows);
}

function filtersIn(pieces: readonly Piece[], role: 'lambda' | 'y'): number {
  return pieces.filter(({ kind, origin }) => kind === 'integrator' && origin.role === role).length;
}

function countByStage(pieces: readonly Piece[]): number[] {
  return Object.values(STAGE).map((stage) => pieces.filter(({ origin }) => origin.stage === stage).length);
}

function oneSidedNotation(standard: StandardForm, pieces: readonly Piece[]): OneSidedNotation {
  const { A, liveA = [], liveB, equalityRows, cones, rowLosses } = standard;
  const width = A.rows - equalityRows;
  const isLinearLive = liveA.some(({ row }) => row >= equalityRows);
  const counts = countByStage(pieces);
  return {
    width,
    plain: constraintRows(standard) - equalityRows - sum(cones, ({ size }) => size),
    kinks: A.rows - constraintRows(standard),
    cones: cones.length,
    hasLinear: isLinearLive || A.rowStart[equalityRows] < A.value.length,
    isLinearLive,
    isLive:
      isLinearLive ||
      range(equalityRows, A.rows).some((i) => isLive(liveB, i)) ||
      rowLosses.some((own) => own.live ?? own.liveA ?? own.liveWeight),
    filters: filtersIn(pieces, 'lambda'),
    blocks: { price: counts[STAGE.u], lambda: counts[STAGE.lambda], v: counts[STAGE.v] },
  };
}

export type State = 'x' | 'u' | 'λ' | 'v' | 'y' | 'z';

/** All that the overview shows. */
export interface OverviewDesign extends GraphSummary {
  readonly hasQuadratic: boolean;
  readonly hasLinear: boolean;
  /** A vector that follows the inputs is written as a function of θ. */
  readonly linearName: string;
  /** Absent if there are no equalities. */
  readonly rows?: RowNotation;
  readonly oneSided?: OneSidedNotation;
  /** Without those in the frames of the one-sided rows. */
  readonly blocksInStage: readonly number[];
  /** Whether agents offer z - beta lambda to their neighbours with a beta other than 1. */
  readonly weighsOffer: boolean;
  /** How many entries of each dual filter are built. A board leaves off those that nothing reads. */
  readonly filters: Readonly<Record<'lambda' | 'y', number>>;
  readonly circuit?: Circuit;
}

export function overviewDesign(ideal: ScaledGraph, summary: GraphSummary, circuit?: Circuit): OverviewDesign {
  const { standard, dynamics } = ideal;
  const { equalityRows, liveA = [] } = standard;
  const pieces: readonly Piece[] = circuit?.cells.cells ?? ideal.graph.blocks;
  const [own, others] = [true, false].map((wanted) => pieces.filter((piece) => isOneSided(standard, piece) === wanted));
  return {
    ...summary,
    circuit,
    filters: { lambda: filtersIn(others, 'lambda'), y: filtersIn(others, 'y') },
    blocksInStage: countByStage(others),
    hasQuadratic: standard.P.value.some(Boolean),
    hasLinear: standard.c.some(Boolean) || standard.liveC !== undefined,
    linearName: standard.liveC ? 'c(θ)' : 'c',
    rows: equalityRows > 0 ? { ...rowNotation(ideal), isLive: liveA.some(({ row }) => row < equalityRows) } : undefined,
    oneSided: equalityRows < standard.b.length ? oneSidedNotation(standard, own) : undefined,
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
