import { sum } from 'd3';
import type { Glyph, Point } from '../geometry.js';
import { ADDER, gain, matrix, MULTIPLIER, nonlinear } from '../symbols/blocks.js';
import type { Diagram, Placed } from './diagram.js';
import type { RowNotation, OverviewDesign } from './notation.js';
import type { LossBranch } from './summary.js';

/** One symbol of a chain, and what else meets it. */
export interface Link {
  readonly glyph: Glyph;
  readonly caption?: string;
  /** What an adder subtracts, unless it `isAdded`, or a signal that a multiplier or a matrix takes by name. */
  readonly fed?: string;
  readonly isAdded?: boolean;
  /** The width to mark on the bus that leaves it. */
  readonly bus?: number;
  /** Whether v enters here. */
  readonly takesV?: boolean;
  /** Whether it reads only what it is fed. */
  readonly isSource?: boolean;
}

/** A chain that ends on the adders in front of u. It starts from x, unless its first link takes v or is a source. */
export type Branch = readonly Link[];

const gapAfter = ({ bus }: Link): number => (bus === undefined ? 28 : 26 + 8 * Math.max(3, `${bus}`.length));

export function branchWidth(branch: Branch): number {
  return sum(branch, (link) => link.glyph.width + gapAfter(link));
}

export function subtracting(target?: string): Link[] {
  return target ? [{ glyph: ADDER, fed: target }] : [];
}

const liveIf = (isLive?: boolean): Pick<Link, 'fed'> => (isLive ? { fed: 'θ' } : {});

function lossBranch({ name, curve, width, sharpened, live }: LossBranch, index: string, isPriced = false): Branch {
  return [
    { glyph: matrix(`C${index} x − e${index}`), bus: width, caption: curve ? undefined : name, ...liveIf(live.matrix) },
    ...(sharpened ? [{ glyph: MULTIPLIER, fed: '1/μ' }] : []),
    ...(curve ? [{ glyph: nonlinear(curve), caption: `${name.replace(/^l(\d)$/, 'ℓ_$1')} slope` }] : []),
    ...(isPriced ? [{ glyph: MULTIPLIER, fed: 'p' }] : []),
    { glyph: matrix(`C${index}^T W${index}`), ...liveIf(live.matrix || live.weight) },
  ];
}

function priceBranch({ penalty, backward, isLive }: RowNotation): Branch {
  if (!penalty) return [{ glyph: backward, takesV: true }];
  return [
    ...(penalty.rows ? [{ glyph: penalty.rows, ...liveIf(isLive) }] : []),
    ...subtracting(penalty.target),
    { glyph: gain('β') },
    { glyph: ADDER, takesV: true },
    { glyph: backward, ...liveIf(isLive) },
  ];
}

/** From top to bottom: the gradient's terms, then the prices of the one-sided rows and of the equalities. */
export function branchesOf({ hasQuadratic, losses, rowLosses, oneSided, rows }: OverviewDesign): Branch[] {
  const count = losses.length + rowLosses.length;
  const index = (k: number): string => (count > 1 ? `${k + 1}`.replace(/\d/g, '_$&') : '');
  const linear: Link = { glyph: matrix('H^T'), fed: oneSided?.isLinearLive ? 'p, θ' : 'p', isSource: true };
  return [
    ...(hasQuadratic ? [[{ glyph: matrix('P'), caption: 'quadratic' }]] : []),
    ...losses.map((loss, k) => lossBranch(loss, index(k))),
    ...rowLosses.map((loss, k) => lossBranch(loss, index(losses.length + k), true)),
    ...(oneSided?.hasLinear ? [[linear]] : []),
    ...(rows ? [priceBranch(rows)] : []),
  ];
}

/** The pin at which a chain's signal enters a symbol. */
export function entry(diagram: Diagram, placed: Placed): Point {
  return placed.glyph === ADDER ? diagram.signed(placed, 'left') : placed.left;
}

/** Draws a chain so that it ends, with its last gap, at `end`. */
export function drawChain(diagram: Diagram, links: Branch, [end, y]: Point): Placed[] {
  let x = end - branchWidth(links);
  const placed = links.map((link) => {
    const { glyph, caption, fed, isAdded, bus } = link;
    const symbol = diagram.place(glyph, x + glyph.width / 2, y);
    if (caption) diagram.caption(symbol, caption);
    if (fed) diagram.feed(fed, glyph === ADDER ? diagram.signed(symbol, 'top', isAdded ? '+' : '−') : symbol.top);
    if (bus !== undefined) diagram.bus(symbol.right[0] + gapAfter(link) / 2 - 2, y, bus);
    x += glyph.width + gapAfter(link);
    return symbol;
  });
  placed.slice(1).forEach((symbol, k) => diagram.wire(placed[k].right, entry(diagram, symbol)));
  return placed;
}
