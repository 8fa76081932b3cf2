import { group, pairs } from 'd3';
import { groupOf, type Items, type Junction, type NetLabel, type Point, type Wire } from '../geometry.js';
import { heading } from './frame.js';
import type { Pages } from './pages.js';
import type { Port, Tile } from './tile.js';

/** The points at which three or more wires and leads meet. */
function junctionsOf({ wires, symbols }: Tile): Point[] {
  const leads = group(
    symbols.flatMap(({ pins }) => pins),
    ({ lead }) => lead[0].join(),
  );
  return [...group(wires, ({ net }) => net).values()].flatMap((own) => {
    const segments = own.flatMap(({ points }) => pairs(points));
    const corners = new Map(segments.flat().map((point) => [point.join(), point]));
    return [...corners.values()].filter(([x, y]) => {
      let arms = leads.get(`${x},${y}`)?.length ?? 0;
      for (const [a, b] of segments) {
        if ((a[0] - x) * (b[0] - x) > 0 || (a[1] - y) * (b[1] - y) > 0) continue;
        arms += [a, b].filter((end) => end[0] !== x || end[1] !== y).length;
      }
      return arms > 2;
    });
  });
}

/** What one page shows: its headings, and its tiles with the wires and labels between them. */
export function pageItems({ pages, sources }: Pages, number: number): Items {
  const { headings, tiles } = pages[number - 1];
  const groups = tiles.map(({ tile, at, join }, k) => {
    const next = tiles.at(k + 1);
    const onward: Wire | undefined = next?.join && {
      type: 'wire',
      net: next.join.from.net,
      points: [next.join.from.at, [next.at[0] + next.join.to.at[0] - at[0], next.join.from.at[1]]],
    };
    function labelOf(port: Port): NetLabel {
      const label = { type: 'netLabel', net: port.net, at: port.at } as const;
      if (port === next?.join?.from) return label;
      const source = port.side === 'in' ? sources.get(port.net) : undefined;
      return { ...label, side: port.side, fromSheet: source === number ? undefined : source };
    }
    const junctions = junctionsOf(tile).map((point): Junction => ({ type: 'junction', at: point }));
    const labels = tile.ports.filter((port) => port !== join?.to).map(labelOf);
    return groupOf('tile', [tile.wires, onward, tile.symbols, junctions, labels, tile.texts], at);
  });
  return [headings.map(({ title, y }) => heading(title, y)), groups];
}
