import { NET } from '../../parts/terminals.js';
import { AREA } from './frame.js';
import { HEADING_HEIGHT, mayMoveUp, stripsOf, type PlacedTile, type Strip } from './strips.js';
import type { Section } from './tile.js';

export interface Page {
  readonly headings: { readonly title: string; readonly y: number }[];
  readonly tiles: PlacedTile[];
}

export interface Pages {
  readonly pages: readonly Page[];
  /** The number of the sheet on which each net is driven. */
  readonly sources: ReadonlyMap<string, number>;
}

const GAP = { x: 30, y: 22 };
/** How many later strips may fill the rest of a sheet, ahead of one that does not fit. */
const LOOK_AHEAD = 16;
const COLUMN = 10;
const COLUMNS = (AREA.width + GAP.x) / COLUMN;

/** How far down the page is filled, column by column. */
class Skyline {
  private readonly depth = new Array<number>(COLUMNS).fill(0);

  get lowest(): number {
    return Math.max(...this.depth);
  }

  level(y: number): void {
    this.depth.fill(y);
  }

  /** Takes the highest free place, and of those the leftmost. */
  take(width: number, height: number, isForced: boolean): [x: number, y: number] | undefined {
    const span = Math.min(Math.ceil((width + GAP.x) / COLUMN), COLUMNS);
    let [column, y] = [0, Infinity];
    for (let first = 0; first + span <= COLUMNS; first++) {
      if (this.depth[first] === this.depth[first - 1]) continue;
      const top = Math.max(...this.depth.slice(first, first + span));
      if (top < y) [column, y] = [first, top];
    }
    if (y + height > AREA.height && !isForced) return undefined;
    this.depth.fill(y + height + GAP.y, column, column + span);
    return [column * COLUMN, y];
  }
}

/** Fills sheets with the sections in their order. The section `apart` starts a sheet. */
export function paginate(sections: readonly Section[], apart?: Section): Pages {
  const pages: Page[] = [];
  const skyline = new Skyline();
  function head(title: string, { bounds }: Strip, isFresh: boolean): void {
    const fits = skyline.lowest + HEADING_HEIGHT + bounds.bottom - bounds.top <= AREA.height;
    if (isFresh || !fits || pages.length === 0) {
      pages.push({ headings: [], tiles: [] });
      skyline.level(0);
    }
    pages[pages.length - 1].headings.push({ title, y: AREA.y + skyline.lowest });
    skyline.level(skyline.lowest + HEADING_HEIGHT);
  }
  function put({ bounds, tiles }: Strip, isForced: boolean): boolean {
    const corner = skyline.take(bounds.right - bounds.left, bounds.bottom - bounds.top, isForced);
    if (!corner) return false;
    const [dx, dy] = [AREA.x + corner[0] - bounds.left, AREA.y + corner[1] - bounds.top];
    for (const placed of tiles)
      pages[pages.length - 1].tiles.push({ ...placed, at: [placed.at[0] + dx, placed.at[1] + dy] });
    return true;
  }
  for (const section of sections) {
    // Reversed, so that the next strip is taken from the end.
    const waiting = stripsOf(section.tiles).reverse();
    let isFirst = true;
    for (let strip = waiting.pop(); strip; strip = waiting.pop()) {
      if (!isFirst && put(strip, false)) continue;
      if (!isFirst)
        waiting.push(
          ...waiting
            .splice(-LOOK_AHEAD)
            .reverse()
            .filter((later) => !(mayMoveUp(later) && put(later, false)))
            .reverse(),
        );
      head(section.title, strip, !isFirst || section === apart);
      put(strip, true);
      isFirst = false;
    }
  }
  return { pages, sources: sourcesOf(pages) };
}

/** A net that no tile drives, such as an input or a supply, comes from where it last appears: its connector. */
function sourcesOf(pages: readonly Page[]): Map<string, number> {
  const [driven, read] = [new Map<string, number>(), new Map<string, number>()];
  pages.forEach(({ tiles }, k) => {
    for (const { net, side } of tiles.flatMap(({ tile }) => tile.ports)) {
      if (side === 'in') read.set(net, k + 1);
      else if (!driven.has(net)) driven.set(net, k + 1);
    }
  });
  // Every integrator has the reset line, in a place with no room for a number.
  read.delete(NET.reset);
  return new Map([...read, ...driven]);
}
