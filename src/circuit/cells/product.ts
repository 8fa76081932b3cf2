import type { PartSet } from '../../parts/index.js';
import { NET } from '../../parts/terminals.js';
import { minus, onlyTerm, times } from '../affine.js';
import type { CellDefinition } from './definition.js';

/** The chip divides the product of its inputs by this. */
const MULTIPLIER_VOLTS = 10;

function multiplierSeconds({ multiplier }: PartSet): number {
  return 1 / (2 * Math.PI * multiplier.figures.bandwidth);
}

/** a * b */
export const product: CellDefinition = {
  ideal: () => ({ kind: 'multiplier', gain: 1 }),
  reads: 'voltages',
  outputPolarity: 'either',
  driver: 'multiplier',
  fixedScale: ({ inputs }, scaleOf) => inputs.reduce((all, one) => all * scaleOf(onlyTerm(one)[0]), MULTIPLIER_VOLTS),
  delay: (_, parts) => multiplierSeconds(parts),

  /** The multiplier's inputs are differential, so swapping one pair gives the other polarity for nothing. */
  build(builder, own) {
    const [a, b] = [own.source(0), own.source(1)];
    const first = [a.net, NET.ground];
    if (a.polarity * b.polarity !== own.polarity) first.reverse();
    builder.add('multiplier', 'chip', [...first, b.net, NET.ground, NET.ground, own.net]);
  },

  extract(context, { net }) {
    const { parts } = context.board;
    const { nodes, figures = {} } = context.nets.element(net, 'chip');
    const { xoffset = 0, yoffset = 0, zoffset = 0, scaleerror = 0 } = figures;
    const [x1, x2, y1, y2] = nodes.slice(0, 4).map((node) => context.volts(node));
    const exact = context.signals.product(minus(x1, x2, xoffset), minus(y1, y2, yoffset));
    const volts = times(exact, (1 + scaleerror) / MULTIPLIER_VOLTS, zoffset);
    return context.output(net, { volts, lag: multiplierSeconds(parts) }, parts.multiplier);
  },
};
