/** Each kind of element's terminals, in the order of its `nodes`. Supplies are not listed. */
export const TERMINALS = {
  resistor: ['a', 'b'],
  capacitor: ['a', 'b'],
  opamp: ['plus', 'minus', 'out'],
  /** out = (x1 - x2)(y1 - y2) / 10 V + z */
  multiplier: ['x1', 'x2', 'y1', 'y2', 'z', 'out'],
  diode: ['anode', 'cathode'],
  /** Two matched NPN transistors. An unused one has all three terminals grounded. */
  pair: ['c1', 'b1', 'e1', 'c2', 'b2', 'e2'],
  /** Closed while `control` is low. */
  runSwitch: ['a', 'b', 'control'],
  /** Closed while `control` is high. */
  resetSwitch: ['a', 'b', 'control'],
  reference: ['out'],
} as const;

export type ElementKind = keyof typeof TERMINALS;

/** The nets that every board has. */
export const NET = { ground: '0', positive: 'vcc', negative: 'vee', reset: 'reset' } as const;
export const SUPPLY_VOLTS = 15;
