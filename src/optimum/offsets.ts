// Finds the variables that sit on an offset, such as one between 1000 and 1001.
import { forEachEntry, rowDot } from '../base/linalg/sparse.js';
import { objectiveAt } from '../model/evaluate.js';
import type { Input } from '../model/model.js';
import { objectiveCurvature } from '../reduce/objective.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { distanceFromZero, impliedBounds, isNarrow, spanWithAnchors } from './extents.js';
import { relationsOf, widthsIn } from './relations.js';
import { sizeOrUnit } from './size.js';
import type { Sample } from './samples.js';
import type { Survey } from './survey.js';

export interface Offsets {
  readonly offset: Float64Array;
  /** The span over which each shifted variable matters; 0 where the problem gives it none. */
  readonly width: Float64Array;
}

/**
 * How many widths from 0 a variable must be. One that no input moves needs more, since its offset tells part of the
 * answer. With no width at all, it is shifted where a board's rounding would swamp the objective; and if that is 0,
 * only where the simulators could not resolve it otherwise.
 */
const LEAST_DISTANCE = { ranging: 4, still: 300, plainTarget: 1e4 };
/** An objective below this is 0. */
const ZERO_OBJECTIVE = 1e-6;
/** Stated dynamics are for studying the paper's own circuit, which is kept until an offset takes most of the swing. */
const STATED_DISTANCE = 16;
/** In widths. A variable that no input moves is left this much room, so that its offset is not its answer. */
const STILL_ROOM = 4;
/** A variable ranges if the inputs move it by this share of its width. */
const RANGING_SHARE = 1 / 8;
/** Bounds are the plainer guide, unless a variable keeps to less than this share of them. */
const SMALL_PART = 1 / 20;
/** Spans below this share of a variable are the solver's error. */
const NOISE = 1e-12;
const MOST_ROUNDS = 20;

/** The number with the fewest digits in an interval. */
function roundest(low: number, high: number): number {
  if (low <= 0 && high >= 0) return 0;
  const middle = (low + high) / 2;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(middle.toPrecision(digits));
    if (low <= rounded && rounded <= high) return rounded;
  }
  return middle;
}

/** The value that 0 V stands for at an input. */
export function inputOffset({ min, max }: Pick<Input, 'min' | 'max'>): number {
  return isNarrow(min, max, LEAST_DISTANCE.ranging) ? roundest(min, max) : 0;
}

/** How far each variable can move before the objective changes by 1, as far as it bends; and by its own size. */
function objectiveWidths(standard: StandardForm, x: Float64Array, objective: number): [Float64Array, Float64Array] {
  const size = Math.max(objective, 1);
  const curvature = objectiveCurvature(standard);
  const slope = standard.c.map((c, j) => Math.abs(c + rowDot(standard.P, j, x)));
  for (const { loss, A, weight } of standard.losses) {
    if (loss.kinked) forEachEntry(A, (i, j, value) => (slope[j] += weight[i] * Math.abs(value)));
  }
  return [
    curvature.map((bend) => (bend > 0 ? Math.sqrt(2 / bend) : 0)),
    curvature.map((bend, j) => Math.min(Math.sqrt((2 * size) / bend), size / slope[j])),
  ];
}

interface Demands {
  /** Where the run has to begin; NaN for a variable that may begin anywhere. */
  readonly start: Float64Array;
  /** How many widths from 0 a variable must be if its bounds or the inputs give it a range. */
  readonly widths: number;
  /** How many times wider a variable is than its sums suggest, because others can make up for it. */
  readonly looseness?: Float64Array;
}

interface Choice {
  /** Where the offset may lie. */
  readonly low: number;
  readonly high: number;
  readonly width: number;
}

/** From the optima: for each variable, the interval that it keeps to, if that is far from 0. */
function choicesFrom(
  standard: StandardForm,
  { samples, span }: Survey,
  { start, widths: leastWidths, looseness }: Demands,
  isBoxed: boolean[],
): (Choice | undefined)[] {
  const sample = samples.find(({ optimum }) => optimum) as Required<Sample> | undefined;
  if (!span || !sample) return [];
  const relations = relationsOf(standard, sample.optimum.x);
  const { low, high } = spanWithAnchors(standard, span, relations);
  const objective = Math.abs(objectiveAt(standard.model, { x: sample.optimum.x, inputs: sample.values }).value);
  const [bend, reach] = objectiveWidths(standard, sample.optimum.x, objective);
  const widthless = objective > ZERO_OBJECTIVE ? LEAST_DISTANCE.still : LEAST_DISTANCE.plainTarget;
  const magnitude = low.map((least, j) => sizeOrUnit(Math.max(-least, high[j]), standard.units.variable[j]));
  const moves = low.map((least, j) => (high[j] - least > NOISE * magnitude[j] ? high[j] - least : 0));
  const isShifted = standard.sets.flatMap(({ set, at }) =>
    at < low.length ? Array<boolean>(set.size).fill(Boolean(set.shifted)) : [],
  );
  const toStart = (j: number): number => Math.max(start[j] - high[j], low[j] - start[j]) || 0;

  function choice(j: number, width: number): Choice | undefined {
    const distance = distanceFromZero(low[j], high[j]);
    const isRanging = moves[j] > 0 && moves[j] >= RANGING_SHARE * width;
    const room = Math.max(width || reach[j], toStart(j));
    const needed =
      width === 0 ? widthless * room : isRanging ? leastWidths * room : LEAST_DISTANCE.still * Math.max(room, bend[j]);
    const margin = (isRanging ? 1 : STILL_ROOM) * room;
    return distance >= needed * (isRanging ? 1 : (looseness?.[j] ?? 1))
      ? { low: low[j] - margin, high: high[j] + margin, width: width && room }
      : undefined;
  }

  // A variable that is not shifted counts in full in its neighbours' sums, which may leave them unshifted in turn.
  const own = moves.slice();
  let choices: (Choice | undefined)[] = [];
  for (let round = 0, isChanged = true; isChanged && round < MOST_ROUNDS; round++) {
    const sizes = own.map((width, j) => (isShifted[j] ? width : magnitude[j]));
    const widths = widthsIn(relations, sizes).map((width, j) => Math.max(width, moves[j]));
    choices = Array.from(widths, (width, j) => (isShifted[j] ? choice(j, width) : undefined));
    const gained = [...own.keys()].filter((j) => isShifted[j] && own[j] === 0 && widths[j] > 0);
    const lost = [...own.keys()].filter(
      (j) => isShifted[j] && !isBoxed[j] && !choices[j] && (widths[j] > 0 || gained.length === 0),
    );
    for (const j of gained) own[j] = widths[j];
    for (const j of lost) isShifted[j] = false;
    isChanged = gained.length + lost.length > 0;
  }
  return choices;
}

/** `standard` has no offsets yet. Stated dynamics keep its start, and tuned ones only a start that the user gave. */
export function chooseOffsets(
  standard: StandardForm,
  survey: Survey,
  isStated: boolean,
  looseness?: Float64Array,
): Offsets {
  const { userSize, model } = standard;
  const given = model.agents.flatMap(({ start, names }) => Array.from(start ?? names.map(() => NaN)));
  const demands = isStated
    ? { start: standard.start, widths: STATED_DISTANCE }
    : { start: Float64Array.from(given), widths: LEAST_DISTANCE.ranging, looseness };
  const [lower, upper] = impliedBounds(standard);
  const isBoxed = Array.from({ length: userSize }, (_, j) => isNarrow(lower[j], upper[j], demands.widths));
  const choices = choicesFrom(standard, survey, demands, isBoxed);
  const [offset, width] = [new Float64Array(userSize), new Float64Array(userSize)];
  for (let j = 0; j < userSize; j++) {
    const box = isBoxed[j] ? { low: lower[j], high: upper[j], width: upper[j] - lower[j] } : undefined;
    const found = choices[j];
    const chosen = box && !(found && found.width > 0 && found.width < SMALL_PART * box.width) ? box : found;
    if (!chosen) continue;
    offset[j] = roundest(Math.max(chosen.low, lower[j]), Math.min(chosen.high, upper[j]));
    width[j] = chosen.width;
  }
  if (model.coupling === 'consensus') shareAmongAgents(standard, { offset, width });
  return { offset, width };
}

/** Copies that must agree take one offset: that of the narrowest, if all of them can be shifted. */
function shareAmongAgents({ model, sets, userSize }: StandardForm, { offset, width }: Offsets): void {
  const size = userSize / model.agents.length;
  const fixed = new Set(
    sets.flatMap(({ set, at }) => (set.shifted ? [] : Array.from({ length: set.size }, (_, k) => (at + k) % size))),
  );
  for (let k = 0; k < size; k++) {
    const copies = model.agents.map((_, agent) => agent * size + k);
    const [narrowest] = copies.filter((j) => offset[j] !== 0 && !fixed.has(k)).sort((a, b) => width[a] - width[b]);
    const shared = [offset[narrowest] ?? 0, width[narrowest] ?? 0];
    for (const j of copies) [offset[j], width[j]] = shared;
  }
}
