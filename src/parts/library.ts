// docs/parts-library.md says where each figure comes from.
import type { Part, PartOf, PartSet } from './part.js';

const SOIC_8 = 'Package_SO:SOIC-8_3.9x4.9mm_P1.27mm';

const QUAD_OPAMP = {
  kind: 'opamp',
  manufacturer: 'Texas Instruments',
  footprint: 'Package_SO:SOIC-14_3.9x8.7mm_P1.27mm',
  units: [
    { plus: 3, minus: 2, out: 1 },
    { plus: 5, minus: 6, out: 7 },
    { plus: 10, minus: 9, out: 8 },
    { plus: 12, minus: 13, out: 14 },
  ],
  supplies: { positive: 4, negative: 11 },
} as const;

const QUAD_SWITCH = {
  manufacturer: 'Vishay',
  footprint: 'Package_SO:SOIC-16_3.9x9.9mm_P1.27mm',
  units: [
    { a: 3, b: 2, control: 1 },
    { a: 14, b: 15, control: 16 },
    { a: 11, b: 10, control: 9 },
    { a: 6, b: 7, control: 8 },
  ],
  supplies: { positive: 13, negative: 4, ground: 5 },
  supplyCurrent: 15e-6,
  figures: { resistance: 50, resistanceMax: 85, offResistance: 1e12, threshold: 1.4 },
} as const;

const TL074: PartOf<'opamp'> = {
  ...QUAD_OPAMP,
  name: 'tl074',
  partNumber: 'TL074CDR',
  symbol: 'Amplifier_Operational:TL074',
  supplyCurrent: 5.6e-3,
  figures: {
    gain: 2e5,
    bandwidth: 3e6,
    slew: 13e6,
    headroom: 1.5,
    outputResistance: 125,
    currentLimit: 0.026,
    ratedLoad: 0.005,
    offset: 3e-3,
    offsetMax: 10e-3,
    bias: 65e-12,
    biasMax: 200e-12,
  },
};

export const DEFAULT_PARTS: PartSet = {
  opamp: {
    ...QUAD_OPAMP,
    name: 'opa4197',
    partNumber: 'OPA4197IDR',
    symbol: 'Amplifier_Operational:OPA4197xD',
    supplyCurrent: 4e-3,
    figures: {
      gain: 5e6,
      bandwidth: 10e6,
      slew: 20e6,
      headroom: 0.025,
      outputResistance: 55,
      currentLimit: 0.065,
      ratedLoad: 0.015,
      offset: 25e-6,
      offsetMax: 100e-6,
      bias: 5e-12,
      biasMax: 20e-12,
    },
  },
  multiplier: {
    kind: 'multiplier',
    name: 'ad633',
    partNumber: 'AD633JRZ',
    manufacturer: 'Analog Devices',
    footprint: SOIC_8,
    // The DIP has another pinout.
    units: [{ x1: 7, x2: 8, y1: 1, y2: 2, z: 4, out: 5 }],
    supplies: { positive: 6, negative: 3 },
    supplyCurrent: 4e-3,
    figures: {
      bandwidth: 1e6,
      slew: 20e6,
      headroom: 3.9,
      outputResistance: 20,
      currentLimit: 0.03,
      ratedLoad: 0.005,
      inputResistance: 10e6,
      offset: 5e-3,
      offsetMax: 30e-3,
      outputOffsetMax: 50e-3,
      scaleErrorMax: 0.02,
      bias: 0.8e-6,
      biasMax: 2e-6,
    },
  },
  diode: {
    kind: 'diode',
    name: 'd1n4148w',
    partNumber: '1N4148W-7-F',
    manufacturer: 'Diodes Incorporated',
    footprint: 'Diode_SMD:D_SOD-123',
    symbol: 'Diode:1N4148W',
    units: [{ anode: 2, cathode: 1 }],
    supplies: {},
    supplyCurrent: 0,
    figures: { saturationCurrent: 4e-9, emission: 1.9, capacitance: 1e-12, transitTime: 4e-9 },
  },
  pair: {
    kind: 'pair',
    name: 'ssm2212',
    partNumber: 'SSM2212RZ',
    manufacturer: 'Analog Devices',
    footprint: SOIC_8,
    units: [{ c1: 1, b1: 2, e1: 3, c2: 8, b2: 7, e2: 6 }],
    supplies: {},
    supplyCurrent: 0,
    figures: {
      saturationCurrent: 5e-13,
      beta: 600,
      betaMin: 300,
      emitterCapacitance: 80e-12,
      collectorCapacitance: 40e-12,
      transitTime: 0.8e-9,
      offset: 10e-6,
      offsetMax: 200e-6,
    },
  },
  runSwitch: {
    ...QUAD_SWITCH,
    kind: 'runSwitch',
    name: 'dg441',
    partNumber: 'DG441DY-E3',
    symbol: 'Analog_Switch:DG441xY',
  },
  resetSwitch: {
    ...QUAD_SWITCH,
    kind: 'resetSwitch',
    name: 'dg442',
    partNumber: 'DG442DY-E3',
    symbol: 'Analog_Switch:DG442xY',
  },
  reference: {
    kind: 'reference',
    name: 'ref102',
    partNumber: 'REF102CU',
    manufacturer: 'Texas Instruments',
    footprint: SOIC_8,
    symbol: 'Reference_Voltage:REF102CU',
    units: [{ out: 6 }],
    supplies: { positive: 2, ground: 4 },
    supplyCurrent: 1.4e-3,
    figures: { volts: 10, offsetMax: 2.5e-3, headroom: 1.4, outputResistance: 0.1, ratedLoad: 0.01 },
  },
};

export const LIBRARY: readonly Part[] = [...Object.values(DEFAULT_PARTS), TL074];

export const OPAMP_GRADES: ReadonlyMap<string, string> = new Map([
  ['precision', DEFAULT_PARTS.opamp.name],
  ['budget', TL074.name],
]);
