import { NET } from '../../parts/terminals.js';
import { combine, constant, times, type Affine } from '../affine.js';
import { figureOf, type Element } from '../board.js';
import { MULTIPLIER_VOLTS } from '../voltage-scales.js';
import type { Demand, Extraction } from './context.js';
import { minus } from './signals.js';

/** How late an op-amp is at a gain of 1. Its output resistance and its load add to that. */
function unityLag({ board, nets }: Extraction, net: string): number {
  const { bandwidth, outputResistance } = board.parts.opamp.figures;
  return (1 + outputResistance * nets.load(net)) / (2 * Math.PI * bandwidth);
}

/** What an op-amp with resistive feedback from `net` puts there, while `drawn` amperes leave its inverting input. */
export function demand(context: Extraction, amp: Element, net: string, drawn = constant(0)): Demand {
  const { board, nets } = context;
  const [plus, node] = amp.nodes;
  const { from, total } = nets.norton(node);
  const feedback = (from.get(net) ?? 0) + total / board.parts.opamp.figures.gain;
  const others = [...from].filter(([source]) => source !== net);
  const own = (total * figureOf(board, amp, 'offset') + figureOf(board, amp, 'bias')) / feedback;
  return {
    volts: combine(
      [[context.volts(plus), total / feedback], [drawn, 1 / feedback], ...context.sources(others, -1 / feedback)],
      own,
    ),
    lag: (nets.farads(node, net) + total * unityLag(context, net)) / feedback,
  };
}

export function amplifier(context: Extraction, net: string, limits?: [number, number]): Affine {
  const amp = context.nets.element(`${net}/amp`);
  return context.output(net, demand(context, amp, net), context.board.parts.opamp, limits);
}

/** With its diode off, nothing drives a rectifier's output but the offsets at the summing nodes that it feeds. */
function idleVolts({ board, nets }: Extraction, net: string): number {
  let [current, total] = [0, 0];
  for (const [node, siemens] of nets.norton(net).from) {
    const amp = nets.on(node).find(({ kind, nodes }) => kind === 'opamp' && nodes[1] === node && nodes[2] !== node);
    if (amp) current += siemens * figureOf(board, amp, 'offset');
    if (amp || node === NET.ground) total += siemens;
  }
  return current / total;
}

export function rectifier(context: Extraction, net: string): Affine {
  const [, cathode] = context.nets.element(`${net}/pass`).nodes;
  const idle = idleVolts(context, net);
  return amplifier(context, net, cathode === net ? [idle, Infinity] : [-Infinity, idle]);
}

export function follower(context: Extraction, amp: Element): Affine {
  const [source, , net] = amp.nodes;
  const volts = times(context.volts(source), 1, figureOf(context.board, amp, 'offset'));
  return context.output(net, { volts, lag: unityLag(context, net) }, context.board.parts.opamp);
}

export function reference({ board, nets }: Extraction, { nodes: [net], figures }: Element): Affine {
  const { volts, outputResistance } = board.parts.reference.figures;
  return constant((volts + (figures?.offset ?? 0)) / (1 + outputResistance * nets.load(net)));
}

/** The state is the capacitor's voltage. On a rail it goes on charging, as the summing node leaves 0 V. */
export function integrator(context: Extraction, net: string): Affine {
  const { board, nets, signals } = context;
  const amp = nets.element(`${net}/amp`);
  const [, node] = amp.nodes;
  const [start] = nets.element(`${net}/reset`).nodes;
  const inReset = { ...amp, nodes: [amp.nodes[0], start] };
  const stored = signals.state();
  stored.start(signals.initial(demand(context, inReset, net).volts));
  const { gain } = board.parts.opamp.figures;
  const wanted = { volts: times(stored.value, gain / (gain + 1)), lag: unityLag(context, net) };
  const out = context.output(net, wanted, board.parts.opamp);
  context.loops.push(() => {
    const current = context.currentInto(node, minus(out, stored.value, figureOf(board, amp, 'offset')));
    const farads = nets.farads(node, net);
    stored.drive(times(current, -1 / farads, figureOf(board, amp, 'bias') / farads));
  });
  return out;
}

export function product(context: Extraction, net: string): Affine {
  const { multiplier } = context.board.parts;
  const { nodes, figures = {} } = context.nets.element(`${net}/chip`);
  const { xoffset = 0, yoffset = 0, zoffset = 0, scaleerror = 0 } = figures;
  const [x1, x2, y1, y2] = nodes.slice(0, 4).map((node) => context.volts(node));
  const exact = context.signals.product(minus(x1, x2, xoffset), minus(y1, y2, yoffset));
  const volts = times(exact, (1 + scaleerror) / MULTIPLIER_VOLTS, zoffset);
  return context.output(net, { volts, lag: 1 / (2 * Math.PI * multiplier.figures.bandwidth) }, multiplier);
}
