// A board's tolerance is on x, and the certificate's on the objective. Where that is flat, x moves on after it holds.
import { largest } from '../base/linalg/vector.js';
import { SettlingJudge, withMargin } from '../certify/settling.js';
import { runUntilSettled, type OpenRun } from '../certify/until-settled.js';
import type { Dynamics } from '../dynamics/dynamics.js';
import { runReference, type Integration } from '../dynamics/reference.js';
import { errorScale, sampleTimes, windowStart, type Waveform } from '../dynamics/sampling.js';
import type { StandardForm } from '../reduce/standard-form.js';
import type { PlanSettings } from './settings.js';

/** How far x is followed, in lengths of the settled run. The run may grow to half of that. */
const FOLLOWED = { least: 2, most: 6 };
/** Multiplications for following x, which is a few seconds. */
const BUDGET = 3e9;
/** x creeps if the last third of the time moves it this many tolerances, and this share of what the third before did. */
const CREEP = { tolerances: 0.05, kept: 0.7 };

export interface EndedRun extends OpenRun {
  /** Present if x is still on its way at the later time t, by which it has moved this share of its scale. */
  readonly drift?: { readonly share: number; readonly t: number };
}

function upTo({ times, samples }: Waveform, last: number): Waveform {
  return { times: times.slice(0, last + 1), samples: samples.slice(0, last + 1) };
}

/** The sample times of a run without an end, up to `end`. */
function timesUpTo(standard: StandardForm, t0: number, end: number): number[] {
  const times: number[] = [];
  for (const time of sampleTimes(standard, t0)) {
    if (time > end) break;
    times.push(time);
  }
  return times;
}

/** Lengthens a settled run until x has been within `tolerance` of where it is heading for a whole window. */
async function untilAtRest(
  standard: StandardForm,
  dynamics: Dynamics,
  run: OpenRun,
  tolerance: number,
  integration: Integration,
): Promise<EndedRun> {
  const { t0 } = dynamics;
  const settled = run.waveform.times.length - 1;
  const length = Math.min(FOLLOWED.most, BUDGET / run.work);
  if (length < FOLLOWED.least) return run;
  const span = length * (run.waveform.times[settled] - t0);
  const times = timesUpTo(standard, t0, t0 + span);
  const indexAt = (share: number): number => times.findIndex((time) => time >= t0 + share * span);

  const followed = await runReference(standard, dynamics, times, integration);
  const limit = followed.samples[times.length - 1].subarray(0, standard.userSize);
  const scale = errorScale(standard, followed);
  const toGo = followed.samples.map((sample) => largest(limit.map((value, j) => sample[j] - value)) / scale);
  const drifting = { ...run, drift: { share: toGo[settled], t: times[times.length - 1] } };
  const [early, late] = [toGo[indexAt(1 / 3)], toGo[indexAt(2 / 3)]];
  if (late > CREEP.tolerances * tolerance && early > late && late > CREEP.kept * (early - late)) return drifting;

  const lastAway = toGo.findLastIndex((share) => !(share <= tolerance));
  if (windowStart(times, t0, settled) > lastAway) return run;
  for (let last = settled + 1, latest = indexAt(1 / 2); last <= latest; last++) {
    if (windowStart(times, t0, last) <= lastAway) continue;
    const waveform = upTo(followed, last);
    if (new SettlingJudge(standard, dynamics, waveform).isSettled(tolerance, withMargin)) return { ...run, waveform };
  }
  return drifting;
}

/** Runs until settled, or until `budget` multiplications are spent. A tuned board's run goes on until x is at rest. */
export async function runToEnd(
  standard: StandardForm,
  dynamics: Dynamics,
  { tol, boardTolerance }: PlanSettings,
  budget: number,
  integration: Integration,
): Promise<EndedRun> {
  const run = await runUntilSettled(standard, dynamics, tol, budget, integration);
  const goesOn = boardTolerance && dynamics.schedule.kind === 'frozen' && run.ending === 'settled';
  return goesOn ? untilAtRest(standard, dynamics, run, tol, integration) : run;
}
