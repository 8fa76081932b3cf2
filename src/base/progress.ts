export type Engine = 'rk45' | 'blocks' | 'spice';

export interface Progress {
  readonly task: Engine | 'tuning' | 'scaling' | 'spread' | 'inputs' | 'coverage' | 'boards';
  /** The time that the task's run has reached; for `boards`, how many simulations are done. */
  readonly t: number;
  /** Absent while the end is not known. */
  readonly tEnd?: number;
  /** A warning that should not wait for the end. The result's `notes` hold it too. */
  readonly note?: string;
}
