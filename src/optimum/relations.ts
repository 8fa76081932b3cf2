// The sums in which each variable meets the others and the data. They show over what width it matters.
import { forEachEntry, forEachInRow } from '../base/linalg/sparse.js';
import { changeRange, liveEntriesOfRow, parametersOf } from '../model/live.js';
import type { AffineRows } from '../model/term.js';
import type { StandardForm } from '../reduce/standard-form.js';

/** One sum of a problem: a factor, a residual, a gradient's entry or a constraint. */
export interface Relation {
  readonly entries: ReadonlyMap<number, number>;
  /** The largest of its own numbers that no offset would take away. */
  readonly spread: number;
  readonly place: Place;
  /** Of a residual in one variable: the value at which it is 0, such as a target or a site. */
  readonly anchor?: number;
}

/** A residual is one of the objective's, or an argument of a function in a row. */
type Place = 'residual' | 'argument' | 'gradient' | 'constraint';

/** A constant this far below its row's terms is a distance between them. */
const SMALL_CONSTANT = 1e-3;
/** As a share of a sum's terms. */
const ROUNDING = 1e-12;

/** `x` is an optimum of a standard form that has no offsets. */
export function relationsOf(standard: StandardForm, x: Float64Array): Relation[] {
  const { model, userSize, firstSlack, equalityRows, L } = standard;
  const parameters = parametersOf(model);
  const relations: Relation[] = [];

  /** `rows` add up to one sum. Their columns stand for the variables from `at` up to `end`. */
  function add(
    own: AffineRows,
    rows: readonly number[],
    place: Place,
    hasDomain = false,
    [at, end] = [0, userSize],
  ): void {
    const entries = new Map<number, number>();
    let [value, terms, level, reach, last] = [0, 0, 0, 0, 0];
    let isAlone = true;
    for (const i of rows) {
      forEachInRow(own.A, i, (j, entry) => {
        if (at + j >= end) {
          if (place === 'argument') [value, isAlone] = [value + entry * x[j], false];
          return;
        }
        entries.set(at + j, Math.abs((last = entry)));
        value += entry * x[at + j];
        terms += Math.abs(entry * x[at + j]);
      });
      const [least, most] = changeRange(own.live, i, parameters);
      [level, reach] = [level + own.b[i], reach + most - least];
      // A live coefficient turns an offset into a live level.
      for (const { column, parameter, factor } of liveEntriesOfRow(own.liveA, i)) {
        const swing = Math.abs(factor) * (parameters[parameter].max - parameters[parameter].min);
        if (column >= userSize) continue;
        reach += swing * Math.abs(x[column]);
        if (!entries.has(column)) entries.set(column, swing);
      }
    }
    // The x of a plain x^2 says nothing, as a linear term may move its centre anywhere. That of log(x) does.
    if (entries.size === 1 && level === 0 && reach === 0 && !hasDomain) return;
    const isConstraint = place === 'constraint';
    const fixed = Math.abs(isConstraint ? (Math.abs(level) < SMALL_CONSTANT * terms ? level : 0) : value - level);
    const hasAnchor = isAlone && entries.size === 1 && last !== 0 && !isConstraint && place !== 'gradient';
    const spread = Math.max(fixed > ROUNDING * terms ? fixed : 0, reach);
    relations.push({ entries, spread, place, anchor: hasAnchor ? level / last : undefined });
  }
  function addEach(rows: AffineRows, place: Place, hasDomain?: boolean, columns?: [number, number]): void {
    rows.b.forEach((_, i) => add(rows, [i], place, hasDomain, columns));
  }

  let at = 0;
  for (const { terms, names } of model.agents) {
    const factors = terms.flatMap((term) => (term.kind === 'products' ? [term.left, term.right] : []));
    for (const rows of factors) addEach(rows, 'residual', false, [at, at + names.length]);
    at += names.length;
  }
  for (const group of standard.losses) addEach(group, 'residual', group.loss.hasDomain);
  for (const group of standard.rowLosses) addEach(group, 'argument', group.loss.hasDomain);
  addEach({ A: standard.P, b: standard.c.map((value) => -value), live: standard.liveC }, 'gradient');

  const resources = L.rows / model.agents.length;
  const { A, liveA, b, liveB: live } = standard;
  const constraints = { A, liveA, b, live };
  for (let i = 0; i < resources; i++) {
    const rows = model.agents.map((_, agent) => agent * resources + i);
    add(constraints, rows, 'constraint');
  }
  // These rows hold the arguments of a norm or of a maximum.
  const isArgument = new Uint8Array(b.length);
  for (const cone of standard.cones) isArgument.fill(1, cone.at + 1, cone.at + cone.size);
  forEachEntry(A, (i, j) => (isArgument[i] ||= Number(i >= equalityRows && j >= userSize && j < firstSlack)));
  for (let i = L.rows; i < b.length; i++) add(constraints, [i], isArgument[i] ? 'argument' : 'constraint');
  return relations;
}

/**
 * For each variable, the median of the distances that would make it the largest term of a sum; 0 if there are none.
 * `sizes` holds how large the other variables are.
 */
export function widthsIn(relations: readonly Relation[], sizes: Float64Array): Float64Array {
  const distances = Array.from(sizes, (): number[] => []);
  for (const { entries, spread } of relations) {
    const [first = 0, second = 0] = [...entries].map(([j, entry]) => entry * sizes[j]).sort((a, b) => b - a);
    for (const [j, entry] of entries) {
      const others = Math.max(spread, entry * sizes[j] === first ? second : first);
      if (others > 0) distances[j].push(others / entry);
    }
  }
  return Float64Array.from(distances, (own) => own.sort((a, b) => a - b)[own.length >> 1] ?? 0);
}
