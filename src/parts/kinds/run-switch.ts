import { defineKind } from './kind.js';
import { DG44X, SWITCH } from './shared/switch.js';

/** Closed while `control` is low. */
export const runSwitch = defineKind({
  ...SWITCH,
  description: 'Analog switch, normally closed',
  modelValues: () => ({ closesHigh: false }),
  parts: [{ ...DG44X, name: 'dg441', partNumber: 'DG441DY-E3', symbol: 'Analog_Switch:DG441xY' }],
});
