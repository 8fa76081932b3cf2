import { InputError } from '../base/errors.js';
import type { Unworded } from '../base/warning.js';
import type { Dynamics } from '../dynamics/dynamics.js';
import { runReference } from '../dynamics/reference.js';
import type { Waveform } from '../dynamics/sampling.js';
import type { StatedDynamics } from '../model/model.js';
import type { SurveyedProblem } from '../optimum/index.js';
import { tieWarnings } from '../optimum/ties.js';
import { inputsAtEnd } from '../reduce/input-schedule.js';
import { displayName, systemName } from '../reduce/standard-form.js';
import { chooseDynamics } from './choose-dynamics.js';
import { arraysOf, type Context } from './context.js';
import { inputRequest } from './input-request.js';
import { lengthForRanges, runWithInputs, type InputRun, type RangeLength } from './input-run.js';
import { missWarnings, refined } from './refine.js';
import { runLength } from './run-length.js';
import type { PlanSettings } from './settings.js';

/** What is to be run, and for how long. */
export interface Plan extends Omit<InputRun, 'warnings'>, Pick<RangeLength, 'hardest'> {
  readonly problem: SurveyedProblem;
  readonly dynamics: Dynamics;
  readonly tEnd: number;
  readonly rtol: number;
  /** The reference's run, if it was needed to find the end. */
  readonly reference?: Waveform;
  readonly context: Unworded<Context>;
}

/** Whether the caller goes on to run an engine, or only wants the circuit. */
export type Purpose = 'run' | 'compile';

/** The problem's own end time is for one run, not for a sweep. */
function statedEndOf(stated: StatedDynamics | undefined, { tEnd, sweep }: PlanSettings): number | undefined {
  const end = tEnd ?? (sweep === undefined ? stated?.tEnd : undefined);
  if (!stated || end === undefined || end > stated.t0) return end;
  throw new InputError(`--t-end ${end} is not after the start, t0 = ${stated.t0}. Choose a later end time.`);
}

/** Chooses the dynamics, the length of the run, and what the inputs do in it. */
export async function planRun(
  problem: SurveyedProblem,
  settings: PlanSettings,
  purpose: Purpose = 'run',
): Promise<Plan> {
  const { model } = problem.standard;
  const stated = settings.tune ? undefined : model.dynamics;
  const request = inputRequest(model, settings);
  const statedEnd = statedEndOf(stated, settings);

  const { chosen, length } = await refined(async (closer) => {
    const chosen = await chooseDynamics(problem, stated, settings, closer);
    const declared = await runLength(chosen, statedEnd, purpose === 'compile' && request.swept === undefined, settings);
    return { chosen, length: await lengthForRanges(chosen, declared, settings) };
  }, settings);
  const { warnings, ...run }: InputRun = model.inputs
    ? await runWithInputs(chosen, request, length, settings)
    : { standard: chosen.standard, times: length.times, noOptimum: chosen.noOptimum, warnings: [] };

  const { dynamics, parameters } = chosen;
  const { standard, times, noOptimum } = run;
  const tEnd = times[times.length - 1];
  const variables = standard.variables.slice(0, standard.userSize).map((label) => displayName(standard, label));
  const context: Unworded<Context> = {
    name: model.name,
    level: settings.boardTolerance === undefined ? 'ideal' : 'parts',
    variables,
    ...(standard.offset.some(Boolean) && { offsets: Array.from(standard.offset) }),
    constraints: standard.multipliers.map((label) => displayName(standard, label)),
    inputs: inputsAtEnd(standard),
    ...arraysOf(standard),
    dynamics: {
      mode: stated ? 'stated' : 'tuned',
      system: systemName(standard),
      t0: dynamics.t0,
      tEnd,
      untilSettled: statedEnd === undefined,
      parameters,
    },
    warnings: [
      ...problem.warnings,
      ...chosen.warnings,
      ...(chosen.limits ?? []).filter(({ t }) => t < tEnd),
      ...(noOptimum ? [{ code: 'no-optimum', status: noOptimum } as const] : []),
      ...length.warnings,
      ...tieWarnings(problem),
      ...missWarnings({ chosen, length }, variables, settings.boardTolerance ?? settings.tol),
      ...warnings,
    ],
  };
  const reference = model.inputs ? undefined : length.run?.waveform;
  return { ...run, problem, dynamics, tEnd, rtol: length.rtol, hardest: length.hardest, reference, context };
}

export async function referenceOf(plan: Plan, { control }: PlanSettings): Promise<Waveform> {
  const { standard, dynamics, times, tEnd, rtol, reference } = plan;
  return reference ?? runReference(standard, dynamics, times, { rtol, control: control('rk45', tEnd) });
}
