import { filled, length } from '../../base/linalg/vector.js';
import { nearest, quoted, someOf } from '../../base/text.js';
import type { ConvexSet } from '../../model/sets/index.js';
import { isRecord, validated } from '../explain.js';
import { datum, type VectorSpec } from '../fields.js';
import type { SourceLocation } from '../location.js';
import { FileReference } from '../matrix-file.js';
import { tidied } from '../tidy.js';
import type { Draft } from './agent.js';
import { perVariable, readVector } from './arrays.js';
import { entriesFor } from './data.js';

/** A point on a curved or slanted boundary cannot be written exactly. */
const ROUNDING = 1e-6;
const OR_OMIT = 'or leave out "start".';

export async function readStart(
  spec: VectorSpec | Record<string, unknown>,
  draft: Draft,
  sets: readonly ConvexSet[],
  place: SourceLocation,
): Promise<Float64Array> {
  const { names } = draft;
  const isMap = (own: typeof spec): own is Record<string, unknown> => isRecord(own) && !(own instanceof FileReference);
  const start = isMap(spec) ? await startByName(spec, draft, sets, place) : readVector(spec, perVariable(names), place);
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

/** A variable that is left out starts well inside its set. */
async function startByName(
  map: Record<string, unknown>,
  { names, arrays = [], data }: Draft,
  sets: readonly ConvexSet[],
  place: SourceLocation,
): Promise<Float64Array> {
  const [start, units] = [new Float64Array(names.length), filled(names.length, 1)];
  sets.reduce((at, set) => (set.interior(units, start, at), at + set.size), 0);
  const known = new Map(
    [...arrays, ...names.map((name, at) => ({ name, shape: [], at }))].map((own) => [own.name, own]),
  );
  for (const [name, written] of Object.entries(map)) {
    const [variable, here] = [known.get(name), place.at(name)];
    if (!variable) {
      const near = nearest(name, [...known.keys()]);
      throw here.error('is not among the variables', near ? `Did you mean ${quoted(near)}?` : 'Remove it.');
    }
    const given = await data.read(validated(datum, tidied(datum, written), here.path), here);
    const entries = entriesFor(variable.shape, given, 'the variable', here);
    if (!entries.every(Number.isFinite)) throw here.error('is infinite', 'Write finite numbers.');
    start.set(entries, variable.at);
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
