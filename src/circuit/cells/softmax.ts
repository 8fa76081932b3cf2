import { largest } from '../../base/linalg/vector.js';
import type { ScaledCell } from '../scaled-cell.js';
import {
  baseDivider,
  clampBase,
  dividerMisfit,
  GUARD_GAP,
  inputSpan,
  LEAST_SHARE_SCALE,
  readCollector,
  shareDelay,
} from '../subcircuits/transistor.js';
import type { CellDefinition } from './definition.js';
import { commonEmitters } from './log-sum-exp.js';

/** Above this many times kT/q, a base would start to conduct into its grounded collector. */
const HIGHEST_BASE = 15;
/** In kT/q. A clamp on a base works only while the logSumExp stays this near 0. */
const CLAMPED_LEVEL = 8;

/** Whether the entry falls so far behind the others that its base needs a clamp. */
function reachesGuard({ range }: ScaledCell): boolean {
  return range[0] < Math.exp(-GUARD_GAP);
}

/** exp(a - b), with b a logSumExp: one transistor on that cell's current sink. */
export const softmax: CellDefinition = {
  ideal: () => ({ kind: 'softmax', weights: [1, 1], gain: 1 }),
  reads: 'voltages',
  inputPolarity: 1,
  outputPolarity: 'positive',
  leastScale: () => LEAST_SHARE_SCALE,

  misfit(own) {
    const tooWide = dividerMisfit(own);
    if (tooWide) return tooWide;
    if (own.inputRange[1] > HIGHEST_BASE) return `${inputSpan(own)}, and must stay below ${HIGHEST_BASE}`;
    if (!reachesGuard(own) || largest(own.source(1).range) <= CLAMPED_LEVEL) return undefined;
    return `${inputSpan(own)}, so far below the others that its transistor is reversed`;
  },

  delay: shareDelay,

  build(builder, own) {
    const collector = readCollector(builder, own);
    const base = baseDivider(builder, own);
    if (reachesGuard(own)) clampBase(builder, base);
    builder.board.addHalfPair(builder, [collector, base, commonEmitters(builder.board.cells[own.source(1).index])]);
  },

  /** Its logSumExp works out all the entries. */
  extract(context, own) {
    context.volts(own.source(1).net);
    return context.volts(own.net);
  },
};
