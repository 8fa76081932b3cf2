import { rounded } from '../../base/text.js';
import type { Unworded, Warning } from '../../base/warning.js';
import type { Drift } from './drift.js';
import type { YieldResult } from './results.js';
import { rangesOf } from './variable-ranges.js';

/** In runs of the netlist. Drift that lasts longer than this is worth a warning. */
const SLOW_DRIFT = 10;
/** A variable whose optimum is a smaller share of the scale counts as 0. */
const LEAST_OPTIMUM = 5e-4;
/** A share of a variable's own optimum. */
const WIDE_SCATTER = 0.25;

type Facts = Pick<YieldResult, 'dynamics' | 'spec' | 'scale' | 'nominalError'>;

/** `timeAt` puts a span on the dynamics' clock. */
export function driftWarnings(
  { dynamics, spec, scale }: Facts,
  drift: Drift,
  timeAt: (span: number) => number,
): Warning[] {
  const { t0, tEnd, untilSettled } = dynamics;
  const { moved, ends, unseen } = drift;
  const [t, restsAt] = [drift.span, drift.rest].map((span) => rounded(timeAt(span), 2));
  const [share, matters] = [moved / scale, moved > (spec * scale) / 3];
  if (!untilSettled) return matters ? [{ code: 'drift-after-end', share }] : [];
  if (drift.span < drift.rest) return [{ code: 'drift-after-reading', share: unseen / scale, t, restsAt }];
  if (!ends) return [{ code: 'drift-unending', t }];
  return matters && restsAt - t0 > SLOW_DRIFT * (tEnd - t0) ? [{ code: 'drift-slow', share, t }] : [];
}

export function nominalWarnings({ dynamics, spec, nominalError }: Facts, settled: boolean): Warning[] {
  const isTuned = dynamics.mode === 'tuned';
  if (!settled) return [{ code: 'nominal-unsettled', isTuned }];
  const warnings: Warning[] = !isTuned && dynamics.untilSettled ? [{ code: 'read-at-gains-end' }] : [];
  return nominalError <= spec ? warnings : [...warnings, { code: 'nominal-misses-spec', isTuned }];
}

/** One scale serves all variables, so a small one can be useless on a board that passes. */
export function scatterWarnings(result: Unworded<YieldResult>): Warning[] {
  const { scale, spec } = result;
  const hidden = rangesOf(result).filter(({ optimum, miss }) => {
    const size = Math.abs(optimum);
    return size > LEAST_OPTIMUM * scale && miss > WIDE_SCATTER * size && spec * scale > WIDE_SCATTER * size;
  });
  if (hidden.length === 0) return [];
  return [{ code: 'scatter-hidden', scale, variables: hidden.map(({ name }) => name), share: WIDE_SCATTER }];
}
