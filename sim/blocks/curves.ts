// The nonlinear functions that a `function` block can compute, other than powers. A new curve is one entry here.
import { math, pair, type Code, type Declare } from '../wasm/code.js';

export interface CurveDefinition {
  value(x: number): number;
  /** The same for the block simulator's inner loop. */
  code(x: Code, declare: Declare): Code;
  /** Its ideal subcircuit, which gives gain * curve(w1 * v(in1)). */
  readonly spice: { readonly name: string; readonly comment: string; readonly expression: string };
}

const ONE = pair.of(1);

export const CURVES = {
  exp: {
    value: Math.exp,
    code: (x, declare) => math('exp', declare, x),
    spice: {
      name: 'exponential',
      comment: "gain * exp(w1 * in1). The cap only keeps the simulator's first guesses finite.",
      expression: 'gain*exp(min(w1*v(in1), 200))',
    },
  },
  log: {
    value: Math.log,
    code: (x, declare) => math('log', declare, x),
    spice: {
      name: 'logarithm',
      comment: "gain * ln(w1 * in1). The floor only keeps the simulator's first guesses finite.",
      expression: 'gain*ln(max(w1*v(in1), 1e-30))',
    },
  },
  logistic: {
    value: (x) => 1 / (1 + Math.exp(-x)),
    code: (x, declare) => pair.divide(ONE, pair.add(ONE, math('exp', declare, pair.negate(x)))),
    spice: {
      name: 'logistic',
      comment: 'gain / (1 + exp(-w1 * in1))',
      expression: '0.5*gain*(1 + tanh(0.5*w1*v(in1)))',
    },
  },
} satisfies Record<string, CurveDefinition>;

export type CurveShape = keyof typeof CURVES;

export type Curve =
  | { readonly shape: CurveShape }
  /** Defined for positive inputs only. */
  | { readonly shape: 'power'; readonly exponent: number };

export function curveValue(curve: Curve, x: number): number {
  if (curve.shape !== 'power') return CURVES[curve.shape].value(x);
  if (!(x > 0)) return NaN;
  return curve.exponent === -1 ? 1 / x : x ** curve.exponent;
}
