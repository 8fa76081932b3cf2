import type { ConvexSet } from './index.js';

/** What every set can do. Methods work on the `size` entries that start at index `at` of each array. */
export interface SetOperations {
  readonly size: number;
  /** Present if the set is a product of intervals, whose variables can then be scaled one by one. */
  readonly bounds?: { readonly lower: Float64Array; readonly upper: Float64Array };

  /** The nearest point of the set's closure. `x` and `out` may be the same array. */
  project(x: Float64Array, out: Float64Array, at: number): void;
  /** A point well inside the set. Where the set is wide or unbounded, it is about `unit` from the boundary. */
  interior(unit: Float64Array, out: Float64Array, at: number): void;
  /** The nearest direction along which the set never ends. `direction` and `out` may be the same array. */
  projectRay(direction: Float64Array, out: Float64Array, at: number): void;
  /** The set that x - offset lies in. Absent where the mirror map rests on x's own zero. */
  shifted?(offset: Float64Array): ConvexSet;

  /** The mirror map w(u), or NaN outside its domain. It runs in the integrator's inner loop and allocates nothing. */
  mirror(u: Float64Array, w: Float64Array, at: number): void;
  /** The u from which a run starts at x. */
  dualStart(x: Float64Array, u: Float64Array, at: number): void;
  /**
   * How far u has wound up, which anti-windup feeds back: u - w for a projection. A mirror that never reaches the
   * boundary counts what u loses beyond the point where w equals `floor`. It allocates nothing.
   */
  windup(u: Float64Array, w: Float64Array, floor: Float64Array, out: Float64Array, at: number): void;
  /** The largest dw/du near the point w; absent for a projection, where it is 1. */
  mirrorSlope?(w: number): number;
}
