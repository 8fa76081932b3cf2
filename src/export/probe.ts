import type { InputValue } from '../tune/context.js';

/** How to set an input on the circuit: value = scale * volts + offset. */
export interface InputSource extends InputValue, Omit<Probe, 'variable'> {}

/** How to read a variable off the circuit: value = scale * volts + offset. */
export interface Probe {
  readonly variable: string;
  readonly node: string;
  readonly scale: number;
  readonly offset: number;
}
