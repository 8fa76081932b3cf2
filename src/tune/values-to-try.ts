// The values of the inputs at which gains and a run's length are put to the test.
import { corners, valuesAt } from '../model/corners.js';
import type { Input } from '../model/model.js';
import type { SurveyedProblem } from '../optimum/index.js';
import { pastPriceJump, regionMiddles } from '../optimum/regions.js';
import type { Jump } from '../optimum/survey.js';
import { clearOfTies } from '../optimum/ties.js';
import { declaredValues } from '../reduce/input-schedule.js';

const SWEEP_POINTS = 5;
/** Only so many inputs are also tried inside their ranges. */
const MOST_SWEPT_INPUTS = 4;
const MOST_SURVEYED = { extremes: 12, others: 8, regions: 6, jumps: 4 };
/** How far past a jump of a multiplier tuning looks, as a share of a variable's size. */
const PAST_PRICE_JUMP = 0.02;

type Values = readonly number[];

export function sweepValues({ min, max }: Input): number[] {
  const inner = (k: number): number => Number((min + ((max - min) * k) / (SWEEP_POINTS - 1)).toPrecision(15));
  return [min, ...Array.from({ length: SWEEP_POINTS - 2 }, (_, k) => inner(k + 1)), max];
}

function bothWays(jumps: readonly Jump[]): Jump[] {
  return jumps.slice(0, MOST_SURVEYED.jumps).flatMap(([one, other]): Jump[] => [
    [one, other],
    [other, one],
  ]);
}

/** Those that are likeliest to be slow come last. */
export function valuesToTry(problem: SurveyedProblem): Values[] {
  const { standard, extremes, samples, ties, priceJumps } = problem;
  const { inputs = [] } = standard.model;
  const declared = declaredValues(standard);
  const solved = samples.filter(({ optimum }) => optimum);
  const stride = Math.ceil(solved.length / MOST_SURVEYED.others);
  const surveyed = [...extremes.slice(0, MOST_SURVEYED.extremes), ...solved.filter((_, k) => k % stride === 1)];
  const all = [
    ...corners(inputs.length).map((corner) => valuesAt(inputs, (i) => Number(corner[i]))),
    ...inputs.slice(0, MOST_SWEPT_INPUTS).flatMap((input, i) => sweepValues(input).map((v) => declared.with(i, v))),
    ...surveyed.map(({ values }) => values),
    ...regionMiddles(problem).slice(0, MOST_SURVEYED.regions),
    ...bothWays(priceJumps).map((jump) => pastPriceJump(problem, jump, PAST_PRICE_JUMP)),
    ...bothWays(ties).map(([{ values }]) => values),
  ];
  const clear = all.map((values) => values && clearOfTies(problem, values)).filter((values) => values !== undefined);
  return [...new Map(clear.map((values) => [String(values), values])).values()];
}

/** For each side of each jump of a multiplier: values that close in on it, until x is within `tolerance` of the jump's. */
export function approachesToPriceJumps(problem: SurveyedProblem, tolerance: number): Values[][] {
  const halvings = Math.max(Math.floor(Math.log2(PAST_PRICE_JUMP / tolerance)), 0);
  return bothWays(problem.priceJumps).map((jump) =>
    Array.from({ length: halvings + 1 }, (_, k) => pastPriceJump(problem, jump, tolerance * 2 ** (halvings - k)))
      .map((values) => values && clearOfTies(problem, values))
      .filter((values) => values !== undefined),
  );
}
