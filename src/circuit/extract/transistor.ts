import { constant, term, times, type Affine } from '../affine.js';
import { figureOf } from '../board.js';
import { JUNCTION_AMPS } from '../circuits/transistor.js';
import { THERMAL_VOLTS } from '../voltage-scales.js';
import type { Extraction } from './context.js';
import { demand } from './linear.js';
import type { Transistor } from './nets.js';
import { minus } from './signals.js';

/** A logarithm's guard diode takes over about here. */
const LEAST_LOG_AMPS = 1e-9;
/** In kT/q above the setter's base. The output is on its rail long before. */
const HIGHEST_BASE = 20;
/** Stands for the logarithm of a power cell's input, which no block computes. */
const LOGARITHM = -1;

/** The transistor that an op-amp reads to give a cell's output. */
function readTransistor({ nets }: Extraction, net: string): Transistor {
  return nets.transistorsOn(`${net}__c`)[0];
}

/** A collector's current a moment ago, which tells what its base draws. */
function lateCurrent(context: Extraction, net: string): Affine {
  return times(context.trail(net).value, context.nets.norton(`${net}__c`).total);
}

/** In kT/q: the base of a transistor with this collector current, driven by a divider. */
function baseLevel(context: Extraction, { base, beta, offset }: Transistor, amps: Affine): Affine {
  return times(context.divided(base, times(amps, 1 / beta)), 1 / THERMAL_VOLTS, offset / THERMAL_VOLTS);
}

function readCollector(context: Extraction, net: string, amps: Affine, earlierLag = 0): Affine {
  const { volts, lag } = demand(context, context.nets.element(`${net}/amp`), net, amps);
  return context.output(net, { volts, lag: lag + earlierLag }, context.board.parts.opamp);
}

/** An op-amp with a junction as its feedback: the collector's current, and how far offsets raise the emitter. */
function junction(context: Extraction, id: string): { emitter: string; amps: Affine; offset: number } {
  const { board, nets } = context;
  const amp = nets.element(id);
  const [, node, emitter] = amp.nodes;
  const [{ offset: mismatch, transfer }] = nets.transistorsOn(node);
  const held = figureOf(board, amp, 'offset');
  const amps = times(context.currentInto(node, constant(held)), transfer, -figureOf(board, amp, 'bias'));
  return { emitter, amps, offset: held + mismatch };
}

/** The antilog's current when its base is at 0 V. */
function antilogAmps(context: Extraction, net: string): number {
  const { amps, offset } = junction(context, `${net}/set`);
  return amps.offset * Math.exp(-offset / THERMAL_VOLTS);
}

export function exponential(context: Extraction, net: string): Affine {
  const { signals } = context;
  const base = baseLevel(context, readTransistor(context, net), lateCurrent(context, net));
  const growth = signals.curve({ shape: 'exp' }, signals.limited(base, -Infinity, HIGHEST_BASE));
  return readCollector(context, net, times(growth, antilogAmps(context, net)));
}

/** The difference amplifier's resistors set the exponent, so that varies from board to board too. */
export function power(context: Extraction, net: string, logarithmLag: number): Affine {
  const { board, nets, signals } = context;
  const [signal, unit] = [junction(context, `${net}/log`), junction(context, `${net}/unit`)];
  const saturation = Math.log(board.parts.pair.figures.saturationCurrent);
  const emitterVolts = (logarithm: Affine, offset: number): Affine =>
    times(logarithm, -THERMAL_VOLTS, offset + THERMAL_VOLTS * saturation);
  context.define(signal.emitter, emitterVolts(term(LOGARITHM), signal.offset));
  context.define(unit.emitter, emitterVolts(constant(Math.log(unit.amps.offset)), unit.offset));
  const difference = nets.element(`${net}/difference`);
  const [plus, , base] = difference.nodes;
  context.define(plus, context.divided(plus, constant(figureOf(board, difference, 'bias'))));
  const { volts, lag } = demand(context, difference, base);

  const exponent = (volts.terms.get(LOGARITHM) ?? 0) / THERMAL_VOLTS;
  const raised = signals.curve({ shape: 'power', exponent }, signals.limited(signal.amps, LEAST_LOG_AMPS, Infinity));
  const amps = times(raised, antilogAmps(context, net) * Math.exp(volts.offset / THERMAL_VOLTS));
  return readCollector(context, net, amps, lag + logarithmLag);
}

export function logistic(context: Extraction, net: string): Affine {
  const { board, nets, signals } = context;
  const { emitter, transfer } = readTransistor(context, net);
  const [driven] = nets.transistorsOn(emitter);
  const base = signals.gathered(baseLevel(context, driven, times(lateCurrent(context, net), -1, JUNCTION_AMPS)));
  // The emitters rise as the driven side takes over, and the tail's current with them.
  const drop = THERMAL_VOLTS * Math.log(JUNCTION_AMPS / board.parts.pair.figures.saturationCurrent);
  const tail = context.currentInto(emitter, times(signals.logSumExp([base, constant(0)]), THERMAL_VOLTS, -drop));
  const share = signals.curve({ shape: 'logistic' }, times(base, -1));
  return readCollector(context, net, times(signals.product(share, tail), -transfer));
}

/** Builds a softmax's entries too, since they all depend on each other. */
export function level(context: Extraction, net: string): Affine {
  const { board, nets, signals } = context;
  const sink = nets.element(`${net}/sink`);
  const [half, sunk] = sink.nodes;
  const [emitters, sense] = [`${net}__e`, `${net}__sense`];
  const [common] = nets.transistorsOn(sunk);
  const sunkVolts = times(context.divided(half, constant(0)), 1, figureOf(board, sink, 'offset'));
  const tail = -common.transfer * context.currentInto(sunk, sunkVolts).offset;

  const entries = nets
    .transistorsOn(emitters)
    .filter(({ emitter, collector }) => emitter === emitters && collector !== sense)
    .map((transistor) => {
      const own = transistor.collector.slice(0, -'__c'.length);
      const base = baseLevel(context, transistor, lateCurrent(context, own));
      return { own, transistor, level: signals.gathered(times(base, 1, -Math.log(transistor.transfer))) };
    });
  const normaliser = signals.logSumExp(entries.map((entry) => entry.level));

  // The sensing junction's current barely moves, so its own share of the tail is taken to first order.
  const sensed = context.currentInto(sense, constant(0)).offset;
  const idle = THERMAL_VOLTS * Math.log((common.transfer * sensed) / (tail - sensed));
  const slope = 1 / (1 + (THERMAL_VOLTS * nets.norton(sense).total * tail) / (sensed * (tail - sensed)));
  const senseVolts = context.define(sense, times(normaliser, slope * THERMAL_VOLTS, slope * idle));
  const shared = times(context.currentInto(sense, senseVolts), -1, tail);
  for (const { own, transistor, level: base } of entries) {
    const share = signals.curve({ shape: 'exp' }, minus(base, normaliser));
    context.define(own, readCollector(context, own, times(signals.product(share, shared), transistor.transfer)));
  }
  return context.output(net, demand(context, nets.element(`${net}/amp`), net), board.parts.opamp);
}

export function softmax(context: Extraction, net: string): Affine {
  context.volts(readTransistor(context, net).emitter.slice(0, -'__e'.length));
  return context.volts(net);
}
