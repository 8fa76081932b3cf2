// The values of the inputs at which gains and a run's length are put to the test.
import { corners, FEW_INPUTS, valuesAt } from '../model/corners.js';
import type { Input } from '../model/model.js';
import type { SurveyedProblem } from '../optimum/index.js';
import { hasLiveCoefficients } from '../optimum/level-inputs.js';
import { pastPriceJump, regionMiddles } from '../optimum/regions.js';
import type { Jump } from '../optimum/lines.js';
import { clearOfTies } from '../optimum/ties.js';
import { declaredValues } from '../reduce/input-schedule.js';

const SWEEP_POINTS = 5;
/** How many values of each kind are tried. `swept` counts inputs, and `jumps` pairs. `work` is for moving them clear of ties. */
const MOST = {
  few: { corners: Infinity, swept: 4, extremes: 12, others: 8, regions: 6, jumps: 4, work: Infinity },
  many: { corners: 6, swept: 0, extremes: 8, others: 6, regions: 4, jumps: 2, work: 5e8 },
};
/** How far past a jump of a multiplier tuning looks, as a share of a variable's size. */
const PAST_PRICE_JUMP = 0.02;

type Values = readonly number[];

export function sweepValues({ min, max }: Input): number[] {
  const inner = (k: number): number => Number((min + ((max - min) * k) / (SWEEP_POINTS - 1)).toPrecision(15));
  return [min, ...Array.from({ length: SWEEP_POINTS - 2 }, (_, k) => inner(k + 1)), max];
}

function mostOf({ standard }: SurveyedProblem): typeof MOST.few {
  return MOST[declaredValues(standard).length > FEW_INPUTS ? 'many' : 'few'];
}

function bothWays(problem: SurveyedProblem, jumps: readonly Jump[]): Jump[] {
  return jumps.slice(0, mostOf(problem).jumps).flatMap(([one, other]): Jump[] => [
    [one, other],
    [other, one],
  ]);
}

/** Some of the survey's samples, and the middles of its regions. */
function insideValues(problem: SurveyedProblem): Values[] {
  const most = mostOf(problem);
  // Between a matrix's samples lie ones that are as nearly singular as can be, and no run's length serves those.
  if (hasLiveCoefficients(problem.standard))
    return problem.typical.slice(0, most.others + most.regions).map(({ values }) => values);
  const solved = problem.samples.filter(({ optimum }) => optimum);
  const stride = Math.ceil(solved.length / most.others);
  return [
    ...solved.filter((_, k) => k % stride === 1).map(({ values }) => values),
    ...regionMiddles(problem).slice(0, most.regions),
  ];
}

const chosen = new WeakMap<SurveyedProblem, readonly Values[]>();

/** Those that are likeliest to be slow come last. */
export function valuesToTry(problem: SurveyedProblem): Values[] {
  if (!chosen.has(problem)) chosen.set(problem, chooseValues(problem));
  return [...(chosen.get(problem) ?? [])];
}

function chooseValues(problem: SurveyedProblem): Values[] {
  const { standard, extremes, ties, priceJumps } = problem;
  const { inputs = [] } = standard.model;
  const [declared, most] = [declaredValues(standard), mostOf(problem)];
  const all = [
    ...corners(inputs.length)
      .slice(-most.corners)
      .map((corner) => valuesAt(inputs, (i) => Number(corner[i]))),
    ...inputs.slice(0, most.swept).flatMap((input, i) => sweepValues(input).map((v) => declared.with(i, v))),
    ...extremes.slice(0, most.extremes).map(({ values }) => values),
    ...insideValues(problem),
    ...bothWays(problem, priceJumps).map((jump) => pastPriceJump(problem, jump, PAST_PRICE_JUMP)),
    ...bothWays(problem, ties).map(([{ values }]) => values),
  ];
  const mostWork = problem.solver.work + most.work;
  const clear = all
    .toReversed()
    .map((values) => (values && problem.solver.work <= mostWork ? clearOfTies(problem, values) : undefined))
    .filter((values) => values !== undefined)
    .reverse();
  return [...new Map(clear.map((values) => [String(values), values])).values()];
}

/** For each side of each jump of a multiplier: values that close in on it, until x is within `tolerance` of the jump's. */
export function approachesToPriceJumps(problem: SurveyedProblem, tolerance: number): Values[][] {
  const halvings = Math.max(Math.floor(Math.log2(PAST_PRICE_JUMP / tolerance)), 0);
  return bothWays(problem, problem.priceJumps).map((jump) =>
    Array.from({ length: halvings + 1 }, (_, k) => pastPriceJump(problem, jump, tolerance * 2 ** (halvings - k)))
      .map((values) => values && clearOfTies(problem, values))
      .filter((values) => values !== undefined),
  );
}
