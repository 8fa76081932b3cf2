import { STAGE } from '../../blocks/builder.js';
import type { Box, Point } from '../geometry.js';
import { ADDER, exchange, gain } from '../symbols/blocks.js';
import type { Placed } from './diagram.js';
import { equation, type RowNotation, type OverviewDesign } from './notation.js';
import {
  drawDriven,
  drawFilter,
  FEEDBACK_DROP,
  FIRST_LANE,
  frameBoxes,
  LINE_HEIGHT,
  titledFrame,
  type Canvas,
} from './stages.js';
import type { Primal } from './primal.js';

/** How far below v's lane run the offers, v's way back, and z's lane, when agents share a resource. */
const DROP = { offer: 72, v: 118, z: 188 };

export function dualEquations(design: OverviewDesign, { imbalance }: RowNotation): string[] {
  if (design.widths.y === 0) return [equation(design, 'v', `(${imbalance})`)];
  return [
    equation(design, 'v', `(${imbalance} + L (z − ${design.weighsOffer ? 'β ' : ''}λ))`),
    equation(design, 'z', 'L v', '−'),
  ];
}

/** The pair z and y, and the offer z - lambda that agents exchange to balance their shares. */
function drawSharing(canvas: Canvas, imbalance: Placed, lambdaAdder?: Placed): void {
  const { diagram, design, columns } = canvas;
  const lane = imbalance.centre[1];
  const [offerY, zY] = [lane + DROP.offer, lane + DROP.z];

  const z = drawDriven(canvas, 'z', zY, design.widths.y);
  const spread = diagram.place(exchange('L'), columns.sum - 14, zY);
  diagram.wire(diagram.junction(columns.left + 24, lane + DROP.v), [columns.left + 24, zY], spread.left);
  diagram.wire(spread.right, z.input);
  if (design.filters.y > 0) drawFilter(canvas, 'y', z.output, design.filters.y);
  else diagram.wire(z.output, [columns.right + 66, zY]);

  const offer = diagram.place(ADDER, columns.tap, offerY);
  diagram.wire(diagram.junction(columns.tap, zY), diagram.signed(offer, 'bottom'));
  const laplacian = diagram.place(exchange('L'), (columns.sum + columns.tap) / 2, offerY);
  diagram.wire(offer.left, laplacian.right);
  diagram.wire(laplacian.left, diagram.signed(imbalance, 'bottom'));
  if (!lambdaAdder) return;
  const lambda = diagram.junction(lambdaAdder.centre[0], lane + FEEDBACK_DROP);
  const weight = design.weighsOffer ? diagram.place(gain('β', -1), columns.tap + 66, offerY) : undefined;
  diagram.wire(lambda, [lambda[0], offerY], weight?.right ?? diagram.signed(offer, 'right', '−'));
  if (weight) diagram.wire(weight.left, diagram.signed(offer, 'right', '−'));
  diagram.label('λ', [lambda[0] + 12, offerY + 2], { size: 19 });
}

/** The frame of stage 3, and in it the filter that follows v. Returns that filter's adder, if it is built. */
export function drawLambda(
  canvas: Canvas,
  box: Box,
  v: Point,
  filters: OverviewDesign['filters'],
  blocks?: number,
): Placed | undefined {
  const { diagram, design, columns } = canvas;
  const title = filters.lambda > 0 ? `Dual filter${filters.y > 0 ? 's' : ''}` : 'Dual filter, not built';
  const equations = [
    filters.lambda > 0 ? equation(design, 'λ', '(v − λ)') : 'λ is read at v',
    ...(filters.y > 0 ? [equation(design, 'y', '(z − y)')] : []),
  ];
  titledFrame(canvas, STAGE.lambda, box, title, equations, blocks);
  if (filters.lambda > 0) return drawFilter(canvas, 'λ', v, filters.lambda);
  diagram.wire(v, [columns.right + 66, v[1]]);
  return undefined;
}

/** Stages 4 and 3, below the primal ones. Returns where they end. */
export function drawDual(canvas: Canvas, rows: RowNotation, primal: Primal): number {
  const { diagram, design, columns } = canvas;
  const { x: variables, lambda: width, y: shares } = design.widths;
  const top = primal.bottom + 44;
  const y = top + FIRST_LANE + (shares > 0 ? LINE_HEIGHT : 0);
  const bottom = y + (shares > 0 ? DROP.z : 0) + FEEDBACK_DROP + 20;
  const [left, right] = frameBoxes(columns, top, bottom);
  const plural = shares > 0 ? 's' : '';
  titledFrame(canvas, STAGE.v, left, `Dual integrator${plural}`, dualEquations(design, rows));

  const forward = diagram.place(rows.forward, columns.sum - 50 - rows.forward.width / 2, y);
  diagram.wire(diagram.junction(...primal.w), [columns.gap, top - 14], [columns.inner, y], forward.left);
  if (rows.isLive) diagram.feed('θ', forward.top);
  diagram.bus(columns.sum, top - 14, variables, 'top');
  diagram.label('w', [columns.left + 16, y - 10], { size: 19 });

  const v = drawDriven(canvas, 'v', y, width);
  const adder = rows.target || shares > 0 ? diagram.place(ADDER, columns.sum, y) : undefined;
  if (adder) diagram.wire(forward.right, diagram.signed(adder, 'left'));
  if (adder && rows.target) diagram.feed(rows.target, diagram.signed(adder, 'top', '−'));
  diagram.wire((adder ?? forward).right, v.input);
  const filter = drawLambda(canvas, right, v.output, design.filters);

  const back = y + (shares > 0 ? DROP.v : FEEDBACK_DROP);
  diagram.wire(diagram.junction(columns.gap, y), [columns.gap, back], ...primal.vRoute);
  diagram.label('v', [columns.left + 16, primal.vRoute[0][1] - 8], { size: 19 });
  if (adder && shares > 0) drawSharing(canvas, adder, filter);
  return bottom;
}
