import { math, pair, type Code, type Declare } from '../wasm/code.js';
import { CURVES, type CurveShape } from './curves.js';
import type { Block, BlockOf } from './graph.js';

/** What an instruction is written with. Each value is a pair, because two blocks are computed at once. */
export interface Operands {
  readonly time: Code;
  readonly declare: Declare;
  /** One of the block's numbers, in the order in which `writeNumbers` lists them. */
  number(index: number): Code;
  input(port: number): Code;
  /** Runs `body` on each input times its weight. The weights follow the block's first number. */
  eachTerm(body: (term: Code) => Code): Code;
}

const { add, subtract, times, divide } = pair;
const ONE = pair.of(1);

/** Short sums are most of a circuit, and a loop would cost more than their terms. */
function sumOf(width: number): (operands: Operands) => Code {
  return ({ number, input }) =>
    add(number(0), ...Array.from({ length: width }, (_, port) => times(number(1 + port), input(port))));
}

/** gain * curve(inputGain * a) */
function curve(shape: (x: Code, operands: Operands) => Code): (operands: Operands) => Code {
  return (operands) => {
    const { number, input, declare } = operands;
    const x = declare('pair');
    return [x.set(times(number(1), input(0))), times(number(0), shape(x.get, operands))];
  };
}

/** NaN outside the domain makes the integrator reject the step. */
function ofPositive(x: Code, value: Code): Code {
  return pair.ifPositive(x, value, pair.of(NaN));
}

const CURVE_INSTRUCTIONS = Object.fromEntries(
  Object.entries(CURVES).map(([shape, { code }]) => [shape, curve((x, { declare }) => code(x, declare))]),
) as Record<CurveShape, (operands: Operands) => Code>;

/** Each gives the code of a block's output. */
export const INSTRUCTIONS = {
  ramp: ({ number, time }) => add(number(0), times(number(1), time)),
  rate: ({ number, input }) => times(number(0), input(0)),
  sum0: sumOf(0),
  sum1: sumOf(1),
  sum2: sumOf(2),
  sum3: sumOf(3),
  sum4: sumOf(4),
  sum({ number, eachTerm, declare }) {
    const sum = declare('pair');
    return [sum.set(number(0)), eachTerm((term) => sum.set(add(sum.get, term))), sum.get];
  },
  product: ({ number, input }) => times(number(0), input(0), input(1)),
  limit: ({ number, input }) => pair.atMost(pair.atLeast(times(number(0), input(0)), number(1)), number(2)),
  ...CURVE_INSTRUCTIONS,
  reciprocal: curve((x) => ofPositive(x, divide(ONE, x))),
  power: curve((x, { number, declare }) => ofPositive(x, math('pow', declare, x, number(2)))),
  logSumExp({ number, eachTerm, declare }) {
    const [largest, sum] = [declare('pair'), declare('pair')];
    return [
      largest.set(pair.of(-Infinity)),
      eachTerm((term) => largest.set(pair.atLeast(largest.get, term))),
      sum.set(pair.of(0)),
      eachTerm((term) => sum.set(add(sum.get, math('exp', declare, subtract(term, largest.get))))),
      times(number(0), add(largest.get, math('log', declare, sum.get))),
    ];
  },
  softmax: ({ number, input, declare }) =>
    times(number(0), math('exp', declare, subtract(times(number(1), input(0)), times(number(2), input(1))))),
} satisfies Record<string, (operands: Operands) => Code>;

export type Instruction = keyof typeof INSTRUCTIONS;
/** The others hold a value that is set from outside. */
export type Computed = Exclude<Block, BlockOf<'constant' | 'input'>>;

const SHORT_SUMS = ['sum0', 'sum1', 'sum2', 'sum3', 'sum4'] as const;

/** For an integrator, the instruction gives its rate of change. */
export function instructionFor(block: Computed): Instruction {
  switch (block.kind) {
    case 'integrator':
      return 'rate';
    case 'adder':
      return SHORT_SUMS[block.inputs.length] ?? 'sum';
    case 'multiplier':
      return 'product';
    case 'limiter':
      return 'limit';
    case 'function':
      return block.curve.shape === 'power' && block.curve.exponent === -1 ? 'reciprocal' : block.curve.shape;
    default:
      return block.kind;
  }
}

/** Writes the numbers that a block's instruction reads to every second place from `at` on, and counts them. */
export function writeNumbers(block: Computed, out: Float64Array, at: number): number {
  switch (block.kind) {
    case 'ramp':
      return write(out, at, block.initial, [block.slope]);
    case 'integrator':
      return write(out, at, block.rate);
    case 'adder':
      return write(out, at, block.offset, block.weights);
    case 'multiplier':
      return write(out, at, block.gain);
    case 'limiter':
      return write(out, at, block.gain, [block.lower, block.upper]);
    case 'function':
      return write(out, at, block.gain, [block.inputGain, block.curve.shape === 'power' ? block.curve.exponent : 0]);
    case 'logSumExp':
    case 'softmax':
      return write(out, at, block.gain, block.weights);
  }
}

export function numberCount(block: Computed): number {
  const most = 3 + block.inputs.length;
  return writeNumbers(block, new Float64Array(2 * most), 0);
}

const NONE: readonly number[] = [];

function write(out: Float64Array, at: number, first: number, rest = NONE): number {
  out[at] = first;
  for (let k = 0; k < rest.length; k++) out[at + 2 * k + 2] = rest[k];
  return 1 + rest.length;
}
