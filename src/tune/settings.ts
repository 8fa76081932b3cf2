import type { RunControl } from '../../sim/control.js';
import type { Progress } from '../base/progress.js';
import type { Value } from '../base/warning.js';

/** The options that decide what is run, with their defaults filled in. */
export interface PlanSettings {
  readonly tune: boolean;
  readonly tEnd?: number;
  readonly set?: Readonly<Record<string, Value>>;
  readonly sweep?: string;
  /** For the dynamics. */
  readonly tol: number;
  /** Present at the parts level. The board's x may be this far from the optimum. */
  readonly boardTolerance?: number;
  readonly rtol?: number;
  readonly control: (task: Progress['task'], tEnd?: number) => RunControl;
}
