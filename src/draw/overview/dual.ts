import { STAGE } from '../../blocks/builder.js';
import type { Placed } from '../sheet.js';
import { ADDER, exchange, gain } from '../symbols.js';
import { countText } from '../text.js';
import { equation, type RowNotation, type Subject } from './notation.js';
import {
  drawDriven,
  drawFilter,
  FEEDBACK_DROP,
  FIRST_LANE,
  frameBoxes,
  LINE_HEIGHT,
  titledFrame,
  type Canvas,
} from './parts.js';
import type { Primal } from './primal.js';

/** How far below v's lane run the offers, v's way back, and z's lane, when agents share a resource. */
const DROP = { offer: 72, v: 118, z: 188 };

export function dualEquations(subject: Subject, { imbalance }: RowNotation): string[] {
  if (subject.widths.y === 0) return [equation(subject, 'v', `(${imbalance})`)];
  return [
    equation(subject, 'v', `(${imbalance} + L (z − ${subject.weighsOffer ? 'β ' : ''}λ))`),
    equation(subject, 'z', 'L v', '−'),
  ];
}

/** The pair z and y, and the offer z - lambda that agents exchange to balance their shares. */
function drawSharing(canvas: Canvas, imbalance: Placed, lambdaAdder?: Placed): void {
  const { sheet, subject, columns } = canvas;
  const lane = imbalance.centre[1];
  const [offerY, zY] = [lane + DROP.offer, lane + DROP.z];

  const z = drawDriven(canvas, 'z', zY, subject.widths.y);
  const spread = sheet.place(exchange('L'), columns.sum - 14, zY);
  sheet.wire(sheet.junction(columns.left + 24, lane + DROP.v), [columns.left + 24, zY], spread.left);
  sheet.wire(spread.right, z.input);
  if (subject.filters.y > 0) drawFilter(canvas, 'y', z.output, subject.filters.y);
  else sheet.wire(z.output, [columns.right + 66, zY]);

  const offer = sheet.place(ADDER, columns.tap, offerY);
  sheet.wire(sheet.junction(columns.tap, zY), sheet.signed(offer, 'bottom'));
  const laplacian = sheet.place(exchange('L'), (columns.sum + columns.tap) / 2, offerY);
  sheet.wire(offer.left, laplacian.right);
  sheet.wire(laplacian.left, sheet.signed(imbalance, 'bottom'));
  if (!lambdaAdder) return;
  const lambda = sheet.junction(lambdaAdder.centre[0], lane + FEEDBACK_DROP);
  const weight = subject.weighsOffer ? sheet.place(gain('β', -1), columns.tap + 66, offerY) : undefined;
  sheet.wire(lambda, [lambda[0], offerY], weight?.right ?? sheet.signed(offer, 'right', '−'));
  if (weight) sheet.wire(weight.left, sheet.signed(offer, 'right', '−'));
  sheet.label('λ', [lambda[0] + 12, offerY + 2], { size: 19 });
}

/** Stages 4 and 3, below the primal ones. Returns where they end. */
export function drawDual(canvas: Canvas, rows: RowNotation, primal: Primal): number {
  const { sheet, subject, columns } = canvas;
  const { x: variables, lambda: width, y: shares } = subject.widths;
  const top = primal.bottom + 44;
  const y = top + FIRST_LANE + (shares > 0 ? LINE_HEIGHT : 0);
  const bottom = y + (shares > 0 ? DROP.z : 0) + FEEDBACK_DROP + 20;
  const [left, right] = frameBoxes(columns, top, bottom);
  const plural = shares > 0 ? 's' : '';
  titledFrame(canvas, STAGE.v, left, `Dual integrator${plural}`, dualEquations(subject, rows));
  const { filters } = subject;
  const title = filters.lambda > 0 ? `Dual filter${filters.y > 0 ? 's' : ''}` : 'Dual filter, not built';
  titledFrame(canvas, STAGE.lambda, right, title, [
    filters.lambda > 0 ? equation(subject, 'λ', '(v − λ)') : 'λ is read at v',
    ...(filters.y > 0 ? [equation(subject, 'y', '(z − y)')] : []),
  ]);

  const forward = sheet.place(rows.forward, columns.sum - 50 - rows.forward.width / 2, y);
  sheet.wire(sheet.junction(...primal.w), [columns.gap, top - 14], [columns.inner, y], forward.left);
  sheet.slashes.push([columns.sum, top - 14]);
  sheet.label(countText(variables), [columns.sum, top - 24], { size: 13 });
  sheet.label('w', [columns.left + 16, y - 10], { size: 19 });

  const v = drawDriven(canvas, 'v', y, width);
  const adder = rows.target || shares > 0 ? sheet.place(ADDER, columns.sum, y) : undefined;
  if (adder) sheet.wire(forward.right, sheet.signed(adder, 'left'));
  if (adder && rows.target) sheet.feed(rows.target, sheet.signed(adder, 'top', '−'));
  sheet.wire((adder ?? forward).right, v.input);
  const filter = filters.lambda > 0 ? drawFilter(canvas, 'λ', v.output, filters.lambda) : undefined;
  if (!filter) sheet.wire(v.output, [columns.right + 66, y]);

  const back = y + (shares > 0 ? DROP.v : FEEDBACK_DROP);
  sheet.wire(sheet.junction(columns.gap, y), [columns.gap, back], ...primal.vRoute);
  sheet.label('v', [columns.left + 16, primal.vRoute[0][1] - 8], { size: 19 });
  if (adder && shares > 0) drawSharing(canvas, adder, filter);
  return bottom;
}
