import { textAt } from '../geometry.js';
import { box, downLead, leftLead, listBox, rightLead, upLead, withOutput, type Shape } from './shapes.js';

function analogSwitch(kind: string, blade: string): Shape {
  return {
    ...box(kind, 32, 22),
    mark: `M-16,0h7${blade}M9,0h7`,
    guides: 'M0,11v-11',
    solid: 'M-11,0a2,2 0 1 0 4,0a2,2 0 1 0 -4,0M7,0a2,2 0 1 0 4,0a2,2 0 1 0 -4,0',
    leads: { a: leftLead(-16), b: rightLead(16), control: downLead(11) },
    caption: [-24, -26],
  };
}

const MULTIPLIER_INPUTS = ['x1', 'x2', 'y1', 'y2', 'z'].map((name): [string, string] => [name, name.toUpperCase()]);

/** Switches are drawn as they stand while the circuit runs. */
export const SYMBOLS = {
  resistor: {
    kind: 'resistor',
    width: 30,
    height: 8,
    outline: 'M-15,0l2.5,-4l5,8l5,-8l5,8l5,-8l5,8l2.5,-4',
    leads: { a: leftLead(-15), b: rightLead(15) },
  },
  capacitor: {
    kind: 'capacitor',
    width: 6,
    height: 14,
    outline: 'M-3,-7v14M3,-7v14',
    leads: { a: leftLead(-3), b: rightLead(3) },
  },
  diode: {
    kind: 'diode',
    width: 12,
    height: 14,
    outline: 'M6,-7v14M-6,-7v14l12,-7Z',
    solid: 'M-6,-7v14l12,-7Z',
    leads: { anode: leftLead(-6), cathode: rightLead(6) },
  },
  opamp: {
    kind: 'opamp',
    width: 52,
    height: 52,
    outline: 'M-26,-26v52l52,-26Z',
    mark: 'M-22,-12h7M-22,12h7m-3.5,-3.5v7',
    leads: { minus: leftLead(-26, -12), plus: leftLead(-26, 12), out: rightLead(26) },
    caption: [-4, 36],
  },
  npn: {
    kind: 'npn',
    width: 20,
    height: 28,
    outline: 'M-10,-10v20M-10,-4l20,-10M-10,4l20,10',
    solid: 'M10,14l-9.5,-1.2l2.9,-5.7Z',
    leads: { b: leftLead(-10), c: upLead(-14, 10), e: downLead(14, 10) },
    caption: [16, -2],
  },
  multiplier: withOutput(listBox('multiplier', MULTIPLIER_INPUTS, 26, 40), '×'),
  runSwitch: analogSwitch('runSwitch', 'l18,-2.5'),
  resetSwitch: analogSwitch('resetSwitch', 'l16,-8'),
  reference: withOutput({ ...box('reference', 60, 32), leads: {}, caption: [-30, 28] }, 'REF OUT', 'legend'),
} satisfies Record<string, Shape>;

export const PLUS_UP_OPAMP: Shape = {
  ...SYMBOLS.opamp,
  mark: 'M-22,12h7M-22,-12h7m-3.5,-3.5v7',
  leads: { plus: leftLead(-26, -12), minus: leftLead(-26, 12), out: rightLead(26) },
};

/** A transistor on its side, as it lies in a feedback path. */
export const LYING_NPN: Shape = {
  kind: 'npn',
  width: 28,
  height: 20,
  outline: 'M-10,-10h20M-4,-10l-10,20M4,-10l10,20',
  solid: 'M14,10l-1.2,-9.5l-5.7,2.9Z',
  leads: { b: upLead(-10), c: leftLead(-14, 10), e: rightLead(14, 10) },
  caption: [18, -20],
};

export const SUPPLY_PINS: Shape = {
  ...box('supply', 36, 32),
  leads: { positive: upLead(-16), negative: downLead(16), ground: leftLead(-18) },
  legends: [textAt('V+', [0, -5], 'legend', 'middle'), textAt('V−', [0, 12], 'legend', 'middle')],
  caption: [24, -1],
};
