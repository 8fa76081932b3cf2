import { SimulatorError } from '../../sim/errors.js';
import { InputError } from '../base/errors.js';
import type { Host } from '../base/host.js';
import type { Warning } from '../base/warning.js';
import type { PartSet } from '../parts/index.js';
import { InputFiles } from '../read/input-files.js';
import type { CheckSettings } from '../verify/settings.js';
import { DEFAULTS, validate, type AnyOptions } from './option-rules.js';

/** The options of a call, with their defaults filled in. */
export interface Settings extends CheckSettings {
  /** Present at the parts level. */
  readonly parts?: PartSet;
  readonly inputFiles: InputFiles;
  /** About the options themselves. */
  readonly warnings: readonly Warning[];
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
  const { tune = false, rtol, spice = DEFAULTS.spice, tEnd, timeout, onProgress } = options;
  const { set, sweep, level = DEFAULTS.level, tol: tolerance = DEFAULT_TOLERANCE[level] } = options;
  const inputFiles = new InputFiles(host.files);
  const { parts, warnings } = await partsFor(options, inputFiles);
  const tolerances = parts ? { tol: DYNAMICS_SHARE * tolerance, boardTolerance: tolerance } : { tol: tolerance };

  const stopper = new AbortController();
  const passOn = (): void => stopper.abort(options.signal?.reason);
  options.signal?.throwIfAborted();
  options.signal?.addEventListener('abort', passOn);
  const shorter = options.runs === undefined ? 'stop the run earlier' : 'lower --runs';
  const timedOut = (): void =>
    stopper.abort(new SimulatorError(`timed out after ${timeout} s. Allow more time, or ${shorter}.`));
  const cancelTimer = timeout === undefined ? undefined : host.clock.after(1000 * timeout, timedOut);
  try {
    const control: Settings['control'] = (task, end) => ({
      clock: host.clock,
      signal: stopper.signal,
      onTime: (t) => stopper.signal.aborted || onProgress?.({ task, t, tEnd: end }),
    });
    const run = { tune, ...tolerances, rtol, tEnd, set, sweep, control };
    return await job(
      { ...run, host, spice, ngspice: host.ngspice(spice), parts, inputFiles, warnings },
      stopper.signal,
    );
  } finally {
    cancelTimer?.();
    options.signal?.removeEventListener('abort', passOn);
    stopper.abort();
  }
}

/** Stops waiting for work that cannot watch a signal itself, such as reading a pipe that stays open. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    work.then(resolve, reject);
    signal.addEventListener('abort', () => reject(signal.reason), { once: true });
  });
}
