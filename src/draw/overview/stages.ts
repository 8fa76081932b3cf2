import { counted } from '../../base/text.js';
import { STAGE } from '../../blocks/builder.js';
import type { Box, Point } from '../geometry.js';
import { ADDER, gain, INTEGRATOR, INVERTING_INTEGRATOR, MULTIPLIER } from '../symbols/blocks.js';
import type { Diagram, Placed } from './diagram.js';
import { gainName, type State, type OverviewDesign } from './notation.js';

/** The x of each column that the stages share. Stages 2 and 4 stand on the left, and their filters on the right. */
export interface Columns {
  /** The two tracks in the left margin. */
  readonly outer: number;
  readonly inner: number;
  readonly left: number;
  readonly sum: number;
  /** Where a driven integrator's output branches. */
  readonly tap: number;
  readonly mirror: number;
  /** The track between the left and right frames. */
  readonly gap: number;
  readonly right: number;
}

export interface Canvas {
  readonly diagram: Diagram;
  readonly design: OverviewDesign;
  readonly columns: Columns;
}

const PITCH = 66;
const HALF_GAP = 18;
export const LINE_HEIGHT = 21;
/** From a frame's top to the first lane, under a title and one equation. */
export const FIRST_LANE = 118;
/** How far below its lane a filter's feedback runs. */
export const FEEDBACK_DROP = 44;

export function columnsFor(branchWidth: number, mirrorWidth: number): Columns {
  const left = 60;
  const sum = left + branchWidth + 60;
  const tap = sum + 2 * PITCH + 84;
  const mirror = tap + 24 + mirrorWidth / 2;
  const gap = mirror + mirrorWidth / 2 + 20 + HALF_GAP;
  return { outer: 22, inner: 42, left, sum, tap, mirror, gap, right: gap + 2 * PITCH + 176 };
}

export function titledFrame(
  canvas: Canvas,
  stage: number,
  box: Box,
  title: string,
  equations: readonly string[] = [],
  blocks = canvas.design.blocksInStage[stage],
): void {
  const { diagram, design } = canvas;
  const number = stage === STAGE.gains ? undefined : stage;
  diagram.frame(box, number);
  diagram.label(title, [box.x + (number ? 40 : 12), box.y + 25], { anchor: 'start', size: 14, role: 'heading' });
  const count = counted(blocks, design.circuit ? 'cell' : 'block');
  diagram.label(count, [box.x + box.width - 12, box.y + 25], { anchor: 'end', size: 12, role: 'remark' });
  equations.forEach((text, k) => diagram.label(text, [box.x + 12, box.y + 51 + LINE_HEIGHT * k], { anchor: 'start' }));
}

/** The frames of a driven stage and of the filter beside it. */
export function frameBoxes({ left, gap, right }: Columns, y: number, bottom: number): [Box, Box] {
  const spanning = (x: number, end: number): Box => ({ x, y, width: end - x, height: bottom - y });
  return [spanning(left, gap - HALF_GAP), spanning(gap + HALF_GAP, right)];
}

/** A gain and an integrator in the two columns after `x`. */
function integrate({ diagram, design }: Canvas, state: State, x: number, y: number): { input: Point; output: Point } {
  const name = gainName(design, state);
  const scaler = diagram.place(design.timeVarying ? MULTIPLIER : gain(name), x + PITCH, y);
  if (design.timeVarying) diagram.feed(name, scaler.top);
  const integrator = diagram.place('uz'.includes(state) ? INVERTING_INTEGRATOR : INTEGRATOR, x + 2 * PITCH, y);
  diagram.wire(scaler.right, integrator.left);
  return { input: scaler.left, output: integrator.right };
}

function nameBus({ diagram }: Canvas, state: State, [x, y]: Point, width: number): void {
  diagram.label(state, [x + 32, y - 12], { size: 19 });
  diagram.bus(x + 32, y, width);
}

/** The integrator of u, v or z. */
export function drawDriven(canvas: Canvas, state: State, y: number, width: number): { input: Point; output: Point } {
  const pins = integrate(canvas, state, canvas.columns.sum, y);
  nameBus(canvas, state, pins.output, width);
  return pins;
}

/** The loop in which x, lambda or y follows `target`. Returns its adder. */
export function drawFilter(canvas: Canvas, state: State, target: Point, width: number): Placed {
  const { diagram, columns } = canvas;
  const y = target[1];
  const adder = diagram.place(ADDER, columns.gap + 62, y);
  diagram.wire(target, diagram.signed(adder, 'left'));
  const { input, output } = integrate(canvas, state, adder.centre[0], y);
  diagram.wire(adder.right, input);
  nameBus(canvas, state, output, width);
  diagram.wire(output, [columns.right + 66, y]);
  const tap = diagram.junction(output[0] + 68, y);
  diagram.wire(tap, [tap[0], y + FEEDBACK_DROP], diagram.signed(adder, 'bottom', '−'));
  return adder;
}
