import type { Progress } from '../base/progress.js';
import { figure } from './format.js';

const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

export interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export interface ProgressLine {
  readonly update: (progress: Progress) => void;
  /** Erases the line until the next update. */
  readonly clear: () => void;
  /** Erases the line, and ignores later updates. */
  readonly close: () => void;
}

function describe({ task, t, tEnd }: Progress): string {
  if (task === 'boards') return `boards ${t}/${tEnd}`;
  return `${task} t=${figure(t, 3)}${tEnd === undefined ? '' : `/${figure(tEnd, 3)}`}`;
}

/** One line that shows every task still reporting, as ngspice runs beside the other engines. */
export function progressLine(terminal: Terminal): ProgressLine {
  const latest = new Map<boolean, Progress>();
  let nextDraw = terminal.isTTY && process.env.TERM !== 'dumb' ? performance.now() + QUIET_MILLISECONDS : Infinity;
  let isDrawn = false;
  function clear(): void {
    if (isDrawn) terminal.write(CLEAR_LINE);
    isDrawn = false;
  }
  return {
    clear,
    update(progress) {
      latest.set(progress.task === 'spice', progress);
      if (performance.now() < nextDraw) return;
      nextDraw = performance.now() + REDRAW_MILLISECONDS;
      isDrawn = true;
      // A line that wraps could not be erased.
      const width = (terminal.columns || 80) - 1;
      terminal.write(CLEAR_LINE + [...latest.values()].map(describe).join('   ').slice(0, width));
    },
    close() {
      clear();
      nextDraw = Infinity;
    },
  };
}
