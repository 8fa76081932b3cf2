// Finds why a signal is too wide for real parts, and says what narrows it.
import type { Origin } from '../../sim/blocks/graph.js';
import { rowDot } from '../base/linalg/sparse.js';
import { largest } from '../base/linalg/vector.js';
import { rounded } from '../base/text.js';
import { STAGE } from '../blocks/builder.js';
import { lossRowOf } from '../blocks/origins.js';
import type { Dynamics } from '../dynamics/dynamics.js';
import { ExactSolver } from '../optimum/solver.js';
import { atInputs, declaredValues } from '../reduce/input-schedule.js';
import { allLosses, type StandardForm } from '../reduce/standard-form.js';
import type { ScaledCell } from './scaled-cell.js';

/** A cause is blamed if it makes a residual this many times what it would be without. */
const DOMINANT = 2;
/** A start this many units from a kink is at fault, however sharp the kink. */
const FAR_UNITS = 10;
const MOST_INPUTS_TRIED = 10;
const ANTI_WINDUP_STEP = 100;

export function remedyFor(standard: StandardForm, dynamics: Dynamics, own: ScaledCell): string {
  const { origin } = own.cell;
  const row = lossRowOf(origin);
  if (row) return termRemedy(standard, dynamics, row, own);
  if (origin.link?.list === 'rows' && origin.link.index >= (standard.kinks?.at ?? Infinity)) {
    return 'Its argument goes very far from the kink. Give a "start" that is nearer to the optimum, or narrow the ranges under "inputs".';
  }
  if (origin.link?.list === 'derived')
    return 'Narrow the ranges under "inputs", or make this number an input of its own.';
  return origin.stage === STAGE.gains
    ? 'Use --tune, which needs no generator.'
    : windupRemedy(standard, dynamics, origin);
}

/** Outside its set, u grows with the force on it wherever the run starts. */
function windupRemedy({ sets }: StandardForm, { schedule, antiWindup }: Dynamics, { link }: Origin): string {
  const type = sets.findLast(({ at }) => link?.list === 'variables' && at <= link.index)?.set.type;
  const isTuned = schedule.kind === 'frozen';
  if (type === 'burg')
    return isTuned ? 'Use "mirror: projection" for it.' : 'Use --tune, or "mirror: projection" for it.';
  const cause = 'The objective pushes too hard against its bounds.';
  if (isTuned) return `${cause} State "dynamics: { antiWindup: ${ANTI_WINDUP_STEP} }", and run it without --tune.`;
  const larger = antiWindup > 0 ? rounded(ANTI_WINDUP_STEP * antiWindup, 2) : 1;
  // Tuning does not lessen the force on a ball.
  return `${cause} State "antiWindup: ${larger}" under "dynamics"${type === 'ball' ? '' : ', or use --tune'}.`;
}

function termRemedy(
  standard: StandardForm,
  { schedule }: Dynamics,
  { group, row }: { group: number; row: number },
  own: ScaledCell,
): string {
  const { loss } = allLosses(standard)[group];
  const { atStart, atOptima } = residualsOf(standard, group, row);
  const isTuned = schedule.kind === 'frozen';
  const hasCorner = loss.kinked || loss.hasThreshold;
  const most = largest(atOptima);
  const near = hasCorner
    ? Math.max(most, FAR_UNITS * [...standard.units.residual, ...standard.units.rowResidual][group][row])
    : most;
  if (atOptima.length > 0 && Math.abs(atStart) > DOMINANT * near) {
    return `Its argument is ${rounded(atStart, 3)} at the start. Give a "start" that is nearer to the optimum.`;
  }

  const [low, high] = [Math.min(...atOptima), Math.max(...atOptima)];
  const followsInputs = high - low > most / DOMINANT;
  const inputs = `The inputs take its argument from ${rounded(low, 3)} to ${rounded(high, 3)}. Narrow the ranges under "inputs"`;
  if (hasCorner) {
    const fix = loss.kinked ? 'raise mu0 and muMin under "dynamics", or use --tune' : 'give it a larger delta';
    return followsInputs ? `${inputs}, or ${fix}.` : `It bends too sharply: ${fix}.`;
  }
  if (followsInputs) return `${inputs}.`;
  if (DOMINANT * most < largest(own.inputRange)) {
    return `It swings that far on the way. ${isTuned ? 'Give a "start" that is nearer to the optimum.' : 'Use --tune.'}`;
  }
  return 'It is that far out at the optimum too. Leave it out if it is as good as 0 there, or write max(0, ...) if it is straight.';
}

/** The optima are those at the declared values and at the ends of each input's range, as far as they can be found. */
function residualsOf(standard: StandardForm, group: number, row: number): { atStart: number; atOptima: number[] } {
  const declared = declaredValues(standard);
  const residual = (values: readonly number[], x: Float64Array): number => {
    const { A, b } = allLosses(atInputs(standard, values))[group];
    return rowDot(A, row, x) - b[row];
  };
  const ends = (standard.model.inputs ?? [])
    .slice(0, MOST_INPUTS_TRIED)
    .flatMap(({ min, max }, k) => [declared.with(k, min), declared.with(k, max)]);
  const solver = new ExactSolver(standard);
  const atOptima = [declared, ...ends].flatMap((values) => {
    const optimum = solver.optimumAt(values);
    return optimum ? residual(values, optimum.x) : [];
  });
  return { atStart: residual(declared, standard.start), atOptima };
}
