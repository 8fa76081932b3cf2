import type { Ngspice } from '../../sim/ngspice/job.js';
import type { Host, SpiceBuild } from '../base/host.js';
import type { PlanSettings } from '../tune/settings.js';

export interface CheckSettings extends PlanSettings {
  readonly host: Host;
  readonly spice: SpiceBuild;
  /** The host's, of that build. */
  readonly ngspice: Ngspice;
}
