// The intervals to which a problem's data point each variable, beyond its plain bounds.
import { isLive, liveEntriesOfRow } from '../model/live.js';
import { plainBounds } from '../reduce/bounds.js';
import type { StandardForm } from '../reduce/standard-form.js';
import type { Relation } from './relations.js';
import { arrayEntries } from './size.js';
import type { Span } from './samples.js';

/** How many times their spread the anchors must be from 0. */
const ANCHOR_DISTANCE = 16;

export function distanceFromZero(low: number, high: number): number {
  return Math.max(low, -high, 0);
}

export function isNarrow(low: number, high: number, widths: number): boolean {
  return high > low && distanceFromZero(low, high) >= widths * (high - low);
}

/** The plain bounds, and those of a row such as |x - c| <= r, which is a sum of squares below a fixed level. */
export function impliedBounds(standard: StandardForm): [Float64Array, Float64Array] {
  const { A, liveA, b, liveB, rowLosses } = standard;
  const [lower, upper] = plainBounds(standard);
  const hasOthers = new Set(rowLosses.flatMap(({ loss, row }) => (loss.type === 'squares' ? [] : [...row])));
  for (const group of rowLosses) {
    group.row.forEach((row, i) => {
      const first = group.A.rowStart[i];
      const isSumOfSquares = !hasOthers.has(row) && A.rowStart[row + 1] === A.rowStart[row] && b[row] > 0;
      const follows = isLive(liveB, row) || isLive(group.live, i) || isLive(group.liveWeight, i);
      const entries = liveEntriesOfRow(liveA, row).length + liveEntriesOfRow(group.liveA, i).length;
      if (!isSumOfSquares || follows || entries > 0 || group.A.rowStart[i + 1] !== first + 1) return;
      const [j, entry] = [group.A.column[first], group.A.value[first]];
      const [centre, radius] = [group.b[i] / entry, Math.sqrt((2 * b[row]) / group.weight[i]) / Math.abs(entry)];
      [lower[j], upper[j]] = [Math.max(lower[j], centre - radius), Math.min(upper[j], centre + radius)];
    });
  }
  return [lower, upper];
}

/**
 * The optima's span, widened to the anchors where those lie close together and far from 0: the sites to which one
 * variable's distances are measured, or the targets of a whole array. An offset among them tells nothing of the answer.
 */
export function spanWithAnchors(standard: StandardForm, span: Span, relations: readonly Relation[]): Span {
  const [low, high] = [span.low.slice(), span.high.slice()];
  const [all, ofArguments] = [0, 1].map(() => Array.from(low, (): number[] => []));
  for (const { entries, place, anchor } of relations) {
    if (anchor === undefined) continue;
    const [j] = entries.keys();
    all[j].push(anchor);
    if (place === 'argument') ofArguments[j].push(anchor);
  }
  function widen(members: readonly number[], anchors: readonly number[][]): void {
    const own = members.flatMap((j) => anchors[j]);
    if (members.some((j) => anchors[j].length === 0) || own.every((anchor) => anchor === own[0])) return;
    const points = [...own, ...members.flatMap((j) => [low[j], high[j]])];
    const [least, most] = [Math.min, Math.max].map((pick) => points.reduce((one, other) => pick(one, other)));
    if (isNarrow(least, most, ANCHOR_DISTANCE)) for (const j of members) [low[j], high[j]] = [least, most];
  }
  for (const j of low.keys()) widen([j], ofArguments);
  for (const members of arrayEntries(standard.model)) widen(members, all);
  return { low, high };
}
