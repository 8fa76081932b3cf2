import type { SolveResult } from '../api/results.js';
import { digitsOf, type Context } from '../tune/context.js';
import type { Solution, Status } from '../verify/results.js';
import { figure, magnitude, table } from './format.js';
import { sweepText } from './sweep-text.js';

export const STATUS_MEANINGS: Record<Status, string> = {
  optimal: 'the optimality conditions hold within the tolerance',
  'not-settled': 'x is where the run stopped, and is not certified as the optimum',
  infeasible: 'no point meets all the constraints',
  unbounded: 'the objective improves without limit',
};

/** A board solves the problem that its resistors spell, so it is not held to the optimality conditions. */
export const BOARD_SETTLED = "the board's x is within the tolerance of the optimum, as a share of the largest |x|";

function meaningOf({ status, level, engine }: SolveResult): string {
  return status === 'optimal' && level === 'parts' && engine === 'spice' ? BOARD_SETTLED : STATUS_MEANINGS[status];
}

export function heading({ name, level, dynamics, inputs }: Context): string[] {
  const { system, mode, t0, tEnd, parameters } = dynamics;
  const unit = mode === 'tuned' ? ' time constants' : '';
  const values = Object.entries(parameters).map(([key, value]) => `${key} = ${figure(value, 4)}`);
  return [
    `${name}: ${system}${level === 'parts' ? ' from real parts' : ''}, t from ${figure(t0)} to ${figure(tEnd, 6)}${unit}`,
    `${mode} dynamics: ${mode === 'tuned' ? 'fixed gains, which --json lists' : values.join(', ')}`,
    ...(inputs.length > 0
      ? [`inputs: ${inputs.map((input) => `${input.name} = ${figure(input.value, 15)}`).join(', ')}`]
      : []),
    '',
  ];
}

/** What the certificate says, with a column for each solution. The residuals of a `board` do not decide its status. */
export function certificateRows(solutions: readonly Solution[], board?: Solution): string[][] {
  const row = (label: string, cell: (solution: Solution) => string): string[] => [label, ...solutions.map(cell)];
  const residual = (label: string, value: (solution: Solution) => number): string[] =>
    row(label, (solution) => (solution === board ? '-' : magnitude(value(solution))));
  return [
    row('objective', ({ objective }) => figure(objective)),
    residual('primal residual', ({ residuals }) => residuals.primal),
    residual('dual residual', ({ residuals }) => residuals.dual),
    residual('gap', ({ gap }) => gap),
    residual('KKT error', ({ kktError }) => kktError),
    row('settling time', ({ settlingTime }) => (settlingTime === null ? '-' : figure(settlingTime, 4))),
  ];
}

/** What to try when a run has not settled. */
export function settlingAdvice({ dynamics }: Context): string[] {
  if (dynamics.untilSettled) return [];
  return [`  To let it settle, give a later --t-end${dynamics.mode === 'stated' ? ', or use --tune' : ''}.`];
}

function valueRows(
  titles: string[],
  names: readonly string[],
  values: readonly number[],
  context: Pick<Context, 'offsets'> = {},
): string[][] {
  const rows = values.map((value, i) => [names[i], figure(value, digitsOf(context, i, value, 7))]);
  return rows.length === 0 ? [] : [[], titles, ...rows];
}

export function solveText(result: SolveResult): string[] {
  return [
    ...heading(result),
    `status: ${result.status} (${meaningOf(result)})`,
    ...(result.status === 'not-settled' ? settlingAdvice(result) : []),
    '',
    ...table([
      ['engine', result.engine],
      ...certificateRows([result]),
      ...valueRows(['variable', 'value'], result.variables, result.x, result),
      ...valueRows(['constraint', 'multiplier'], result.constraints, result.lambda),
    ]),
    ...sweepText(result, result.engine),
  ];
}
