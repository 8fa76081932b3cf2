import { combine, constant, times, type Affine } from '../affine.js';
import { figureOf, type Element } from '../board.js';
import type { Demand, Extraction } from './context.js';

/** How late an op-amp is at a gain of 1. Its output resistance and its load add to that. */
export function unityLag({ board, nets }: Extraction, net: string): number {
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
  const amp = context.nets.element(net, 'amp');
  return context.output(net, demand(context, amp, net), context.board.parts.opamp, limits);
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
