// The small plot inside a nonlinear block's symbol.
import { extent, line, range, scaleLinear } from 'd3';
import { CURVES, type CurveShape } from '../../../sim/blocks/curves.js';
import type { Block, BlockOf } from '../../../sim/blocks/graph.js';
import type { Point } from '../geometry.js';

/** Limiters, powers and straight lines. The other curves are plotted from the simulator's definitions. */
const SKETCHES = {
  line: (a) => a,
  clip: (a) => Math.max(-1, Math.min(1, a)),
  floor: (a) => Math.max(0, a),
  ceiling: (a) => Math.min(0, a),
  flat: () => 0,
  pole: (a) => -1 / a,
  rise: (a) => a * a,
  root: Math.sqrt,
  decay: (a) => 1 / a,
  cone: Math.abs,
} satisfies Record<string, (input: number) => number>;

export type CurveName = keyof typeof SKETCHES | CurveShape;

const USUAL_INPUTS: Point = [-4, 4];
/** Where another stretch of input shows a curve better. */
const INPUTS: Partial<Record<CurveName, Point>> = {
  clip: [-2.5, 2.5],
  exp: [-2, 2],
  logistic: [-6, 6],
  pole: [-3, -0.25],
  log: [0.1, 4],
  rise: [0, 1],
  root: [0, 1],
  decay: [0.35, 3],
};

const isSimulated = (name: CurveName): name is CurveShape => name in CURVES;

/** A curve and its axes, about the point (0, y). */
export function plotCurve(name: CurveName, y: number): { mark: string; guides: string } {
  const valueAt = isSimulated(name) ? CURVES[name].value : SKETCHES[name];
  const across = scaleLinear(INPUTS[name] ?? USUAL_INPUTS, [-14, 16]);
  const inputs = range(-14, 16.1, 1.5).map(across.invert);
  const [least = 0, most = 0] = extent(inputs, (input) => valueAt(input));
  const up = scaleLinear([least, most], [y + 9, y - 12]);
  const mark = line(across, (input: number) => up(valueAt(input))).digits(1)(inputs) ?? '';
  return { mark, guides: `M-18,${y - 14}v27h36` };
}

export function limiterCurve(limiters: readonly BlockOf<'limiter'>[]): CurveName {
  if (limiters.every(({ upper }) => upper === Infinity)) return 'floor';
  return limiters.every(({ lower }) => lower === -Infinity) ? 'ceiling' : 'clip';
}

export function curveOf(block: Block): CurveName | undefined {
  if (block.kind === 'limiter') return limiterCurve([block]);
  if (block.kind !== 'function') return undefined;
  return block.curve.shape === 'power' ? 'pole' : block.curve.shape;
}
