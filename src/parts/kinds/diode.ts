import { FOOTPRINT } from '../footprints.js';
import { defineKind } from './kind.js';

export const diode = defineKind({
  description: 'Diode',
  prefix: 'D',
  terminals: ['anode', 'cathode'],
  figures: {
    saturationCurrent: 'positive',
    emission: 'positive',
    capacitance: 'nonnegative',
    transitTime: 'nonnegative',
  },
  template: 'diode',
  // It is inside a loop, or only a guard.
  spreads: () => ({}),
  parts: [
    {
      name: 'd1n4148w',
      partNumber: '1N4148W-7-F',
      manufacturer: 'Diodes Incorporated',
      footprint: FOOTPRINT.sod123,
      symbol: 'Diode:1N4148W',
      units: [{ anode: 2, cathode: 1 }],
      supplies: {},
      supplyCurrent: 0,
      figures: { saturationCurrent: 4e-9, emission: 1.9, capacitance: 1e-12, transitTime: 4e-9 },
    },
  ],
});
