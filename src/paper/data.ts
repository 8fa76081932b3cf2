import { csvFormatRows, range } from 'd3';
import { rounded } from '../base/text.js';
import { layoutOf } from '../dynamics/state.js';
import type { Reproduction, Run } from './reproduce.js';

/** The files hold every tenth sample, the first and the last among them. */
const STRIDE = 10;

function csv(header: readonly string[], rows: readonly (string | number | undefined)[][]): string {
  // Plain ASCII, since spreadsheets guess a file's encoding.
  const cell = (value?: string | number): string => {
    if (typeof value === 'string') return value.replace('α', 'alpha').replace('–', '-');
    return value !== undefined && Number.isFinite(value) ? String(rounded(value, 8)) : '';
  };
  return `${csvFormatRows([header, ...rows].map((row) => row.map(cell)))}\n`;
}

function keptSamples({ t }: Run): number[] {
  return range(0, t.length, STRIDE);
}

/** The errors' envelopes and the proven bounds. A cell is empty where a method has no such quantity. */
export function errorsCsv({ runs }: Reproduction): string {
  const kinds = ['objective', 'violation', 'residual', 'gap'] as const;
  const rows = runs.flatMap((run) => {
    const { label, t, s, errors, bounds } = run;
    return keptSamples(run).map((k) => [
      label,
      t[k],
      s[k],
      ...kinds.map((kind) => errors[kind][k]),
      bounds?.residual(t[k]),
      bounds?.gap(t[k]),
    ]);
  });
  return csv(
    ['method', 't', 's', 'objective_error', 'violation', 'residual', 'gap', 'residual_bound', 'gap_bound'],
    rows,
  );
}

/** The optimum, and then x and lambda along the paper's systems, agent after agent. */
export function statesCsv({ standard, optimum, runs }: Reproduction): string {
  const { lambda, y } = layoutOf(standard);
  const names = range(y).map((j) => (j < lambda ? `x${j + 1}` : `lambda${j - lambda + 1}`));
  const rows = runs
    .filter(({ samples }) => samples.length > 0)
    .flatMap((run) => keptSamples(run).map((k) => [run.label, run.t[k], run.s[k], ...run.samples[k].subarray(0, y)]));
  return csv(['method', 't', 's', ...names], [['optimum', '', '', ...optimum.subarray(0, y)], ...rows]);
}
