import type { RunControl } from '../../sim/control.js';
import { statedDynamics, type Dynamics } from '../dynamics/dynamics.js';
import { equations } from '../dynamics/equations.js';
import { longestStep } from '../dynamics/reference.js';
import { layoutOf } from '../dynamics/state.js';
import type { StatedDynamics } from '../model/model.js';
import { isSmooth, systemName, type StandardForm } from '../reduce/standard-form.js';
import { tune } from '../tune/gains/tune.js';
import { firstOrderFlow, penaltyFlow, type Flow } from './baselines.js';
import { acceleratedClock, largestGain, steadyClock, type Clock } from './clock.js';

/** One circuit in a comparison. */
export interface Method extends Flow {
  readonly family: 'accelerated' | 'first-order' | 'penalty' | 'tuned';
  readonly label: string;
  readonly dynamics: Dynamics;
  readonly clock: Clock;
  /** The t at which it has covered both of the plots' clocks. */
  readonly tEnd: number;
  readonly maxStep?: number;
}

/** A low gain is fast and far off, a high one slow and near. */
const PENALTY_GAINS = [10, 100];
const TUNING_TOLERANCE = 1e-4;

function filteredFlow(standard: StandardForm, dynamics: Dynamics): Flow {
  return { system: equations(standard, dynamics), sampleOf: (state) => state.slice(0, layoutOf(standard).sampled) };
}

/** The paper's system for each alpha, and then its rivals, which get as much circuit time as the longest of those. */
export async function methodsFor(
  standard: StandardForm,
  stated: StatedDynamics & { readonly tEnd: number },
  alphas: readonly number[],
  control: RunControl,
): Promise<Method[]> {
  const { t0, tEnd } = stated;
  const methods = alphas.map((alpha): Method => {
    const dynamics = statedDynamics(standard, { ...stated, alpha });
    const label = `${systemName(standard)}, α = ${alpha}`;
    return {
      family: 'accelerated',
      label,
      dynamics,
      clock: acceleratedClock(t0, alpha),
      tEnd,
      ...filteredFlow(standard, dynamics),
    };
  });
  const { dynamics } = methods[0];
  const sEnd = Math.max(...methods.map(({ clock }) => clock(tEnd)));
  const steady = (gain: number): Pick<Method, 'dynamics' | 'clock' | 'tEnd'> => ({
    dynamics,
    clock: steadyClock(t0, gain),
    tEnd: Math.max(tEnd, t0 + sEnd / gain),
  });
  methods.push({
    family: 'first-order',
    label: 'First-order flow',
    ...steady(1),
    ...firstOrderFlow(standard, dynamics),
  });
  for (const gain of PENALTY_GAINS) {
    methods.push({
      family: 'penalty',
      label: `Kennedy–Chua, K = ${gain}`,
      ...steady(gain),
      ...penaltyFlow(standard, dynamics, gain),
    });
  }
  // Tuning a nonsmooth experiment would take longer than all the rest.
  if (!isSmooth(standard)) return methods;
  const tuned = await tune(standard, { tolerance: TUNING_TOLERANCE, control });
  const gain = largestGain(tuned.dynamics, standard.L.rows);
  return methods.concat({
    family: 'tuned',
    label: 'Tuned, frozen gains',
    dynamics: tuned.dynamics,
    clock: steadyClock(tuned.dynamics.t0, gain),
    tEnd: tuned.dynamics.t0 + sEnd / gain,
    maxStep: longestStep(tuned.dynamics),
    ...filteredFlow(tuned.standard, tuned.dynamics),
  });
}
