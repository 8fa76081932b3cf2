// Where two answers cost the same, the optimum jumps. The nearer the tie, the longer any circuit takes to choose.
import { largest } from '../base/linalg/vector.js';
import type { Warning } from '../base/warning.js';
import { roundedInputs } from '../model/corners.js';
import type { Input } from '../model/model.js';
import { namedValues } from '../reduce/input-schedule.js';
import type { SurveyedProblem } from './index.js';
import { jumpsBetween } from './survey.js';

/** Within this share of an input's range from a tie, a circuit is not held to the optimum. */
const TIE_BAND = 0.02;
/** Enough to narrow the band to about the survey's finest step. */
const HALVINGS = 9;
/** A move to the band's edge ends clear of it, whatever the halvings' error. */
const CLEARANCE = 1.02;
const MOST_MOVES = 3;
/** The survey places a tie to about so many digits of an input's range. */
const TIE_DIGITS = 3;

/** How far a tie is along one input, as a share of its range and with its sign; undefined if not within the band. */
function tieAlong(problem: SurveyedProblem, values: readonly number[], i: number, input: Input): number | undefined {
  const { solver, span, standard } = problem;
  const range = input.max - input.min;
  const xAt = (value: number): Float64Array | undefined => solver.optimumAt(values.with(i, value))?.x;
  const change = (one: Float64Array, other: Float64Array): number =>
    largest(standard.offset.map((_, j) => (one[j] - other[j]) / standard.units.variable[j]));
  let [from, to] = [
    Math.max(values[i] - TIE_BAND * range, input.min),
    Math.min(values[i] + TIE_BAND * range, input.max),
  ];
  let [before, after] = [xAt(from), xAt(to)];
  for (let k = 0; span && before && after && jumpsBetween(standard, span, before, after); k++) {
    // The first cut is at the values themselves, so that their side of the tie is certain.
    const middle = k === 0 ? values[i] : (from + to) / 2;
    if (k === HALVINGS) return (middle - values[i]) / range;
    const x = xAt(middle);
    if (x && change(before, x) < change(x, after)) [from, before] = [middle, x];
    else [to, after] = [middle, x];
  }
  return undefined;
}

/** The values themselves, or else the edge of the tie's band on their side. Undefined if that is out of range. */
export function clearOfTies(problem: SurveyedProblem, values: readonly number[]): readonly number[] | undefined {
  if (problem.ties.length === 0) return values;
  const { inputs = [] } = problem.standard.model;
  for (let move = 0; move < MOST_MOVES; move++) {
    const [nearest] = inputs
      .map((input, i) => ({ i, distance: tieAlong(problem, values, i, input) ?? Infinity }))
      .sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance));
    const { i, distance } = nearest;
    if (distance === Infinity) return values;
    const { min, max } = inputs[i];
    const edge = values[i] + (distance + (distance > 0 ? -1 : 1) * CLEARANCE * TIE_BAND) * (max - min);
    if (edge < min || edge > max) return undefined;
    values = roundedInputs(inputs, values.with(i, edge));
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
