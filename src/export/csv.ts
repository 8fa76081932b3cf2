import type { Engine } from '../base/progress.js';
import { printable } from '../base/text.js';
import type { Waveform } from '../dynamics/sampling.js';
import { userPoint } from '../reduce/shift.js';
import type { Plan } from '../tune/plan.js';
import type { Deck } from './netlist.js';

/** A spreadsheet runs a cell that starts like a formula, even in quotes, and some split cells at semicolons. */
export function csvCell(text: string): string {
  const inert = printable(text).replace(/(^|;)(?=[\s"]*[-=+@＝＋－＠])/g, "$1'");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A row for each sample: t, the circuit's own time if there is a `clock`, and each engine's x. */
export function waveformCsv(
  { standard, context: { variables } }: Pick<Plan, 'standard' | 'context'>,
  waveforms: Partial<Record<Engine, Waveform>>,
  clock?: Pick<Deck, 'startTime' | 'secondsPerUnit'>,
): string {
  const runs = Object.entries(waveforms);
  const [[, { times }]] = runs;
  const names = runs.flatMap(([engine]) => variables.map((name) => csvCell(`${engine}:${name}`)));
  const rows = times.map((t, k) => {
    const seconds = clock ? [clock.startTime + (t - times[0]) * clock.secondsPerUnit] : [];
    const values = runs.flatMap(([, { samples }]) => Array.from(userPoint(standard, samples[k])));
    return [t, ...seconds, ...values].map((value) => (Number.isFinite(value) ? value : ''));
  });
  return [['t', ...(clock ? ['seconds'] : []), ...names], ...rows].map((row) => `${row.join(',')}\r\n`).join('');
}
