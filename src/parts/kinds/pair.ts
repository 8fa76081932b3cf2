import { FOOTPRINT } from '../footprints.js';
import { defineKind } from './kind.js';
import { aroundTypical, aroundZero } from './shared/spread.js';

/** Two matched NPN transistors. An unused one has all three terminals grounded. */
export const pair = defineKind({
  description: 'Matched NPN pair',
  prefix: 'Q',
  terminals: ['c1', 'b1', 'e1', 'c2', 'b2', 'e2'],
  figures: {
    saturationCurrent: 'positive',
    beta: 'positive',
    betaMin: 'positive',
    emitterCapacitance: 'nonnegative',
    collectorCapacitance: 'nonnegative',
    transitTime: 'nonnegative',
    offset: 'nonnegative',
    offsetMax: 'nonnegative',
  },
  template: 'pair',
  spreads: ({ offset, offsetMax, beta, betaMin }) => ({
    offset: aroundZero(offset, offsetMax),
    beta: aroundTypical(beta, betaMin),
  }),
  parts: [
    {
      name: 'ssm2212',
      partNumber: 'SSM2212RZ',
      manufacturer: 'Analog Devices',
      footprint: FOOTPRINT.soic8,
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
  ],
});
