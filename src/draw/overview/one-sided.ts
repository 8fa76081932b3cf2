// The prices of the one-sided rows, and the integrators that follow them.
import { STAGE } from '../../blocks/builder.js';
import type { Point } from '../geometry.js';
import { ADDER, bank, BANK_CELL_HEIGHT, gain, matrix } from '../symbols/blocks.js';
import { countText } from '../text.js';
import { branchWidth, drawChain, type Branch } from './branches.js';
import { drawLambda } from './dual.js';
import { equation, type OneSidedNotation } from './notation.js';
import { drawDriven, FEEDBACK_DROP, FIRST_LANE, frameBoxes, titledFrame, type Canvas } from './stages.js';

const FRAME_GAP = 30;

/** Returns where the frame ends, and the pin that gives p. */
function drawPrices(canvas: Canvas, rows: OneSidedNotation, top: number): { bottom: number; p: Point } {
  const { diagram, design, columns } = canvas;
  const cells = [
    ...(rows.plain > 0 ? [{ curve: 'floor', caption: `${countText(rows.plain)} × max(0, ·)` } as const] : []),
    ...(rows.cones > 0 ? [{ curve: 'cone', caption: `${countText(rows.cones)} × cone` } as const] : []),
    ...(rows.kinks > 0 ? [{ curve: 'clip', caption: `${countText(rows.kinks)} × kink` } as const] : []),
  ];
  const y = top + FIRST_LANE + BANK_CELL_HEIGHT * (cells.length - 1);
  const bottom = y + FEEDBACK_DROP;
  const isCurved = design.rowLosses.length > 0;
  const level = isCurved ? 'g (x) + ∇g (x)^T(w − x)' : 'g (w)';
  const box = { x: columns.left, y: top, width: columns.right - columns.left, height: bottom - top };
  titledFrame(canvas, STAGE.u, box, 'Prices of the one-sided rows', [`p = Π(v + β (${level}))`], rows.blocks.price);

  const fed = [isCurved && 'x', rows.isLive && 'θ'].filter(Boolean).join(', ');
  const links: Branch = [
    { glyph: matrix(level), fed, bus: rows.width },
    { glyph: gain('β') },
    { glyph: ADDER, fed: 'v', isAdded: true },
  ];
  const end = columns.left + 70 + branchWidth(links);
  const [first, , adder] = drawChain(diagram, links, [end, y]);
  diagram.wire([columns.left + 30, y], first.left);
  diagram.label('w', [columns.left + 18, y + 5], { size: 19 });
  const glyph = bank(cells);
  const projection = diagram.place(glyph, end + glyph.width / 2, y - (glyph.height - BANK_CELL_HEIGHT) / 2);
  diagram.label('Π', [projection.top[0], projection.top[1] - 8]);
  diagram.wire(adder.right, [projection.left[0], y]);
  diagram.label('p', [projection.right[0] + 22, y - 12], { size: 19 });
  return { bottom, p: [projection.right[0], y] };
}

/** Below `above`. Returns where the frames end. */
export function drawOneSided(canvas: Canvas, rows: OneSidedNotation, above: number): number {
  const { diagram, design, columns } = canvas;
  const prices = drawPrices(canvas, rows, above + FRAME_GAP);
  const top = prices.bottom + FRAME_GAP;
  const y = top + FIRST_LANE;
  const bottom = y + FEEDBACK_DROP + 20;
  const [left, right] = frameBoxes(columns, top, bottom);
  const equations = [equation(design, 'v', '(p − v)/β')];
  titledFrame(canvas, STAGE.v, left, 'Dual integrator of the one-sided rows', equations, rows.blocks.v);

  const adder = diagram.place(ADDER, columns.sum - 80, y);
  const turn = prices.p[0] + 44;
  diagram.wire(
    prices.p,
    [turn, prices.p[1]],
    [turn, top - FRAME_GAP / 2],
    [columns.inner, y],
    diagram.signed(adder, 'left'),
  );
  diagram.label('p', [columns.left + 16, y - 12], { size: 19 });
  const divider = diagram.place(gain('1/β'), columns.sum - 4, y);
  const v = drawDriven(canvas, 'v', y, rows.width);
  diagram.wire(adder.right, divider.left);
  diagram.wire(divider.right, v.input);
  drawLambda(canvas, right, v.output, { lambda: rows.filters, y: 0 }, rows.blocks.lambda);
  diagram.wire(
    diagram.junction(columns.gap, y),
    [columns.gap, y + FEEDBACK_DROP],
    diagram.signed(adder, 'bottom', '−'),
  );
  return bottom;
}
