import { STAGE } from '../../blocks/builder.js';
import type { Glyph, Point } from '../geometry.js';
import { ADDER, bank, BANK_CELL_HEIGHT, gain, nonlinear } from '../symbols/blocks.js';
import { countText } from '../text.js';
import { branchesOf, drawChain, type Branch } from './branches.js';
import type { Placed } from './diagram.js';
import { equation, type OverviewDesign } from './notation.js';
import { drawDriven, drawFilter, FIRST_LANE, frameBoxes, titledFrame, type Canvas } from './stages.js';

const LANE_PITCH = 94;
/** How far below the main lane v arrives and the windup returns. */
const RETURN_DROP = 64;

export function mirrorGlyph({ mirrors }: OverviewDesign): Glyph | undefined {
  if (mirrors.length === 0) return undefined;
  const caption = (name: string, width: number): string =>
    mirrors.length > 1 ? `${countText(width)} × ${name}` : name;
  return bank(mirrors.map(({ name, curve, width }) => ({ curve, caption: caption(name, width) })));
}

export function hasWindup({ windup }: OverviewDesign): boolean {
  return windup.projection || windup.floor;
}

export function primalEquation(design: OverviewDesign): string {
  const { hasLinear, hasQuadratic, losses, rows, oneSided, windup, mirrors } = design;
  const terms = [
    (hasLinear || hasQuadratic || losses.length > 0) && '∇f (x)',
    oneSided && '∇g (x) p',
    rows?.force,
    hasWindup(design) && (windup.floor ? 'k windup(u)' : 'k (u − w)'),
  ].filter(Boolean);
  const bracket = `(${terms.join(' + ') || '0'})`;
  return `${equation(design, 'u', bracket, '−')},\u2003w = ${mirrors.length > 0 ? '∇ψ*(u)' : 'u'}`;
}

interface Force {
  /** Where x and v enter, from top to bottom. */
  readonly xPins: Point[];
  readonly vPin?: Point;
  /** The last adder, if one is needed. */
  readonly adder?: Placed;
}

/** The branches, summed down a column of adders into `output`. */
function drawForce({ diagram, design, columns }: Canvas, branches: readonly Branch[], output: Point): Force {
  const lanes = branches.length > 0 ? branches : [[]];
  const xPins: Point[] = [];
  let vPin: Point | undefined;
  let adder: Placed | undefined;
  let above: Point | undefined;
  lanes.forEach((branch, k) => {
    const isLast = k === lanes.length - 1;
    const y = output[1] - LANE_PITCH * (lanes.length - 1 - k);
    const chain = drawChain(diagram, branch, [columns.sum - 22, y]);
    const takesV = branch.findIndex((link) => link.takesV);
    if (takesV >= 0) vPin = takesV === 0 ? chain[0].left : diagram.signed(chain[takesV], 'bottom');
    if (takesV !== 0 && chain.length > 0 && !branch[0].isSource) xPins.push(chain[0].left);

    if (k === Number(design.hasQuadratic) + design.losses.length && above)
      diagram.label('∇f (x)', [columns.sum + 10, y - 50], { anchor: 'start', size: 15 });

    const end = chain.at(-1)?.right;
    const takesConstant = k === 0 && design.hasLinear;
    if (!above && !takesConstant && !(isLast && hasWindup(design))) return void (above = end);
    adder = diagram.place(ADDER, columns.sum, y);
    if (end) diagram.wire(end, diagram.signed(adder, 'left'));
    if (above) diagram.wire(above, diagram.signed(adder, 'top'));
    if (takesConstant) diagram.feed(design.linearName, diagram.signed(adder, 'top'));
    above = isLast ? adder.right : adder.bottom;
  });
  if (!above) diagram.label('0', [columns.sum - 10, output[1] + 5]);
  diagram.wire(above ?? [columns.sum, output[1]], output);
  return { xPins, vPin, adder };
}

function drawWindup({ diagram, design, columns }: Canvas, adder: Placed): void {
  const { projection, floor } = design.windup;
  const lane = adder.centre[1];
  const y = lane + RETURN_DROP;
  const sensor = diagram.place(floor ? nonlinear('ceiling') : ADDER, columns.tap, y);
  diagram.wire(diagram.junction(columns.tap, lane), floor ? sensor.top : diagram.signed(sensor, 'top'));
  if (projection) {
    const x = columns.gap - 28;
    diagram.wire(diagram.junction(x, lane), [x, y], floor ? sensor.right : diagram.signed(sensor, 'right', '−'));
  }
  if (floor) diagram.caption(sensor, 'windup');
  const amplifier = diagram.place(gain('k', -1), (columns.sum + columns.tap) / 2, y);
  diagram.caption(amplifier, 'anti-windup');
  diagram.wire(sensor.left, amplifier.right);
  diagram.wire(amplifier.left, diagram.signed(adder, 'bottom'));
}

/** Brings x back over the frames and down the margin to each branch. */
function returnX({ diagram, design, columns }: Canvas, tap: Point, y: number, pins: readonly Point[]): void {
  const last = pins.at(-1);
  if (!last) return;
  diagram.wire(diagram.junction(...tap), [tap[0], y], [columns.inner, last[1]], last);
  for (const pin of pins.slice(0, -1)) diagram.wire(diagram.junction(columns.inner, pin[1]), pin);
  diagram.label('x', [columns.inner - 11, pins[0][1] - 12], { size: 19 });
  diagram.bus(columns.sum, y, design.widths.x, 'top');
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
  const { diagram, design, columns } = canvas;
  const branches = branchesOf(design);
  const mirror = mirrorGlyph(design);
  const rise = Math.max(0, LANE_PITCH * (branches.length - 1), BANK_CELL_HEIGHT * (design.mirrors.length - 1));
  const y = top + FIRST_LANE + rise;
  const bottom = y + RETURN_DROP + (hasWindup(design) ? 44 : 14);
  const [left, right] = frameBoxes(columns, top, bottom);
  titledFrame(canvas, STAGE.u, left, mirror ? 'Primal integrator and mirror map' : 'Primal integrator', [
    primalEquation(design),
  ]);
  titledFrame(canvas, STAGE.x, right, 'Primal filter', [equation(design, 'x', '(w − x)')]);

  const u = drawDriven(canvas, 'u', y, design.widths.u);
  const { xPins, vPin, adder } = drawForce(canvas, branches, u.input);
  let source = u.output;
  if (mirror) {
    // A bank of several mirrors grows upwards, and is wired at its lowest cell.
    const placed = diagram.place(mirror, columns.mirror, y - (mirror.height - BANK_CELL_HEIGHT) / 2);
    diagram.label('∇ψ*', [columns.mirror, placed.top[1] - 8]);
    diagram.wire(u.output, [placed.left[0], y]);
    source = [placed.right[0], y];
  }
  if (adder && hasWindup(design)) drawWindup(canvas, adder);
  diagram.label('w', [columns.gap, y - 12], { size: 19 });
  drawFilter(canvas, 'x', source, design.widths.x);
  returnX(canvas, [columns.right + 18, y], top - 16, xPins);
  diagram.label('answer', [columns.right + 27, y - 10], { anchor: 'start', size: 13 });

  const arrival = vPin?.[1] === y ? y : y + RETURN_DROP - 10;
  return { bottom, w: [columns.gap, y], vRoute: vPin ? [[columns.outer, arrival], vPin] : [] };
}
