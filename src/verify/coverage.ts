// Tries in ngspice the worst values of the inputs that the searches found.
import { unreported, type RunControl } from '../../sim/control.js';
import { largest } from '../base/linalg/vector.js';
import type { Warning } from '../base/warning.js';
import { exactVerdict } from '../certify/exact-verdict.js';
import type { Design } from '../export/design.js';
import { namedValues } from '../reduce/input-schedule.js';
import { userPoint } from '../reduce/shift.js';
import { allowedError } from '../tune/goal.js';
import type { Plan } from '../tune/plan.js';
import { readingOf, valuesByName, type Reading } from './accuracy.js';
import { compareSpice, referenceFor } from './agreement.js';
import { railingAt, saturationsOf } from './board.js';
import { runDeck } from './engines.js';
import { deckAt, planAt } from './other-inputs.js';
import type { Coverage } from './results.js';
import type { CheckSettings } from './settings.js';
import { worstInputs } from './worst-inputs.js';

export interface Covered {
  readonly points: number;
  /** Of the runs that are held to the optimum. */
  readonly readings: readonly Reading[];
  readonly failures: readonly Warning[];
}

/** With several values, the inputs step from each to the next. */
async function tryInSpice(
  held: Plan,
  design: Design,
  values: readonly (readonly number[])[],
  settings: CheckSettings,
): Promise<Omit<Covered, 'points'>> {
  const plan = planAt(held, values, held.tEnd);
  const { standard, span } = plan.problem;
  const deck = await deckAt(design, plan, settings.host.bundled);
  const quiet = { ...settings, control: (): RunControl => settings.control('coverage', plan.tEnd) };
  // x may stay near 0 at these values, and a share of that would be no measure of the circuit.
  const leastScale = span
    ? Math.max(largest(userPoint(standard, span.low)), largest(userPoint(standard, span.high)))
    : 0;
  const [spice, reference] = await Promise.all([
    runDeck(deck, plan.times, settings.ngspice, quiet.control()),
    referenceFor(plan, quiet, leastScale),
  ]);
  const [saturated] = saturationsOf(deck, spice);
  const reading = readingOf(plan, spice, reference.waveform, saturated !== undefined);
  const { agree, error, finalError, widenedBound } = compareSpice(plan, reference, spice);

  // A step is faster than any start, so only where it ends is compared, once the equations have got there.
  const isStep = values.length > 1;
  const isHeld = !isStep || largest(reading.ownErrors) <= allowedError(settings) / 2;
  const fails = saturated || (isStep ? isHeld && finalError > widenedBound : !agree);
  const [from, inputs] = [isStep ? namedValues(standard, values[0]) : undefined, namedValues(standard, reading.values)];
  return {
    readings: isHeld ? [reading] : [],
    failures: fails
      ? [{ code: 'fails-in-range', inputs, from, saturated: saturated && railingAt(plan, deck, saturated.node), error }]
      : [],
  };
}

/** One run is at the values with the largest error, and one at the step that takes most signals to their peaks. */
export async function coverRange(plan: Plan, design: Design, settings: CheckSettings): Promise<Covered> {
  const { standard, dynamics } = plan;
  const held = { ...plan, tEnd: standard.inputSchedule?.[1]?.from ?? plan.tEnd };
  const hardest = design.ideal.scenarios?.find(({ from, to }) =>
    [from, to].every((values) => (exactVerdict(plan.problem, values) ?? 'optimal') === 'optimal'),
  );
  const step = hardest && (dynamics.schedule.kind === 'frozen' ? [hardest.from, hardest.to] : [hardest.from]);
  async function tryWorst(): Promise<Covered> {
    const { values, tried } = await worstInputs(held, design, unreported(settings.control('coverage')));
    return {
      points: tried,
      readings: [],
      failures: [],
      ...(values && (await tryInSpice(held, design, [values], settings))),
    };
  }
  const [stepped, worst] = await Promise.all([step && tryInSpice(held, design, step, settings), tryWorst()]);
  return {
    points: Math.max(worst.points, step?.length ?? 0),
    readings: [...worst.readings, ...(stepped?.readings ?? [])],
    failures: [...worst.failures, ...(stepped?.failures ?? [])],
  };
}

/** `readings` include that of the run which was asked for, if its problem has an optimum. */
export function coverageOf(
  plan: Plan,
  { ideal, circuit }: Design,
  points: number,
  readings: readonly Reading[],
): Coverage {
  const { proved, signals } = circuit?.cells.proof ?? ideal.proof;
  const [worst] = readings.toSorted((a, b) => largest(b.errors) - largest(a.errors));
  const values = worst?.values ?? plan.context.inputs.map(({ value }) => value);
  return {
    points,
    proved: proved === signals,
    worst: { inputs: valuesByName(plan, values), error: worst ? largest(worst.errors) : NaN },
  };
}
