// A step of backward Euler on a block graph. It is stable at any length, so a very long one lands on an equilibrium.
import { curveValue } from '../../../sim/blocks/curves.js';
import type { Block, BlockGraph } from '../../../sim/blocks/graph.js';
import type { BlockProgram } from '../../../sim/blocks/program.js';
import { SparseLu } from '../../base/linalg/lu.js';
import { minimumDegreeOrder } from '../../base/linalg/ordering.js';
import { SparseBuilder, type Sparse } from '../../base/linalg/sparse.js';

const MOST_ITERATIONS = 8;
/** In volts, and as a share of a state: the correction at which Newton's method ends. A step on the way can be rough. */
const CONVERGED = { step: 1e-4, equilibrium: 1e-6 };
/** For the slope of a curve, as a share of its argument. */
const DIFFERENCE = 1e-6;

/** By how much a block's output, or an integrator's rate, follows one of its inputs. */
function slopeOf(block: Block, port: number, valueOf: (block: number) => number, output: number): number {
  switch (block.kind) {
    case 'constant':
    case 'input':
    case 'ramp':
      return 0;
    case 'integrator':
      return block.rate;
    case 'adder':
      return block.weights[port];
    case 'multiplier':
      return block.gain * valueOf(block.inputs[1 - port]);
    case 'limiter':
      return output > block.lower && output < block.upper ? block.gain : 0;
    case 'function': {
      const at = block.inputGain * valueOf(block.inputs[0]);
      const step = DIFFERENCE * (Math.abs(at) || 1);
      const rise = curveValue(block.curve, at + step) - curveValue(block.curve, at - step);
      return (block.gain * block.inputGain * rise) / (2 * step);
    }
    case 'logSumExp': {
      const weight = block.weights[port];
      return block.gain * weight * Math.exp(weight * valueOf(block.inputs[port]) - output / block.gain);
    }
    case 'softmax':
      return (port === 0 ? 1 : -1) * block.weights[port] * output;
  }
}

/** An order of the blocks that keeps the factors sparse. */
export function eliminationOrder({ blocks }: BlockGraph): Int32Array {
  const pattern = new SparseBuilder();
  blocks.forEach(({ inputs }, index) => {
    for (const input of inputs) {
      pattern.add(index, input, 1);
      pattern.add(input, index, 1);
    }
  });
  return minimumDegreeOrder(pattern.build(blocks.length, blocks.length), Infinity) as Int32Array;
}

/** Room for the transpose, as `SparseLu` reads it, of a matrix with an equation for each block. Its diagonal comes first. */
function columnsOf({ blocks }: BlockGraph): { columns: Sparse; places: Int32Array } {
  const readers = blocks.map((_, index) => [index]);
  const depths: number[] = [];
  blocks.forEach(({ inputs }, index) => {
    for (const input of inputs) {
      const own = readers[input];
      depths.push(input === index ? 0 : own.at(-1) === index ? own.length - 1 : own.push(index) - 1);
    }
  });
  const rowStart = new Int32Array(blocks.length + 1);
  readers.forEach(({ length }, index) => (rowStart[index + 1] = rowStart[index] + length));
  const [column, places] = [new Int32Array(rowStart[blocks.length]), new Int32Array(depths.length)];
  let wire = 0;
  blocks.forEach(({ inputs }, index) => {
    column[rowStart[index]] = index;
    for (const input of inputs) {
      places[wire] = rowStart[input] + depths[wire];
      column[places[wire++]] = index;
    }
  });
  const value = new Float64Array(column.length);
  return { columns: { rows: blocks.length, columns: blocks.length, rowStart, column, value }, places };
}

/** Every block is an unknown of the linear system, which keeps it as sparse as the circuit. */
export class ImplicitStepper {
  private readonly lu: SparseLu;
  private readonly columns: Sparse;
  /** Of each wire among the matrix's values. */
  private readonly places: Int32Array;
  /** The blocks of the state's entries. */
  private readonly integrators: number[] = [];
  /** What each block's equation is divided by, as rates are far larger than volts. */
  private readonly sizes: Float64Array;
  private readonly rates: Float64Array;

  constructor(
    private readonly graph: BlockGraph,
    private readonly program: BlockProgram,
    order: Int32Array,
  ) {
    this.lu = new SparseLu(order);
    ({ columns: this.columns, places: this.places } = columnsOf(graph));
    graph.blocks.forEach(({ kind }, index) => kind === 'integrator' && this.integrators.push(index));
    this.sizes = new Float64Array(graph.blocks.length);
    this.rates = new Float64Array(this.integrators.length);
  }

  /** The state `seconds` later, or undefined if Newton's method does not find it. */
  step(from: Float64Array, seconds: number): Float64Array | undefined {
    const state = from.slice();
    let factorisedAt: readonly number[] | undefined;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.program.derivative(0, state, this.rates);
      const sides = this.limiterSides();
      // The last factors can tell that little is left, unless a limiter has since passed a corner.
      const factorsHold = factorisedAt?.every((side, k) => side === sides[k]);
      if (factorsHold && this.correct(from, state.slice(), seconds) <= CONVERGED.step) return state;
      if (!this.factorise(seconds) || !Number.isFinite(this.correct(from, state, seconds))) return undefined;
      factorisedAt = sides;
    }
    return undefined;
  }

  /** The same for a step so long that it ends at rest. It gives up once it passes a state that is not wanted. */
  equilibrium(
    from: Float64Array,
    seconds: number,
    isWanted: (state: Float64Array) => boolean,
  ): Float64Array | undefined {
    const state = from.slice();
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.program.derivative(0, state, this.rates);
      const change = this.factorise(seconds) ? this.correct(from, state, seconds) : NaN;
      if (!Number.isFinite(change) || !isWanted(state)) return undefined;
      if (change <= CONVERGED.equilibrium) return state;
    }
    return undefined;
  }

  /** Adds Newton's correction to the state at which the program was last evaluated, and returns how large it was. */
  private correct(from: Float64Array, state: Float64Array, seconds: number): number {
    const { integrators, rates, sizes } = this;
    const right = new Float64Array(sizes.length);
    integrators.forEach((block, k) => (right[block] = (rates[k] - (state[k] - from[k]) / seconds) / sizes[block]));
    const change = this.lu.solve(right);
    let most = 0;
    integrators.forEach((block, k) => {
      state[k] += change[block];
      most = Math.max(most, Math.abs(change[block]) / (1 + Math.abs(state[k])));
    });
    return most;
  }

  /** For each limiter, when the program was last evaluated: -1 or 1 if it is at a limit, or else 0. */
  private limiterSides(): number[] {
    const { signals, slot } = this.program;
    const sides: number[] = [];
    this.graph.blocks.forEach((block, index) => {
      if (block.kind !== 'limiter') return;
      const output = signals[slot[index]];
      sides.push(output <= block.lower ? -1 : output >= block.upper ? 1 : 0);
    });
    return sides;
  }

  /** Linearises about the state at which the program was last evaluated. */
  private factorise(seconds: number): boolean {
    const { graph, program, columns, places, sizes } = this;
    const { rowStart, value } = columns;
    const valueOf = (block: number): number => program.signals[program.slot[block]];
    const slopes: number[] = [];
    let wire = 0;
    value.fill(0);
    graph.blocks.forEach((block, index) => {
      const own = block.kind === 'integrator' ? 1 / seconds : 1;
      const ports = block.inputs.length;
      let size = own;
      for (let port = 0; port < ports; port++) {
        slopes[port] = slopeOf(block, port, valueOf, valueOf(index));
        size = Math.max(size, Math.abs(slopes[port]));
      }
      sizes[index] = size;
      value[rowStart[index]] += own / size;
      for (let port = 0; port < ports; port++) value[places[wire++]] -= slopes[port] / size;
    });
    return this.lu.factorise(columns, Infinity);
  }
}
