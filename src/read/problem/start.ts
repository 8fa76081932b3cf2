import { length } from '../../base/linalg/vector.js';
import { quoted, someOf } from '../../base/text.js';
import type { Agent } from '../../model/model.js';
import type { ConvexSet } from '../../model/sets/index.js';
import type { VectorSpec } from '../fields.js';
import type { SourceLocation } from '../location.js';
import { perVariable, readVector } from './arrays.js';

/** A point on a curved or slanted boundary cannot be written exactly. */
const ROUNDING = 1e-6;
const OR_OMIT = 'or leave out "start".';

export function readStart(
  spec: VectorSpec,
  { names, sets }: Pick<Agent, 'names' | 'sets'>,
  place: SourceLocation,
): Float64Array {
  const start = readVector(spec, perVariable(names), place);
  const nearest = new Float64Array(start.length);
  let at = 0;
  for (const set of sets) {
    const end = at + set.size;
    set.project(start, nearest, at);
    for (let i = at; i < end; i++) {
      const fault = entryFault(set, start[i], nearest[i]);
      if (!fault) continue;
      throw place
        .entry(spec, i)
        .error(`${quoted(names[i])} starts at ${start[i]}, ${fault}`, `Move it inside, ${OR_OMIT}`);
    }
    checkDistance(set, start.subarray(at, end), nearest.subarray(at, end), place);
    at = end;
  }
  return start;
}

function entryFault(set: ConvexSet, value: number, nearest: number): string | undefined {
  if (set.mirrorSlope && !(value > 0 && Number.isFinite(1 / value))) {
    return `but the ${set.type} mirror map needs a start strictly above 0`;
  }
  if (!set.bounds || value === nearest) return undefined;
  return `outside the set: its ${value < nearest ? 'lower' : 'upper'} bound is ${nearest}`;
}

function checkDistance(set: ConvexSet, point: Float64Array, nearest: Float64Array, place: SourceLocation): void {
  if (set.bounds) return;
  const scale = set.type === 'ball' ? set.radius : point.reduce((sum, value) => sum + Math.abs(value), 0);
  const distance = length(point.map((value, i) => value - nearest[i]));
  if (distance <= ROUNDING * scale) return;
  const fix =
    set.type === 'simplex'
      ? `Make its entries add up to 1 rather than ${Number(scale.toPrecision(8))}`
      : `Move it to a point such as [${someOf(Array.from(nearest, (value) => Number(value.toPrecision(8))))}]`;
  throw place.error(`lies ${Number(distance.toPrecision(3))} outside the ${set.type} set`, `${fix}, ${OR_OMIT}`);
}
