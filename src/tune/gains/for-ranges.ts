// Tuning fits one problem. It may starve a row that is idle there.
import { exactVerdict } from '../../certify/exact-verdict.js';
import { runUntilSettled } from '../../certify/until-settled.js';
import { stepCost } from '../../dynamics/reference.js';
import type { SurveyedProblem } from '../../optimum/index.js';
import { atInputs, declaredValues } from '../../reduce/input-schedule.js';
import { allLosses, type StandardForm } from '../../reduce/standard-form.js';
import { valuesToTry } from '../values-to-try.js';
import { tunedDynamics } from './gains.js';
import { evenGains, FILTER_TIMES } from './search.js';
import { BRIEF, noOptimumAt, tune, type Effort, type Tuning } from './tune.js';

/** Gains will do if no values take more than this many times as long as those they were tuned for. */
const ACCEPTED_SLOWDOWN = 5;
/** Or if none takes more than this many times as long as the hardest do with gains of their own. */
const NEAR_BEST = 2;
const MOST_RETUNINGS = 3;
const SLOWINGS = 2;
const RTOL = 1e-6;
/** A run gets this many steps for each time constant that its tuning took, and at least the second number in all. */
const [STEPS_PER_TIME, FEWEST_STEPS] = [30, 3000];
/** Multiplications, which buy a small problem more steps than that. */
const LEAST_BUDGET = 1.5e7;
/** How far to go from the gains for the declared values towards those for the hardest, on a logarithmic scale. */
const BLENDS = [0.25, 0.5, 0.75];

interface Rated {
  readonly tuning: Tuning;
  /** For each set of values, how long it takes to settle; infinite if it does not, and 0 if it has no optimum. */
  readonly times: readonly number[];
}

const failures = ({ times }: Rated): number => times.filter((time) => time === Infinity).length;
const slowest = ({ times }: Rated): number => Math.max(0, ...times.filter(Number.isFinite));

function isBetter(one: Rated, other: Rated): boolean {
  return (failures(one) - failures(other) || slowest(one) - slowest(other)) < 0;
}

function blended(one: Tuning, other: Tuning, share: number): Tuning {
  const between = (from: number, to: number): number => from ** (1 - share) * to ** share;
  const gains = {
    gain: one.gains.gain.map((gain, k) => between(gain, other.gains.gain[k])),
    slow: between(one.gains.slow, other.gains.slow),
  };
  return { ...one, gains, dynamics: tunedDynamics(one.standard, gains) };
}

/** A conflict within the tolerance lets a trial settle, so the exact verdict comes first. */
async function tuneDeclared(problem: SurveyedProblem, instance: StandardForm, effort: Effort): Promise<Tuning> {
  const verdict = exactVerdict(problem, declaredValues(instance));
  if (verdict === undefined || verdict === 'optimal') return tune(instance, effort);
  const tuning = await tune(instance, { ...effort, ...BRIEF });
  return { ...tuning, noOptimum: verdict };
}

/** The tuning for the declared values, unless the inputs' ranges are better served by one for their hardest values. */
export async function tuneForRanges(problem: SurveyedProblem, instance: StandardForm, effort: Effort): Promise<Tuning> {
  const { tolerance, control } = effort;
  const declared = await tuneDeclared(problem, instance, effort);
  // What tuning cannot settle once is too dear to try again and again.
  if (!instance.model.inputs || !(declared.trial.settled || declared.noOptimum)) return declared;
  const points = valuesToTry(problem).filter((values) => (exactVerdict(problem, values) ?? 'optimal') === 'optimal');
  const hasOptimum: boolean[] = [];

  /** The better of the two. The rival's slowest values come first, since one of them usually settles the matter. */
  async function rate(tuning: Tuning, rival?: Rated): Promise<Rated> {
    const steps = Math.max(STEPS_PER_TIME * tuning.trial.time, FEWEST_STEPS);
    const budget = Math.max(steps * stepCost(tuning.standard), LEAST_BUDGET);
    const times = points.map(() => 0);
    const order = [...points.keys()].sort((a, b) => (rival ? rival.times[b] - rival.times[a] || 0 : 0));
    for (const k of order) {
      const values = points[k];
      const held = atInputs(tuning.standard, values);
      const run = await runUntilSettled(held, tuning.dynamics, { tolerance, isTimedOnly: true }, budget, {
        rtol: RTOL,
        control,
      });
      if (run.ending === 'settled') times[k] = run.waveform.times[run.waveform.times.length - 1];
      else {
        hasOptimum[k] ??= !(await noOptimumAt(problem, values, effort));
        times[k] = hasOptimum[k] ? Infinity : 0;
      }
      if (rival && !isBetter({ tuning, times }, rival)) return rival;
    }
    return { tuning, times };
  }
  const willDo = (rated: Rated): boolean =>
    failures(rated) === 0 && slowest(rated) <= ACCEPTED_SLOWDOWN * rated.tuning.trial.time;

  /** Slower filters allow higher gains, which helps where some values leave the objective nearly flat. */
  async function withEvenGains(rival: Rated): Promise<Tuning> {
    const { standard } = rival.tuning;
    const even = async (slow?: number): Promise<Tuning> => {
      const gains = await evenGains(standard, control, slow);
      return { ...rival.tuning, gains, dynamics: tunedDynamics(standard, gains) };
    };
    let found = await rate(await even(), rival);
    for (let round = 0; round < SLOWINGS && failures(found) === 0; round++) {
      const { slow } = found.tuning.gains;
      const wanted = Math.sqrt((slow * FILTER_TIMES.settled) / slowest(found));
      const next = wanted < slow ? await rate(await even(wanted), found) : found;
      if (next === found) break;
      found = next;
    }
    return found.tuning;
  }

  let best = await rate(declared);
  // Gains that suit one matrix favour its columns, and would starve those of another.
  const hasLiveMatrix = [instance, ...allLosses(instance)].some(({ liveA }) => liveA);
  if (hasLiveMatrix && !willDo(best)) return withEvenGains(best);
  const tried = new Set<number>();
  let forHardest: Tuning | undefined;
  while (!willDo(best) && tried.size < Math.min(MOST_RETUNINGS, points.length)) {
    const open = [...points.keys()].filter((k) => !tried.has(k));
    const hardest = open.reduce((found, k) => (best.times[k] > best.times[found] ? k : found));
    if (best.times[hardest] < slowest(best)) break;
    tried.add(hardest);
    const { standard, dynamics, gains, trial } = await tune(atInputs(instance, points[hardest]), effort);
    if (!trial.settled) continue;
    const retuned = { ...declared, standard: { ...declared.standard, sets: standard.sets }, dynamics, gains, trial };
    forHardest ??= retuned;
    best = await rate(retuned, best);
    // Those values are slow by nature, whatever the gains.
    if (failures(best) === 0 && slowest(best) <= NEAR_BEST * trial.time) return best.tuning;
  }
  if (willDo(best)) return best.tuning;

  // Each of two tunings may starve the loop that the other's values need.
  if (forHardest) for (const share of BLENDS) best = await rate(blended(declared, forHardest, share), best);

  return withEvenGains(best);
}
