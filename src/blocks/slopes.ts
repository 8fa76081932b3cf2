import { Sum, type GraphBuilder, type Signal, type Site } from './builder.js';

/** One row of a loss, whose slope is wanted. */
export interface LossRow {
  readonly graph: GraphBuilder;
  readonly site: Site;
  readonly residual: Signal;
  /** Builds the residual divided by the row's smoothing width. */
  readonly sharpened: () => Signal;
}

/** How each loss's slope is built. */
export const SLOPES: Record<string, (row: LossRow) => Signal> = {
  squares: ({ residual }) => residual,
  logistic: ({ graph, site, residual }) =>
    graph.add(site, 'slope', { kind: 'function', curve: { shape: 'logistic' }, inputGain: -1, gain: -1 }, [residual]),
  exp: ({ graph, site, residual }) =>
    graph.add(site, 'slope', { kind: 'function', curve: { shape: 'exp' }, inputGain: 1, gain: 1 }, [residual]),
  huber: ({ graph, site, residual }) => graph.limiter(site, 'slope', residual, -1, 1),
  l1: ({ graph, site, sharpened }) => graph.limiter(site, 'slope', sharpened(), -1, 1, 2),
  hinge({ graph, site, sharpened }) {
    const centred = graph.limiter(site, 'slope', sharpened(), -0.5, 0.5, 0.5);
    return graph.adder(site, 'hinge', new Sum(0.5).plus(centred));
  },
};
