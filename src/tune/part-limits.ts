import type { Warning } from '../base/warning.js';
import type { Dynamics } from '../dynamics/dynamics.js';
import type { Waveform } from '../dynamics/sampling.js';
import type { StatedDynamics } from '../model/model.js';
import { isSmooth, type PlacedSet, type StandardForm } from '../reduce/standard-form.js';

/** A multiplier's offsets are about a thousandth of its full scale, so a gain is good over only so wide a range. */
const GAIN_RANGE = 12;
const SMOOTHING_RANGE = 30;
const ANTI_WINDUP = 1;
/** How near its boundary a mirror may come, as a share of its start. Burg's u grows as the inverse of this. */
const FLOOR_SHARE = { burg: 3e-3, exponential: 1e-4 };

/** Three decades of a junction's current are logarithmic and still fast. Burg's mirror only starts at the slow end. */
export const WIDEST_LOGARITHM = { mirror: 10000, other: 2000 };
/** A board may run this many times as long as a trial did, and a Burg variable falls in proportion. */
const BURG_MARGIN = 4;

/** It matters if the run goes on past the time `t`. */
export type Limit = Extract<Warning, { code: 'gains-frozen' | 'smoothing-frozen' }>;

/** The stated dynamics, as far as parts can follow them. */
export function withinParts(standard: StandardForm, stated: StatedDynamics): [StatedDynamics, Limit[]] {
  const { t0, alpha, mu0, antiWindup = ANTI_WINDUP } = stated;
  const tHold = Math.min(stated.tHold ?? Infinity, GAIN_RANGE * t0);
  const muMin = Math.max(stated.muMin, mu0 / SMOOTHING_RANGE);
  const limits: Limit[] = [];
  if (tHold !== stated.tHold) limits.push({ code: 'gains-frozen', range: GAIN_RANGE, t: tHold });
  if (!isSmooth(standard) && muMin > stated.muMin) {
    const t = t0 * SMOOTHING_RANGE ** (1 / (2 * alpha));
    limits.push({ code: 'smoothing-frozen', range: SMOOTHING_RANGE, t, mu: muMin });
  }
  return [{ ...stated, tHold, muMin, antiWindup }, limits];
}

/** Raises the floors of the entropy, softmax and Burg mirrors to what a voltage can resolve. */
export function withPartFloors(standard: StandardForm, dynamics: Dynamics): Dynamics {
  const floor = dynamics.floor.slice();
  for (const { set, at } of standard.sets) {
    // Tuning has found that its run settles. Under a higher floor, Burg's might never do so.
    if (set.type === 'burg' && dynamics.schedule.kind === 'frozen') continue;
    const share = FLOOR_SHARE[set.type === 'burg' ? 'burg' : 'exponential'];
    for (let j = at; j < at + set.size; j++)
      floor[j] = share * Math.min(Math.abs(standard.start[j]), standard.units.variable[j]);
  }
  return { ...dynamics, floor };
}

/** Whether a trial takes a variable of a Burg mirror over too wide a range for a transistor's logarithm. */
export function outgrowsLogarithm({ set, at }: PlacedSet, { samples }: Waveform): boolean {
  if (set.type !== 'burg') return false;
  return Array.from({ length: set.size }, (_, k) => samples.map((sample) => sample[at + k])).some(
    (path) => BURG_MARGIN * Math.max(...path) > WIDEST_LOGARITHM.mirror * Math.min(...path),
  );
}
