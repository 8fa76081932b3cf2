import { Sum, type GraphBuilder, type Signal, type Site } from './builder.js';

/** The projection of (t, r) onto |r| <= t, which divides by no less than `floor`. There is a site for each entry. */
export function projectCone(
  graph: GraphBuilder,
  sites: readonly Site[],
  bids: readonly Signal[],
  floor: number,
): Signal[] {
  const [[site], [t, ...r]] = [sites, bids];
  const squares = new Sum();
  r.forEach((entry, k) => squares.plus(graph.product(sites[k + 1], 'cone_square', entry, entry)));
  const sum = graph.adder(site, 'cone_sum', squares);
  const inverse = graph.power(site, 'cone_inverse', graph.limiter(site, 'cone_floor', sum, floor ** 2, Infinity), -0.5);
  const radius = graph.product(site, 'cone_radius', sum, inverse);
  const ratio = graph.product(site, 'cone_ratio', t, inverse);
  // An idle cone's share is exactly 0, so no error of a real multiplier or root gets through to its prices.
  const kept = graph.limiter(site, 'cone_kept', graph.adder(site, 'cone_ratio', new Sum(0.5).plus(ratio, 0.5)), 0, 1);
  const outside = graph.adder(site, 'cone_sum', new Sum().plus(radius, 0.5).plus(t, -0.5));
  const raised = new Sum().plus(t).plus(graph.limiter(site, 'cone_excess', outside, 0, Infinity));
  return [
    graph.limiter(site, 'price', graph.adder(site, 'cone_sum', raised), 0, Infinity),
    ...r.map((entry, k) => graph.product(sites[k + 1], 'price', kept, entry)),
  ];
}
