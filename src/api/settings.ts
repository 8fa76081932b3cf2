import { InputError } from '../base/errors.js';
import type { Host } from '../base/host.js';
import type { Warning } from '../base/warning.js';
import type { PartSet } from '../parts/index.js';
import { InputFiles } from '../read/input-files.js';
import { wording } from '../report/warnings.js';
import type { CheckSettings } from '../verify/settings.js';
import { DEFAULTS, validate, type AnyOptions } from './option-rules.js';
import { withStopSignal } from './stopping.js';

/** The options of a call, with their defaults filled in. */
export interface Settings extends CheckSettings {
  /** Present at the parts level. */
  readonly parts?: PartSet;
  readonly inputFiles: InputFiles;
  /** About the options themselves. */
  readonly warnings: readonly Warning[];
  /** Tells the caller at once, before a long run. */
  readonly announce: (warning: Warning) => void;
}

const DEFAULT_TOLERANCE = { ideal: 1e-4, parts: 1e-2 };
/** The share of a board's tolerance that its dynamics may use. The rest is for its parts. */
const DYNAMICS_SHARE = 0.3;

async function partsFor(
  { level, opamp, partsFile }: AnyOptions,
  inputFiles: InputFiles,
): Promise<Pick<Settings, 'parts' | 'warnings'>> {
  if (level === 'parts') return (await import('../parts/index.js')).chooseParts({ opamp, partsFile }, inputFiles);
  if (opamp === undefined && partsFile === undefined) return { warnings: [] };
  throw new InputError(`${opamp ? '--opamp' : '--parts-file'} chooses real parts. Add --level parts, or leave it out.`);
}

/** Runs a job with checked options. Whatever it started is stopped when it ends, fails or runs out of time. */
export async function withSettings<Result>(
  host: Host,
  options: AnyOptions,
  job: (settings: Settings, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  validate(options);
  const { tune = false, rtol, spice = DEFAULTS.spice, tEnd, onProgress } = options;
  const { set, sweep, level = DEFAULTS.level, tol: tolerance = DEFAULT_TOLERANCE[level] } = options;
  const inputFiles = new InputFiles(host.files);
  const { parts, warnings } = await partsFor(options, inputFiles);
  const tolerances = parts ? { tol: DYNAMICS_SHARE * tolerance, boardTolerance: tolerance } : { tol: tolerance };

  return withStopSignal(host.clock, options, (signal) => {
    const control: Settings['control'] = (task, end) => ({
      clock: host.clock,
      signal,
      onTime: (t) => signal.aborted || onProgress?.({ task, t, tEnd: end }),
    });
    const announce: Settings['announce'] = (warning) => onProgress?.({ task: 'tuning', t: 0, note: wording(warning) });
    const run = { tune, ...tolerances, rtol, tEnd, set, sweep, control, announce };
    return job({ ...run, host, spice, ngspice: host.ngspice(spice), parts, inputFiles, warnings }, signal);
  });
}
