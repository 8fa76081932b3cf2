import { STAGE } from '../../blocks/builder.js';
import type { Point } from '../geometry.js';
import { nonlinear } from '../symbols/blocks.js';
import type { CurveName } from '../symbols/curves.js';
import type { Placed } from './diagram.js';
import { titledFrame, type Canvas } from './stages.js';

export const GENERATORS_WIDTH = 400;
const [COLUMN_PITCH, LANE_PITCH] = [84, 68];

/** The clock, and the gains made from it, which reach the multipliers by name. Returns where the frame ends. */
export function drawGenerators(canvas: Canvas, top: number, title: string): number {
  const { diagram, design, columns } = canvas;
  const { hold, smoothing } = design.generators;
  let y = top + 82;

  function block(column: number, curve: CurveName, caption: string, input?: Point): Placed {
    const placed = diagram.place(nonlinear(curve), columns.left + 42 + COLUMN_PITCH * column + (input ? 10 : 0), y);
    diagram.caption(placed, caption);
    if (input) diagram.wire(input, placed.left);
    return placed;
  }
  function output(name: string, ...stops: Point[]): void {
    const end: Point = [columns.left + GENERATORS_WIDTH - 44, stops[stops.length - 1][1]];
    diagram.wire(...stops, end);
    diagram.label(name, [end[0] + 6, end[1] + 5], { anchor: 'start' });
  }

  let clock = block(0, 'line', 'ramp').right;
  if (design.timeVarying) {
    const fast = hold ? block(1, 'ceiling', 'hold', clock).right : clock;
    const slow = block(3, 'decay', 'reciprocal', fast);
    output('α/t', slow.right);
    const tap = diagram.junction(slow.left[0] - 30, y);
    output('t/α', tap, [tap[0], y - 34]);
    if (smoothing) {
      const [x] = diagram.junction(clock[0] + 18, y);
      diagram.trunk([x, y], (clock = [x, y + LANE_PITCH]));
      y += LANE_PITCH;
    }
  }
  if (smoothing) {
    const mu = block(2, 'decay', 'power: μ', block(1, 'ceiling', 'hold', clock).right);
    output('1/μ', block(3, 'decay', 'reciprocal', mu.right).right);
  }
  const bottom = y + 46;
  titledFrame(canvas, STAGE.gains, { x: columns.left, y: top, width: GENERATORS_WIDTH, height: bottom - top }, title);
  return bottom;
}
