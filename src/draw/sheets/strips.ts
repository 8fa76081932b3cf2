import { group } from 'd3';
import type { Point } from '../geometry.js';
import { FLAG, flagWidth } from '../style.js';
import { AREA } from './frame.js';
import type { Port, Tile } from './tile.js';

/** A tile and where its origin lies. A wire runs from the tile before it, if the two are joined. */
export interface PlacedTile {
  readonly tile: Tile;
  readonly at: Point;
  readonly join?: Join;
}

export interface Join {
  readonly from: Port;
  readonly to: Port;
}

/** Tiles in a row, each feeding the next along a straight wire. */
export interface Strip {
  readonly tiles: PlacedTile[];
  bounds: Tile['bounds'];
  readonly isContinuation?: boolean;
}

export const HEADING_HEIGHT = 30;
/** Joins that would step a strip further than this beyond its tallest tile waste the page. */
const MOST_STEP = 130;

/** Gives each tile at most one successor, without closing a loop. Private nets are joined first. */
function chooseJoins(tiles: readonly Tile[]): Map<Tile, Join & { next: Tile }> {
  const ports = tiles.flatMap((tile) => tile.ports.filter(({ isClear }) => isClear).map((port) => ({ tile, port })));
  const readers = group(
    ports.filter(({ port }) => port.side === 'in'),
    ({ port }) => port.net,
  );
  const rank = ({ tile, port }: (typeof ports)[number]): number =>
    (tile.holdsState ? ports.length : 0) + (readers.get(port.net)?.length ?? 0);
  const joins = new Map<Tile, Join & { next: Tile }>();
  const fed = new Set<Tile>();
  const otherEnd = new Map<Tile, Tile>();
  for (const { tile, port } of ports.filter(({ port }) => port.side === 'out').sort((a, b) => rank(a) - rank(b))) {
    const first = otherEnd.get(tile) ?? tile;
    const reader = readers.get(port.net)?.find((other) => other.tile !== first && !fed.has(other.tile));
    if (!reader || joins.has(tile)) continue;
    const last = otherEnd.get(reader.tile) ?? reader.tile;
    otherEnd.set(first, last).set(last, first);
    joins.set(tile, { from: port, to: reader.port, next: reader.tile });
    fed.add(reader.tile);
  }
  return joins;
}

/** The left edge of a tile once one of its labels has given way to a wire. */
function leftWithout(tile: Tile, joined: Port): number {
  const isOnlyInlet = tile.ports.every((port) => port === joined || port.side === 'out');
  const label = flagWidth(joined.net) + FLAG.sheetNumber;
  const reach = Math.min(...tile.symbols.map(({ centre, glyph }) => centre[0] - glyph.width / 2 - 30));
  return isOnlyInlet ? Math.max(tile.bounds.left, Math.min(tile.bounds.left + label, reach)) : tile.bounds.left;
}

/** Adds a tile on a strip's right, if the page has room. */
function extend(strip: Strip, tile: Tile, join: Join): boolean {
  const { bounds: old, tiles } = strip;
  const x = old.right + 8 - leftWithout(tile, join.to);
  const y = tiles[tiles.length - 1].at[1] + join.from.at[1] - join.to.at[1];
  const [top, bottom] = [Math.min(old.top, y + tile.bounds.top), Math.max(old.bottom, y + tile.bounds.bottom)];
  const right = x + tile.bounds.right;
  const tallest = Math.max(old.bottom - old.top, tile.bounds.bottom - tile.bounds.top);
  const room = Math.min(AREA.height - HEADING_HEIGHT, tallest + MOST_STEP);
  if (right - old.left > AREA.width || bottom - top > room) return false;
  tiles.push({ tile, at: [x, y], join });
  strip.bounds = { left: old.left, right, top, bottom };
  return true;
}

function alone(tile: Tile): Strip {
  return { tiles: [{ tile, at: [0, 0] }], bounds: tile.bounds };
}

/** The pieces of a wide sum stay in their order, so that they stay together. */
export function mayMoveUp({ tiles, isContinuation }: Strip): boolean {
  return !isContinuation && tiles.every(({ tile }) => tile.continuations.length === 0);
}

export function stripsOf(tiles: readonly Tile[]): Strip[] {
  const joins = chooseJoins(tiles);
  const fed = new Set([...joins.values()].map(({ next }) => next));
  const strips: Strip[] = [];
  const start = (tile: Tile): number => strips.push(alone(tile));
  for (const first of tiles.filter((tile) => !fed.has(tile))) {
    const from = start(first) - 1;
    for (let join = joins.get(first); join; join = joins.get(join.next)) {
      if (!extend(strips[strips.length - 1], join.next, join)) start(join.next);
    }
    for (const strip of strips.splice(from)) {
      strips.push(strip);
      for (const tile of strip.tiles.flatMap(({ tile }) => tile.continuations))
        strips.push({ ...alone(tile), isContinuation: true });
    }
  }
  return strips;
}
