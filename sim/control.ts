/** The host's time, which the core never reads by itself. */
export interface Clock {
  /** In milliseconds. */
  now(): number;
  /** Resolves once timers, signals and worker messages have had their turn. */
  nextTurn(): Promise<void>;
  /** Returns what cancels it. */
  after(milliseconds: number, action: () => void): () => void;
}

/** How a caller watches and stops a long run. A run without one goes to its end. */
export interface RunControl {
  readonly clock: Clock;
  /** Aborting rejects the run with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Receives the simulated time reached so far. */
  readonly onTime?: (time: number) => void;
}

const SLICE_MILLISECONDS = 40;
let sliceEnd = 0;

/** Whether a synchronous loop has held the event loop for long enough to call `pause`. */
export function pauseIsDue(control?: RunControl): control is RunControl {
  return control !== undefined && control.clock.now() > sliceEnd;
}

/** Lets timers, signals and worker messages through, and throws if the run was aborted. */
export async function pause({ clock, signal, onTime }: RunControl, time: number): Promise<void> {
  onTime?.(time);
  await clock.nextTurn();
  signal?.throwIfAborted();
  sliceEnd = clock.now() + SLICE_MILLISECONDS;
}

/** For a side run, whose times would mean nothing to the watcher. */
export function unreported({ clock, signal }: RunControl): RunControl {
  return { clock, signal };
}
