import { counted } from '../base/text.js';
import { digitsOf, type Context } from '../tune/context.js';
import type { Sweep, SweepPoint } from '../verify/results.js';
import { figure, magnitude, table } from './format.js';

const MOST_VARIABLES = 20;

/** A column for each value of the swept input. */
export function sweepText(
  { variables, offsets, sweep }: Context & { readonly sweep?: Sweep },
  engine: string,
): string[] {
  if (!sweep) return [];
  const row = (label: string, cell: (point: SweepPoint) => string): string[] => [label, ...sweep.points.map(cell)];
  const hidden = variables.length - MOST_VARIABLES;
  return [
    '',
    `${engine} while ${sweep.input} steps; each error is against a separate run to the optimum:`,
    ...table([
      row(sweep.input, ({ value }) => figure(value, 15)),
      row('read at t', ({ t }) => figure(t, 6)),
      [],
      ...variables
        .slice(0, MOST_VARIABLES)
        .map((name, j) => row(name, ({ x }) => figure(x[j], digitsOf({ offsets }, j, x[j], 6)))),
      [],
      row('objective', ({ objective }) => figure(objective)),
      row('error in x', ({ error }) => (error === null ? '-' : magnitude(error))),
      row('status', ({ status }) => status),
    ]),
    ...(hidden > 0 ? [`... and ${counted(hidden, 'more variable')}; --json lists all.`] : []),
  ];
}
