// Where two answers cost the same, the optimum jumps. The nearer the tie, the longer any circuit takes to choose.
import { clamp, largest } from '../base/linalg/vector.js';
import type { Warning } from '../base/warning.js';
import { corners, FEW_INPUTS, roundedInputs } from '../model/corners.js';
import { namedValues } from '../reduce/input-schedule.js';
import type { SurveyedProblem } from './index.js';
import { NOISE, RESOLUTION } from './samples.js';
import type { ExactOptimum } from './solver.js';

/** Within this share of an input's range from a tie, a circuit is not held to the optimum. */
const TIE_BAND = 0.02;
/** Enough to narrow the band to about the survey's finest step. */
const HALVINGS = 9;
/** A move to the band's edge ends clear of it, whatever the halvings' error. */
const CLEARANCE = 1.02;
const MOST_MOVES = 3;
/** The survey places a tie to about so many digits of an input's range. */
const TIE_DIGITS = 3;

/** Whether some variable differs between two optima by a notable share of its span. */
function jumpsBetween({ standard, span }: SurveyedProblem, one: Float64Array, other: Float64Array): boolean {
  const isFar = (j: number, width: number): boolean =>
    Math.abs(one[j] - other[j]) > RESOLUTION * width + NOISE * standard.units.variable[j];
  return span?.low.some((low, j) => isFar(j, span.high[j] - low)) ?? false;
}

/** The lines on which ties are sought, in shares of the ranges: each of a few inputs' axes, or else some diagonals. */
function directionsOf(count: number): number[][] {
  if (count > FEW_INPUTS)
    return corners(count).flatMap((corner, k) => (k % 2 ? [corner.map((isHigh) => (isHigh ? 1 : -1))] : []));
  return Array.from({ length: count }, (_, i) => Array.from({ length: count }, (_, k) => Number(k === i)));
}

/** How far a tie is along a line, with its sign; undefined if not within the band. */
function tieAlong(problem: SurveyedProblem, at: (distance: number) => number[]): number | undefined {
  const { solver, standard } = problem;
  const change = (one: ExactOptimum, other: ExactOptimum): number =>
    largest(standard.offset.map((_, j) => (one.x[j] - other.x[j]) / standard.units.variable[j]));
  let [from, to] = [-TIE_BAND, TIE_BAND];
  let [before, after] = [solver.optimumAt(at(from)), solver.optimumAt(at(to))];
  for (let k = 0; before && after && jumpsBetween(problem, before.x, after.x); k++) {
    // The first cut is at the values themselves, so that their side of the tie is certain.
    const middle = (from + to) / 2;
    if (k === HALVINGS) return middle;
    const found = solver.optimumAt(at(middle));
    if (found && change(before, found) < change(found, after)) [from, before] = [middle, found];
    else [to, after] = [middle, found];
  }
  return undefined;
}

/** The values themselves, or else the edge of the tie's band on their side. Undefined if that is out of range. */
export function clearOfTies(problem: SurveyedProblem, values: readonly number[]): readonly number[] | undefined {
  if (problem.ties.length === 0) return values;
  const { inputs = [] } = problem.standard.model;
  const directions = directionsOf(inputs.length);
  const moved = (direction: readonly number[], distance: number): number[] =>
    inputs.map(({ min, max }, i) => values[i] + distance * direction[i] * (max - min));
  const inRange = (own: readonly number[]): number[] => inputs.map(({ min, max }, i) => clamp(own[i], min, max));
  for (let move = 0; move < MOST_MOVES; move++) {
    let [direction, distance] = [directions[0], Infinity];
    for (const own of directions) {
      const found = tieAlong(problem, (by) => inRange(moved(own, by))) ?? Infinity;
      if (Math.abs(found) < Math.abs(distance)) [direction, distance] = [own, found];
      // Most diagonals cross the same tie.
      if (distance < Infinity && inputs.length > FEW_INPUTS) break;
    }
    if (distance === Infinity) return values;
    const edge = moved(direction, distance + (distance > 0 ? -1 : 1) * CLEARANCE * TIE_BAND);
    if (inRange(edge).every((value, i) => direction[i] === 0 || value !== edge[i])) return undefined;
    values = roundedInputs(inputs, edge);
  }
  return undefined;
}

export function tieWarnings({ standard, ties }: SurveyedProblem): Warning[] {
  if (ties.length === 0) return [];
  const { inputs = [] } = standard.model;
  const places = ties.map(([{ values }]) => roundedInputs(inputs, values, TIE_DIGITS));
  const points = [...new Map(places.map((values) => [String(values), namedValues(standard, values)])).values()];
  return [{ code: 'optimum-jumps', points, band: TIE_BAND }];
}
