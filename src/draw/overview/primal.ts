import { STAGE } from '../../blocks/builder.js';
import type { Placed } from '../sheet.js';
import { ADDER, bank, BANK_CELL_HEIGHT, gain, nonlinear, type Glyph, type Point } from '../symbols.js';
import { countText } from '../text.js';
import { branchesOf, drawChain, type Branch } from './branches.js';
import { equation, type Subject } from './notation.js';
import { drawDriven, drawFilter, FIRST_LANE, frameBoxes, titledFrame, type Canvas } from './parts.js';

const LANE_PITCH = 84;
/** How far below the main lane v arrives and the windup returns. */
const RETURN_DROP = 64;

export function mirrorGlyph({ mirrors }: Subject): Glyph | undefined {
  if (mirrors.length === 0) return undefined;
  const caption = (name: string, width: number): string =>
    mirrors.length > 1 ? `${countText(width)} × ${name}` : name;
  return bank(mirrors.map(({ name, curve, width }) => ({ curve, caption: caption(name, width) })));
}

export function hasWindup({ windup }: Subject): boolean {
  return windup.projection || windup.floor;
}

export function primalEquation(subject: Subject): string {
  const { hasLinear, hasQuadratic, losses, rows, windup, mirrors } = subject;
  const terms = [
    (hasLinear || hasQuadratic || losses.length > 0) && '∇f (x)',
    rows?.force,
    hasWindup(subject) && (windup.floor ? 'k windup(u)' : 'k (u − w)'),
  ].filter(Boolean);
  const bracket = `(${terms.join(' + ') || '0'})`;
  return `${equation(subject, 'u', bracket, '−')},\u2003w = ${mirrors.length > 0 ? '∇ψ*(u)' : 'u'}`;
}

interface Force {
  /** Where x and v enter, from top to bottom. */
  readonly xPins: Point[];
  readonly vPin?: Point;
  /** The last adder, if one is needed. */
  readonly adder?: Placed;
}

/** The branches, summed down a column of adders into `output`. */
function drawForce({ sheet, subject, columns }: Canvas, branches: readonly Branch[], output: Point): Force {
  const lanes = branches.length > 0 ? branches : [[]];
  const xPins: Point[] = [];
  let vPin: Point | undefined;
  let adder: Placed | undefined;
  let above: Point | undefined;
  lanes.forEach((branch, k) => {
    const isLast = k === lanes.length - 1;
    const y = output[1] - LANE_PITCH * (lanes.length - 1 - k);
    const chain = drawChain(sheet, branch, [columns.sum - 22, y]);
    const takesV = branch.findIndex((link) => link.takesV);
    if (takesV >= 0) vPin = takesV === 0 ? chain[0].left : sheet.signed(chain[takesV], 'bottom');
    if (takesV !== 0 && chain.length > 0) xPins.push(chain[0].left);

    if (isLast && takesV >= 0 && above)
      sheet.label('∇f (x)', [columns.sum + 10, y - 50], { anchor: 'start', size: 15 });

    const end = chain.at(-1)?.right;
    const takesConstant = k === 0 && subject.hasLinear;
    if (!above && !takesConstant && !(isLast && hasWindup(subject))) return void (above = end);
    adder = sheet.place(ADDER, columns.sum, y);
    if (end) sheet.wire(end, sheet.signed(adder, 'left'));
    if (above) sheet.wire(above, sheet.signed(adder, 'top'));
    if (takesConstant) sheet.feed(subject.linearName, sheet.signed(adder, 'top'));
    above = isLast ? adder.right : adder.bottom;
  });
  if (!above) sheet.label('0', [columns.sum - 10, output[1] + 5]);
  sheet.wire(above ?? [columns.sum, output[1]], output);
  return { xPins, vPin, adder };
}

function drawWindup({ sheet, subject, columns }: Canvas, adder: Placed): void {
  const { projection, floor } = subject.windup;
  const lane = adder.centre[1];
  const y = lane + RETURN_DROP;
  const sensor = sheet.place(floor ? nonlinear('ceiling') : ADDER, columns.tap, y);
  sheet.wire(sheet.junction(columns.tap, lane), floor ? sensor.top : sheet.signed(sensor, 'top'));
  if (projection) {
    const x = columns.gap - 28;
    sheet.wire(sheet.junction(x, lane), [x, y], floor ? sensor.right : sheet.signed(sensor, 'right', '−'));
  }
  if (floor) sheet.caption(sensor, 'windup');
  const amplifier = sheet.place(gain('k', -1), (columns.sum + columns.tap) / 2, y);
  sheet.caption(amplifier, 'anti-windup');
  sheet.wire(sensor.left, amplifier.right);
  sheet.wire(amplifier.left, sheet.signed(adder, 'bottom'));
}

/** Brings x back over the frames and down the margin to each branch. */
function returnX({ sheet, subject, columns }: Canvas, tap: Point, y: number, pins: readonly Point[]): void {
  const last = pins.at(-1);
  if (!last) return;
  sheet.wire(sheet.junction(...tap), [tap[0], y], [columns.inner, last[1]], last);
  for (const pin of pins.slice(0, -1)) sheet.wire(sheet.junction(columns.inner, pin[1]), pin);
  sheet.label('x', [columns.inner - 11, pins[0][1] - 12], { size: 19 });
  sheet.slashes.push([columns.sum, y]);
  sheet.label(countText(subject.widths.x), [columns.sum, y - 10], { size: 13 });
}

export interface Primal {
  readonly bottom: number;
  /** A point on the wire w. */
  readonly w: Point;
  /** The last stops of v's way back from the left margin. */
  readonly vRoute: readonly Point[];
}

/** Stages 2 and 1, side by side. */
export function drawPrimal(canvas: Canvas, top: number): Primal {
  const { sheet, subject, columns } = canvas;
  const branches = branchesOf(subject);
  const mirror = mirrorGlyph(subject);
  const rise = Math.max(0, LANE_PITCH * (branches.length - 1), BANK_CELL_HEIGHT * (subject.mirrors.length - 1));
  const y = top + FIRST_LANE + rise;
  const bottom = y + RETURN_DROP + (hasWindup(subject) ? 44 : 14);
  const [left, right] = frameBoxes(columns, top, bottom);
  titledFrame(canvas, STAGE.u, left, mirror ? 'Primal integrator and mirror map' : 'Primal integrator', [
    primalEquation(subject),
  ]);
  titledFrame(canvas, STAGE.x, right, 'Primal filter', [equation(subject, 'x', '(w − x)')]);

  const u = drawDriven(canvas, 'u', y, subject.widths.u);
  const { xPins, vPin, adder } = drawForce(canvas, branches, u.input);
  let source = u.output;
  if (mirror) {
    // A bank of several mirrors grows upwards, and is wired at its lowest cell.
    const placed = sheet.place(mirror, columns.mirror, y - (mirror.height - BANK_CELL_HEIGHT) / 2);
    sheet.label('∇ψ*', [columns.mirror, placed.top[1] - 8]);
    sheet.wire(u.output, [placed.left[0], y]);
    source = [placed.right[0], y];
  }
  if (adder && hasWindup(subject)) drawWindup(canvas, adder);
  sheet.label('w', [columns.gap, y - 12], { size: 19 });
  drawFilter(canvas, 'x', source, subject.widths.x);
  returnX(canvas, [columns.right + 18, y], top - 16, xPins);
  sheet.label('answer', [columns.right + 27, y - 10], { anchor: 'start', size: 13 });

  const arrival = vPin?.[1] === y ? y : y + RETURN_DROP - 10;
  return { bottom, w: [columns.gap, y], vRoute: vPin ? [[columns.outer, arrival], vPin] : [] };
}
