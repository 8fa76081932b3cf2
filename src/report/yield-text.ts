// What the terminal and the report both say about a yield.
import { counted, percentText, rounded } from '../base/text.js';
import type { PartEffect, YieldResult } from '../verify/yield/results.js';
import { rangesOf } from '../verify/yield/variable-ranges.js';

export function passedText({ runs, passed, spec, scale, onRail }: YieldResult): string {
  // Rounded down, so that only all of them is 100%.
  const share = Math.floor((1000 * passed) / runs) / 10;
  const boards = `${passed.toLocaleString('en-US')} of ${counted(runs, 'board')} (${share}%)`;
  const railed = onRail > 0 ? `; a signal ends on a rail in ${counted(onRail, 'board')}` : '';
  return `${boards} settle within ${percentText(spec)} (±${rounded(spec * scale, 3)}) of the optimum${railed}`;
}

const LISTED_VARIABLES = 12;

/** Each variable's name, optimum, least and greatest value; or those of the variables that scatter most. */
export function rangeRows(result: YieldResult): { rows: string[][]; caption: string } {
  const all = rangesOf(result);
  const isCut = all.length > LISTED_VARIABLES;
  const shown = isCut ? all.sort((a, b) => b.miss - a.miss).slice(0, LISTED_VARIABLES) : all;
  // The optimum is known to about this share of the scale.
  const grain = 10 ** Math.round(Math.log10(1e-4 * result.scale));
  const text = (value: number): string => String(rounded(Math.round(value / grain) * grain, 5));
  return {
    rows: shown.map(({ name, optimum, least, greatest }) => [name, ...[optimum, least, greatest].map(text)]),
    caption: isCut ? `These are the ${LISTED_VARIABLES} of ${counted(all.length, 'variable')} that scatter most.` : '',
  };
}

export function gradeText({ resistorTolerance, opamp, seed, engine, boards }: YieldResult): string {
  const simulator = engine === 'spice' ? 'in ngspice' : 'on the block simulator';
  const latest = rounded(
    boards.reduce((most, { t }) => Math.max(most, t), 0),
    4,
  );
  return `${percentText(resistorTolerance)} resistors, op-amp ${opamp}, seed ${seed}, ${simulator}, read by t = ${latest}`;
}

export function figureRows({ error, nominalError, unsettled, onRail }: YieldResult): [string, string][] {
  return [
    ['median error', percentText(error.median)],
    ['95th percentile', percentText(error.p95)],
    ['worst error', percentText(error.worst)],
    ['error with exact parts', percentText(nominalError, 2)],
    ['boards that do not settle', String(unsettled)],
    ['boards that end on a rail', String(onRail)],
  ];
}

function limitText({ quantity, limit }: PartEffect): string {
  if (quantity === 'bias') return `±${rounded(1e12 * limit, 3)} pA`;
  return `±${quantity.endsWith('offset') ? `${rounded(1e3 * limit, 3)} mV` : percentText(limit, 2)}`;
}

export function effectRow(part: PartEffect): string[] {
  return [part.designator, part.job, part.quantity, limitText(part), percentText(part.effect, 2)];
}

export function effectsCaption({ method, parts }: NonNullable<YieldResult['sensitivity']>): string {
  if (method === 'measured') return 'Each was tried alone at its limit, with every other part exact.';
  return parts.length > 0
    ? 'Fitted to the boards that settled, as there are too many parts to try each alone. More boards show more.'
    : 'No part stands out from the scatter of so few settled boards. Raise --runs.';
}
