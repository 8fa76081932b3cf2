// The projection that turns each one-sided row's bid into its price.
import type { Kinks, StandardForm } from '../reduce/standard-form.js';
import { Sum, type GraphBuilder, type Signal, type Site } from './builder.js';
import type { LiveData } from './live-data.js';

interface Builders {
  readonly graph: GraphBuilder;
  readonly data: LiveData;
}

/** The projection of (t, r) onto |r| <= t, which divides by no less than `floor`. There is a site for each entry. */
function projectCone(graph: GraphBuilder, sites: readonly Site[], bids: readonly Signal[], floor: number): Signal[] {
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

function limitedPrice({ graph, data }: Builders, site: Site, bid: Signal, kinks: Kinks, k: number): Signal {
  const least = data.addEntry(new Sum(), kinks.lower, kinks.liveLower, k, 1);
  const most = data.addEntry(new Sum(), kinks.upper, kinks.liveUpper, k, 1);
  if (least.inputs.length + most.inputs.length === 0)
    return graph.limiter(site, 'price', bid, least.offset, most.offset);
  const positivePart = (sum: Sum): Signal => graph.limiter(site, 'part', graph.adder(site, 'bid', sum), 0, Infinity);
  const room = positivePart(new Sum().plusSum(most).plus(bid, -1));
  const aboveLeast = positivePart(new Sum().plusSum(most).plus(room, -1).plusSum(least, -1));
  return graph.adder(site, 'price', least.plus(aboveLeast));
}

/** There is a site and a bid for each one-sided row. */
export function projectedBids(
  builders: Builders,
  { equalityRows, cones, kinks }: StandardForm,
  coneFloor: Float64Array,
  sites: readonly Site[],
  bids: readonly Signal[],
): Signal[] {
  const { graph } = builders;
  const prices: Signal[] = [];
  cones.forEach(({ at, size }, index) => {
    const [from, to] = [at - equalityRows, at - equalityRows + size];
    const projected = projectCone(graph, sites.slice(from, to), bids.slice(from, to), coneFloor[index]);
    projected.forEach((price, k) => (prices[from + k] = price));
  });
  kinks?.lower.forEach((_, index) => {
    const k = kinks.at - equalityRows + index;
    prices[k] = limitedPrice(builders, sites[k], bids[k], kinks, index);
  });
  return sites.map((site, k) => prices[k] ?? graph.limiter(site, 'price', bids[k], 0, Infinity));
}
