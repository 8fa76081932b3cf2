import { dot, largest } from './vector.js';

export type Gradient = (point: Float64Array) => Float64Array;

export interface Minimum {
  readonly point: Float64Array;
  readonly gradient: Float64Array;
}

interface Probe {
  readonly length: number;
  readonly slope: number;
  readonly point: Float64Array;
  readonly gradient: Float64Array;
}

/** One step, and the change of the gradient over it. */
interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly bend: number;
}

const MEMORY = 20;
const MOST_PROBES = 60;
/** A line search ends once the slope has fallen to this share. */
const FLAT_ENOUGH = 1e-3;
const SHORTEST_STEP = 1e-15;

function addScaled(to: Float64Array, factor: number, values: Float64Array): Float64Array {
  for (let i = 0; i < to.length; i++) to[i] += factor * values[i];
  return to;
}

function quasiNewtonDirection(gradient: Float64Array, history: readonly Secant[]): Float64Array {
  const direction = addScaled(new Float64Array(gradient.length), -1, gradient);
  const shares = new Float64Array(history.length);
  for (let k = history.length - 1; k >= 0; k--) {
    shares[k] = dot(history[k].step, direction) / history[k].bend;
    addScaled(direction, -shares[k], history[k].change);
  }
  const last = history.at(-1);
  const scale = last ? last.bend / dot(last.change, last.change) : 1e-3 / largest(gradient);
  for (let i = 0; i < direction.length; i++) direction[i] *= scale;
  history.forEach(({ step, change, bend }, k) => addScaled(direction, shares[k] - dot(change, direction) / bend, step));
  return direction;
}

/** Finds where the slope along a line turns from falling to rising, no further out than `longest`. */
function lineSearch(start: Probe, probeAt: (length: number) => Probe, longest: number): Probe {
  let [falling, previous] = [start, start];
  let rising = Infinity;
  let length = Math.min(1, longest);
  for (let probes = 0; probes < MOST_PROBES && falling.length < longest; probes++) {
    const probe = probeAt(length);
    if (Math.abs(probe.slope) <= -FLAT_ENOUGH * start.slope) return probe;
    if (probe.slope < 0) falling = probe;
    else rising = length;
    if (falling.length > (1 - 1e-9) * rising) break;
    const root = length - (probe.slope * (length - previous.length)) / (probe.slope - previous.slope);
    const isInside = root > falling.length && root < rising && probes % 4 < 3;
    length = Math.min(isInside ? root : rising < Infinity ? (falling.length + rising) / 2 : 100 * length, longest);
    previous = probe;
  }
  return falling;
}

/**
 * Minimises a convex function of well-scaled variables by L-BFGS, until an entry passes `reach` or no slope exceeds
 * `level`. It uses slopes alone, since near a minimum they keep twice the digits that values do.
 */
export function minimise(
  gradientAt: Gradient,
  from: Float64Array,
  evaluations: number,
  reach: number,
  level = 0,
): Minimum {
  let [point, gradient] = [from, gradientAt(from)];
  let history: Secant[] = [];
  let left = evaluations;
  while (left > 0 && largest(point) < reach && largest(gradient) > level) {
    const direction = quasiNewtonDirection(gradient, history);
    const start = { length: 0, slope: dot(gradient, direction), point, gradient };
    const probeAt = (length: number): Probe => {
      const moved = addScaled(start.point.slice(), length, direction);
      const there = gradientAt(moved);
      left--;
      return { length, slope: dot(there, direction), point: moved, gradient: there };
    };
    const end = start.slope < 0 ? lineSearch(start, probeAt, (2 * reach) / largest(direction)) : start;
    const step = addScaled(end.point.slice(), -1, point);
    const change = addScaled(end.gradient.slice(), -1, gradient);
    const bend = dot(step, change);
    ({ point, gradient } = end);
    if (largest(step) > SHORTEST_STEP * Math.max(1, largest(point))) {
      if (bend > 0) history = [...history.slice(1 - MEMORY), { step, change, bend }];
    } else if (history.length > 0) history = [];
    else break;
  }
  return { point, gradient };
}
