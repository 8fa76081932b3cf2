// The sums in which each variable meets the others and the data. They show over what width it matters.
import { forEachInRow } from '../base/linalg/sparse.js';
import { changeRange, parametersOf } from '../model/live.js';
import type { AffineRows } from '../model/term.js';
import type { StandardForm } from '../reduce/standard-form.js';

/** One sum of a problem: a factor, a residual, a gradient's entry or a constraint. */
export interface Relation {
  readonly entries: ReadonlyMap<number, number>;
  /** The largest of its own numbers that no offset would take away. */
  readonly spread: number;
}

/** A constant this far below its row's terms is a distance between them. */
const SMALL_CONSTANT = 1e-3;
/** As a share of a sum's terms. */
const ROUNDING = 1e-12;

/** `x` is an optimum of a standard form that has no offsets. */
export function relationsOf(standard: StandardForm, x: Float64Array): Relation[] {
  const { model, userSize, L } = standard;
  const relations: Relation[] = [];

  /** `rows` add up to one sum. */
  function add({ A, b, live }: AffineRows, rows: readonly number[], at: number, isConstraint: boolean): void {
    const entries = new Map<number, number>();
    let [value, terms, level, reach] = [0, 0, 0, 0];
    for (const i of rows) {
      forEachInRow(A, i, (j, entry) => {
        if (at + j >= userSize) return;
        entries.set(at + j, Math.abs(entry));
        value += entry * x[at + j];
        terms += Math.abs(entry * x[at + j]);
      });
      const [least, most] = changeRange(live, i, parametersOf(model));
      [level, reach] = [level + b[i], reach + most - least];
    }
    // The x of a plain x^2 says nothing, as a linear term may move its centre anywhere.
    if (entries.size === 1 && level === 0 && reach === 0) return;
    const own = Math.abs(isConstraint ? (Math.abs(level) < SMALL_CONSTANT * terms ? level : 0) : value - level);
    relations.push({ entries, spread: Math.max(own > ROUNDING * terms ? own : 0, reach) });
  }
  const addEach = (rows: AffineRows, at = 0): void => rows.b.forEach((_, i) => add(rows, [i], at, false));

  let at = 0;
  for (const { terms, names } of model.agents) {
    for (const term of terms)
      if (term.kind === 'products') [term.left, term.right].forEach((rows) => addEach(rows, at));
    at += names.length;
  }
  for (const group of standard.losses) addEach(group);
  const gradient = { A: standard.P, b: standard.c.map((value) => -value), live: standard.liveC };
  addEach(gradient);

  const resources = L.rows / model.agents.length;
  const constraints = { A: standard.A, b: standard.b, live: standard.liveB };
  for (let i = 0; i < resources; i++)
    add(
      constraints,
      model.agents.map((_, agent) => agent * resources + i),
      0,
      true,
    );
  for (let i = L.rows; i < standard.b.length; i++) add(constraints, [i], 0, true);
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
