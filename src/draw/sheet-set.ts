import { InputError } from '../base/errors.js';
import { counted } from '../base/text.js';
import type { Warning } from '../base/warning.js';
import { drawSheets, MOST_SHEETS, sheetCount, type Drawn, type DrawnDesign } from './sheets/index.js';
import { VIEWS, type View } from './view.js';

const WHY_NONE: Partial<Record<View, string>> = {
  network: 'the problem has only one agent, so there is no network to draw. Choose another --view.',
  parts: 'an ideal circuit has no parts to draw. Add --level parts, or choose --view blocks.',
};

export function oneSheet(design: DrawnDesign, view: View, sheet: number): { svg: string; sheets: number } {
  const sheets = sheetCount(view, design);
  if (sheets === 0) throw new InputError(WHY_NONE[view] ?? `the ${view} view is empty. Choose another --view.`);
  if (sheet > sheets) {
    const choice = sheets === 1 ? 'Leave --sheet out, or choose another --view.' : `Choose from 1 to ${sheets}.`;
    throw new InputError(`there is no sheet ${sheet}: the ${view} view has ${counted(sheets, 'sheet')}. ${choice}`);
  }
  return { svg: drawSheets(view, design, [sheet])[0].svg, sheets };
}

export interface SheetSet {
  readonly drawn: readonly Drawn[];
  /** How many each view has, drawn or not. */
  readonly counts: Readonly<Record<View, number>>;
  readonly warnings: readonly Warning[];
}

/** Every sheet; but of a view that has too many, only those asked for. */
export function sheetSet(design: DrawnDesign, asked: readonly number[] = []): SheetSet {
  const counts = Object.fromEntries(VIEWS.map((view) => [view, sheetCount(view, design)])) as Record<View, number>;
  const most = Math.max(...Object.values(counts));
  const missing = asked.find((number) => number > most);
  if (missing) {
    throw new InputError(`there is no sheet ${missing}: no view has more than ${most}. Choose from 1 to ${most}.`);
  }
  const numbers = [...new Set(asked)].sort((a, b) => a - b);
  const long = VIEWS.filter((view) => view !== 'network' && counts[view] > MOST_SHEETS);
  const chosen = (view: View): number[] | undefined =>
    long.includes(view) ? numbers.filter((number) => number <= counts[view]) : undefined;
  return {
    drawn: VIEWS.flatMap((view) => (counts[view] > 0 ? drawSheets(view, design, chosen(view)) : [])),
    counts,
    warnings: long.map((view) => ({ code: 'sheets-left-out', view, count: counts[view], most: MOST_SHEETS })),
  };
}
