import { setImmediate } from 'node:timers/promises';
import type { Clock } from '../control.js';

/** Timers cannot wait longer. */
const LONGEST_WAIT = 2 ** 31 - 1;

export const nodeClock: Clock = {
  now: () => performance.now(),
  nextTurn: () => setImmediate(),
  after(milliseconds, action) {
    const timer = setTimeout(action, Math.min(milliseconds, LONGEST_WAIT));
    return () => clearTimeout(timer);
  },
};
